package fingerprint

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"
)

const library = "github.com/permlab/permlab/"

var started = time.Now()

func isLibrary(pkg string) bool {
	return strings.HasPrefix(pkg, library) && !strings.HasSuffix(pkg, "_test")
}

var buildInfo = sync.OnceValue(func() *debug.BuildInfo {
	if info, ok := debug.ReadBuildInfo(); ok {
		return info
	}
	return new(debug.BuildInfo)
})

// isForeign reports whether a package belongs neither to the library nor to Go.
func isForeign(pkg string) bool {
	if isLibrary(pkg) || pkg == "go.shape" {
		return false
	}
	within := func(m *debug.Module) bool { return pkg == m.Path || strings.HasPrefix(pkg, m.Path+"/") }
	host, _, _ := strings.Cut(pkg, "/")
	return pkg == "main" || pkg == "C" || strings.Contains(host, ".") || strings.HasSuffix(pkg, "_test") ||
		strings.HasPrefix(pkg, "command-line-arguments") || within(&buildInfo().Main) || slices.ContainsFunc(buildInfo().Deps, within)
}

// A program is the source that the running cell was built from.
type program struct {
	Packages map[string]*pkg
	Listed   bool // Packages has more than main

	fset    *token.FileSet
	listErr error
}

// A pkg is a package outside Go's own. A local one has Files, and is followed
// declaration by declaration. Version covers whatever is not in Files.
type pkg struct {
	Name, Dir string
	Version   string
	Files     map[string][]byte
	Deps      []string

	index *index
}

var restored *program

var source = sync.OnceValues(func() (*program, error) {
	if restored != nil {
		return restored, nil
	}
	dir := os.Getenv("GONB_TMP_DIR")
	exe, _ := os.Executable()
	if dir == "" || !within(dir, exe) {
		return nil, errors.New("it holds your own code, and outside a notebook there is no telling whether that has changed")
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, e := range entries {
		// GoNB writes other.go for completion only, and never builds it.
		if strings.HasSuffix(e.Name(), ".go") && e.Name() != "other.go" {
			names = append(names, e.Name())
		}
	}
	if names == nil {
		return nil, errors.New("the cell's source is gone")
	}
	main := &pkg{Name: "main", Dir: dir}
	main.Files, err = readSources(dir, names)
	return &program{Packages: map[string]*pkg{"main": main}, fset: token.NewFileSet()}, err
})

func within(dir, file string) bool {
	dir, _ = filepath.EvalSymlinks(dir)
	file, _ = filepath.EvalSymlinks(file)
	return dir != "" && strings.HasPrefix(file, dir+string(filepath.Separator))
}

func readSources(dir string, names []string) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, name := range names {
		path := filepath.Join(dir, name)
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if info, err := os.Stat(path); err != nil || info.ModTime().After(started) {
			return nil, fmt.Errorf("%s changed after the cell was built", path)
		}
		files[name] = text
	}
	return files, nil
}

// list adds the packages that main imports. That takes a call of the go command,
// so it waits until some code is seen to need one.
func (p *program) list() error {
	if !p.Listed && p.listErr == nil {
		p.listErr = p.goList()
		p.Listed = p.listErr == nil
	}
	return p.listErr
}

func (p *program) goList() error {
	args := []string{"list", "-deps", "-json=ImportPath,Name,Dir,Standard,Module,GoFiles,CgoFiles,SFiles,HFiles,Deps"}
	for _, s := range buildInfo().Settings {
		if s.Key == "-tags" {
			args = append(args, "-tags="+s.Value)
		}
	}
	cmd := exec.Command("go", append(args, ".")...)
	cmd.Dir = p.Packages["main"].Dir
	out, err := cmd.Output()
	if err != nil {
		return fmt.Errorf("the packages that it imports cannot be listed (go list: %w)", err)
	}
	for d := json.NewDecoder(bytes.NewReader(out)); d.More(); {
		var l struct {
			ImportPath, Name, Dir                   string
			Standard                                bool
			Module                                  *debug.Module
			GoFiles, CgoFiles, SFiles, HFiles, Deps []string
		}
		if err := d.Decode(&l); err != nil {
			return err
		}
		if l.Standard || l.Name == "main" {
			continue
		}
		q := &pkg{Name: l.Name, Dir: l.Dir, Deps: l.Deps}
		p.Packages[l.ImportPath] = q
		if l.Module != nil && l.Module.Replace != nil {
			l.Module = l.Module.Replace
		}
		whole := slices.Concat(l.SFiles, l.HFiles)
		switch {
		case isLibrary(l.ImportPath):
			whole = append(whole, l.GoFiles...)
		case l.Module != nil && l.Module.Version != "":
			q.Version = l.Module.Path + "@" + l.Module.Version
			continue
		default:
			if q.Files, err = readSources(l.Dir, slices.Concat(l.GoFiles, l.CgoFiles)); err != nil {
				return err
			}
		}
		for _, name := range whole {
			q.Version = Sum(q.Version, hashFile(filepath.Join(l.Dir, name)))
		}
	}
	return nil
}

// Sources returns the source that identities have been taken from so far, or
// nil. With it, a copy of this program elsewhere arrives at the same ones.
func Sources() json.RawMessage {
	mu.Lock()
	defer mu.Unlock()
	p, err := source()
	if err != nil {
		return nil
	}
	data, _ := json.Marshal(p) // it holds only strings and bytes
	return data
}

// Restore makes this process use the Sources of the one that it is a copy of.
// It must come before any identity is taken.
func Restore(sources json.RawMessage) error {
	if len(sources) == 0 {
		return nil
	}
	restored = &program{fset: token.NewFileSet(), listErr: errors.New("the packages that it imports are not known here")}
	if err := json.Unmarshal(sources, restored); err != nil {
		return err
	}
	if restored.Listed {
		restored.listErr = nil
	}
	return nil
}
