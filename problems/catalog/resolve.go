package catalog

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/permlab/permlab/internal/text"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/internal/format"
	"github.com/permlab/permlab/problems/inversions"
)

func resolve(name string, s settings) (instance, error) {
	if err := s.check(); err != nil {
		return instance{}, err
	}
	e, known := lookup(name)
	if path, selector, ok := splitFile(name); ok {
		in, err := openFile(path, selector, s)
		if err == nil && known && in.info.Name != e.name {
			in.notes = append(in.notes, fmt.Sprintf("%s is the file in this folder, which is not the benchmark instance of that name", name))
		}
		// Something else that is called like an instance, such as a log, does not hide it.
		if err == nil || !known || holdsNumbers(path) {
			return in, err
		}
	}
	if known {
		return e.open(s)
	}
	for f := inversions.Inversions; f <= inversions.SequentialPairs; f++ {
		if family, parameters, _ := strings.Cut(name, ":"); strings.EqualFold(family, f.String()) {
			return openInversions(f, parameters, s)
		}
	}
	return instance{}, unknown(name)
}

func holdsNumbers(path string) bool {
	f, err := text.Open(path)
	if err != nil {
		return false
	}
	blocks, err := format.Blocks(f)
	return err == nil && len(blocks) > 0
}

// splitFile reports whether name is a file, or a file and an instance in it.
func splitFile(name string) (path, selector string, ok bool) {
	isFile := func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && !info.IsDir()
	}
	if i := strings.LastIndexByte(name, '#'); i >= 0 && !isFile(name) {
		return name[:i], name[i+1:], isFile(name[:i])
	}
	return name, "", isFile(name)
}

func unknown(name string) error {
	setName, _, _ := strings.Cut(name, ":")
	info, err := os.Stat(name)
	switch {
	case name == "":
		return errors.New("catalog: the problem's name is empty")
	case findSet(setName) != nil:
		return fmt.Errorf("catalog: %s is a set of instances, where one instance is needed, such as %s", name, findSet(setName).entries()[0].name)
	case err == nil && info.IsDir():
		return fmt.Errorf("catalog: %s is a folder; name a file in it", name)
	case errors.Is(err, os.ErrPermission):
		return fmt.Errorf("catalog: %w", err)
	}
	hint := `"permlab list" shows the names`
	if digits, ok := strings.CutPrefix(strings.ToLower(name), "ta"); ok && strings.Trim(digits, "0123456789") == "" {
		hint = "Taillard's flow shops are ta001 to ta120, and his job shops ta01 to ta80"
	}
	return fmt.Errorf("catalog: there is no file or instance called %q; %s", name, hint)
}

func openInversions(f inversions.Function, parameters string, s settings) (instance, error) {
	size, seedText, relabel := strings.Cut(parameters, ":")
	n, sizeErr := strconv.Atoi(size)
	seed, seedErr := strconv.ParseUint(seedText, 10, 64)
	if sizeErr != nil || relabel && seedErr != nil {
		return instance{}, fmt.Errorf("catalog: write %[1]v:50 for 50 items, or %[1]v:50:1 to relabel them with seed 1", f)
	}
	if _, err := s.choose(fmt.Sprintf("%v:%s", f, parameters), f.String()); err != nil {
		return instance{}, err
	}
	p, err := inversions.New(f, n)
	if relabel {
		p, err = inversions.Generate(f, n, seed)
	}
	if err != nil {
		return instance{}, err
	}
	return instance{problem: p, info: problems.Describe(p)}, nil
}

func openFile(path, selector string, s settings) (instance, error) {
	all, err := readPath(path, s)
	if err != nil {
		return instance{}, err
	}
	if selector == "" && len(all) == 1 {
		return all[0], nil
	}
	if k, err := strconv.Atoi(selector); err == nil && k >= 1 && k <= len(all) {
		return all[k-1], nil
	}
	matches := slices.DeleteFunc(slices.Clone(all), func(in instance) bool {
		return !strings.EqualFold(in.info.Name, selector) && !strings.EqualFold(problems.Describe(in.problem).Name, selector)
	})
	if len(matches) == 1 {
		return matches[0], nil
	}
	choice := fmt.Sprintf("add #1 to #%d to its name", len(all))
	if first := all[0].info.Name; !strings.Contains(first, "#") {
		choice += ", or a name such as #" + strings.TrimSuffix(first, namesake)
	}
	f := text.File{Name: path}
	switch {
	case selector == "":
		return instance{}, f.Errorf(0, "the file has %d instances; %s", len(all), choice)
	case len(matches) > 1:
		return instance{}, f.Errorf(0, "%d instances are called %q; add #1 to #%d to its name", len(matches), selector, len(all))
	}
	return instance{}, f.Errorf(0, "there is no instance %q; %s", selector, choice)
}
