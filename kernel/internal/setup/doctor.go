package setup

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"runtime"

	"github.com/permlab/permlab/internal/cpu"
)

// A Finding is one line of "permlab doctor".
type Finding struct {
	Subject, State string
	Fix            string // "" if all is well
	Needed         bool   // notebooks do not run until it is fixed
}

// Examine reports on everything that notebooks need. It changes nothing.
func (h Home) Examine(ctx context.Context) []Finding {
	const install = "permlab install"
	var findings []Finding
	well := func(subject, state string) { findings = append(findings, Finding{Subject: subject, State: state}) }
	broken := func(subject, state, fix string) { findings = append(findings, Finding{subject, state, fix, true}) }

	well("permlab", fmt.Sprintf("%s, %s/%s", Version(), runtime.GOOS, runtime.GOARCH))
	if err := cpu.Check(); err != nil {
		broken("CPU path", err.Error(), "change or unset PERMLAB_SIMD")
	} else {
		well("CPU path", fmt.Sprintf("%s, %d cores", cpu.Active(), runtime.NumCPU()))
	}
	if t, err := findGo(); err != nil {
		broken("Go", err.Error(), "install Go, then "+install)
	} else {
		well("Go", t.GOVERSION)
	}
	for _, p := range []Program{JupyterLab, NBConvert} {
		if dir := h.findJupyter(ctx, []Program{p}); dir == "" {
			broken(p.name, "missing, or too old", install)
		} else {
			well(p.name, p.version(ctx, dir)+" in "+dir)
		}
	}
	spec, ours := h.readSpec()
	_, incomplete := h.index()
	installed := ""
	switch {
	case !ours:
		broken("kernel", "not registered", install)
	case spec.Argv[0] != h.command("permlab"):
		broken("kernel", "registered for another version of permlab", install)
	case incomplete != nil || !exists(spec.Argv[0]):
		broken("kernel", "files are missing from "+h.dir, install)
	default:
		well("kernel", h.spec)
		installed = spec.Argv[2]
	}
	variable, err := engineVariable()
	switch engine := cmp.Or(variable, installed); {
	case err != nil:
		broken("engine", err.Error(), "change or unset PERMLAB_ENGINE")
	case engine == "":
		well("engine", "not chosen yet")
	case engine == GoNB && !exists(h.tool(gonbPackage)):
		broken("engine", "GoNB, which is not installed", install+" --engine gonb")
	case engine == GoNB:
		well("engine", path.Base(gonbPackage))
	case h.settings().NoGoNB != "":
		findings = append(findings, Finding{Subject: "engine", State: "builtin, as GoNB could not be installed: " + h.settings().NoGoNB, Fix: install + " --engine gonb"})
	default:
		well("engine", Builtin)
	}
	if gopls := h.gopls(); gopls != "" {
		well("gopls", gopls)
	} else {
		findings = append(findings, Finding{Subject: "gopls", State: "not built yet; only completion and help need it", Fix: install + " --gopls wait"})
	}
	return findings
}
