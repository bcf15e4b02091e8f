package lab

import (
	"bufio"
	"cmp"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/permlab/permlab/internal/cpu"
	"github.com/permlab/permlab/kernel/lab/internal/store"
)

func environment() store.Environment {
	return store.Environment{
		Library: libraryVersion(), Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH,
		CPU: cpuModel(), SIMD: cpu.Active().String(), Ended: time.Now().UTC().Truncate(time.Millisecond),
	}
}

// cores is the number of goroutines that can really run at once.
func cores() int { return min(runtime.NumCPU(), runtime.GOMAXPROCS(0)) }

// libraryVersion returns the module's version. A cell is built against a folder,
// which has none, so the kernel passes it on.
var libraryVersion = sync.OnceValue(func() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range slices.Concat([]*debug.Module{&info.Main}, info.Deps) {
			if m.Path == "github.com/permlab/permlab" && m.Replace == nil && strings.HasPrefix(m.Version, "v") {
				return m.Version
			}
		}
	}
	return cmp.Or(os.Getenv("PERMLAB_VERSION"), "(devel)")
})

var cpuModel = sync.OnceValue(func() string {
	if runtime.GOOS == "darwin" {
		if model, err := exec.Command("/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string").Output(); err == nil {
			return strings.TrimSpace(string(model))
		}
	}
	fields := map[string]string{}
	if f, err := os.Open("/proc/cpuinfo"); err == nil {
		defer f.Close()
		for lines := bufio.NewScanner(f); lines.Scan() && lines.Text() != ""; {
			key, value, _ := strings.Cut(lines.Text(), ":")
			fields[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	arm := strings.TrimSpace(fields["CPU implementer"] + " " + fields["CPU part"])
	return cmp.Or(fields["model name"], arm, os.Getenv("PROCESSOR_IDENTIFIER"), runtime.GOARCH)
})
