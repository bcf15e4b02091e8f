package release

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/permlab/permlab"
	"github.com/permlab/permlab/kernel/internal/registry"
)

// promisesFile has a line for each thing that the last release offered.
const promisesFile = "testdata/promises.txt"

func TestPromisesAreKept(t *testing.T) {
	promised, err := os.ReadFile(promisesFile)
	if err != nil {
		t.Fatal(err)
	}
	today := offered(t)
	for line := range strings.Lines(string(promised)) {
		if line = strings.TrimSpace(line); !slices.Contains(today, line) {
			t.Errorf("released, and now gone or changed: %s", line)
		}
	}
}

// offered lists, in sorted lines, what a script may rely on. It asks a permlab
// command that is built from this checkout.
func offered(t *testing.T) []string {
	// Go reuses a test's result while its binary is the same. With the source
	// linked in, a change to the command alone changes the binary too.
	runtime.KeepAlive(permlab.Source())

	s := survey{T: t, program: filepath.Join(t.TempDir(), "permlab.exe")}
	if out, err := exec.Command("go", "build", "-o", s.program, "../../cmd/permlab").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	s.commands()
	s.algorithms()
	s.printedJSON()
	store := t.TempDir()
	writeBuiltInRuns(t, store)
	s.storedFiles(store)
	s.exports(store)
	slices.Sort(s.lines)
	return slices.Compact(s.lines)
}

type survey struct {
	*testing.T
	program string
	lines   []string
}

func (s *survey) add(format string, a ...any) { s.lines = append(s.lines, fmt.Sprintf(format, a...)) }

func (s *survey) permlab(args ...string) string {
	var stderr strings.Builder
	cmd := exec.Command(s.program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		s.Fatalf("permlab %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return string(out)
}

// These match the lines of cobra's help.
var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z][a-z-]*)  +[A-Z]`)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+)( \S+)?  .*?(?:\(default (.*)\))?$`)
)

func (s *survey) commands() {
	for _, match := range commandLine.FindAllStringSubmatch(s.permlab("--help"), -1) {
		command := match[1]
		s.add("command %s", command)
		for _, match := range flagLine.FindAllStringSubmatch(s.permlab(command, "--help"), -1) {
			flag, placeholder, fallback := match[1], match[2], match[3]
			if placeholder == "" {
				s.add("flag %s %s", command, flag)
			} else {
				s.add("flag %s %s VALUE", command, flag)
			}
			if fallback != "" {
				s.add("flag %s %s defaults to %s", command, flag, strings.Trim(fallback, `"`))
			}
		}
	}
}

// algorithms lists what --algorithm and --set take.
func (s *survey) algorithms() {
	for _, e := range registry.All() {
		s.add("algorithm %s is a %T", e.Name, e.Algorithm)
		for _, setting := range e.Settings() {
			s.add("setting %T %s", e.Algorithm, setting.Key)
			if choices := strings.Split(setting.Values, "|"); len(choices) > 1 {
				for _, choice := range choices {
					s.add("setting %T %s=%s", e.Algorithm, setting.Key, choice)
				}
			}
		}
	}
}

func (s *survey) printedJSON() {
	s.objects("solve --json", s.permlab("solve", "ta001", "--evaluations", "100", "--json"))
	for _, problem := range []string{"ta001", "inversions:5", "testdata/shop.csv", "testdata/orders.txt"} {
		s.objects("eval --json", s.permlab("eval", problem, "--decode", "--json"))
	}
}

func (s *survey) storedFiles(store string) {
	for _, path := range filesIn(s.T, store, ".json") {
		s.fields("stored run", "", decode[any](s.T, path))
	}
	for _, path := range filesIn(s.T, store, ".snapshots.json.gz") {
		s.fields("stored snapshots", "", decode[any](s.T, path))
	}
}

func (s *survey) exports(store string) {
	s.objects("export jsonl", s.permlab("export", "--store", store, "--format", "jsonl"))

	header, _, _ := strings.Cut(s.permlab("export", "--store", store, "--format", "csv"), "\n")
	for i, name := range strings.Split(header, ",") {
		s.add("export csv: column %02d is %s", i+1, name)
	}

	folder := s.TempDir()
	s.permlab("export", "--store", store, "--format", "ioh", "--output", folder)
	for _, path := range filesIn(s.T, folder, ".json") {
		s.fields("export ioh", "", decode[any](s.T, path))
	}
}

// objects lists the fields of a text that has a JSON object on each line.
func (s *survey) objects(where, text string) {
	for line := range strings.Lines(text) {
		var object any
		if err := json.Unmarshal([]byte(line), &object); err != nil {
			s.Fatalf("%s: %v", where, err)
		}
		s.fields(where, "", object)
	}
}

// fields lists the path and type of each number, text and truth value within a JSON value.
func (s *survey) fields(where, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for name, field := range value {
			s.fields(where, path+"."+name, field)
		}
	case []any:
		for _, element := range value {
			s.fields(where, path+"[]", element)
		}
	case float64:
		s.add("%s: %s is a number", where, path)
	case string:
		s.add("%s: %s is a string", where, path)
	case bool:
		s.add("%s: %s is a boolean", where, path)
	}
}
