package tables

import (
	"cmp"
	_ "embed"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/compare"
	"github.com/permlab/permlab/kernel/lab"
)

// references has each entry under a line that lists what it is the source of: an
// algorithm's name, a kind of problem, a kind with the letters that start its
// instances' names, or a kind with "published" for instances that have a reference value.
//
//go:embed references.bib
var references string

// A Bibliography is the list of publications behind some runs.
type Bibliography struct{ sources []lab.Source }

// BibTeX returns the publications that describe the algorithms and benchmarks
// of the sources. It knows them by their built-in names. A comment at the top
// lists what it has no entry for, such as your own algorithms.
func BibTeX(sources ...lab.Source) Bibliography { return Bibliography{sources} }

var (
	// plainName matches a name without what lab.Join adds to it.
	plainName   = regexp.MustCompile(`^(.*?)( \(.*| #.*)?$`)
	seriesOfSet = regexp.MustCompile(`^([a-z]+)[0-9]`)
)

// Text returns the entries in BibTeX's format, each under a comment that says what it is for.
func (b Bibliography) Text() (string, error) {
	results, err := compare.Gather(b.sources)
	if err != nil {
		return "", fmt.Errorf("tables.BibTeX: %w", err)
	}
	var names []string
	topics := map[string][]string{}
	for _, r := range results {
		if name := "algorithm " + r.Algorithm; topics[name] == nil {
			names, topics[name] = append(names, name), []string{strings.ToLower(plainName.ReplaceAllString(cmp.Or(r.Method, r.Algorithm), "$1"))}
		}
		if name, kind := "instance "+r.Problem.Name, r.Problem.Kind; topics[name] == nil {
			names, topics[name] = append(names, name), []string{kind}
			if m := seriesOfSet.FindStringSubmatch(strings.ToLower(r.Problem.Name)); m != nil {
				topics[name] = append(topics[name], kind+"/"+m[1])
			}
			if len(r.Problem.References) > 0 {
				topics[name] = append(topics[name], kind+"/published")
			}
		}
	}

	// BibTeX has no true comments: an at sign anywhere starts an entry.
	comment := func(lead string, names []string) string {
		return "% " + lead + strings.ReplaceAll(oneLine(compare.List(names, 6)), "@", "(at)") + ".\n"
	}
	var entries []string
	unknown := slices.Clone(names)
	for _, entry := range strings.Split(references, "% for:")[1:] {
		list, text, _ := strings.Cut(entry, "\n")
		other := func(name string) bool {
			return !slices.ContainsFunc(strings.Fields(list), func(topic string) bool { return slices.Contains(topics[name], topic) })
		}
		if users := slices.DeleteFunc(slices.Clone(names), other); len(users) > 0 {
			entries = append(entries, comment("For ", users)+strings.TrimSpace(text)+"\n")
			unknown = slices.DeleteFunc(unknown, func(name string) bool { return !other(name) })
		}
	}
	if len(unknown) > 0 {
		entries = slices.Insert(entries, 0, comment("No entry for ", unknown))
	}
	return strings.Join(entries, "\n"), nil
}

// Display returns the entries as plain text, for lab.Show.
func (b Bibliography) Display() (map[string]any, error) {
	text, err := b.Text()
	if err != nil {
		return nil, err
	}
	return map[string]any{"text/plain": text}, nil
}

// Save writes the entries to a file, such as "references.bib".
func (b Bibliography) Save(path string) error {
	text, err := b.Text()
	if err != nil {
		return err
	}
	return write(path, text)
}
