//go:build unix

package setup_test

import (
	"encoding/json"
	"errors"
	"net/http"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/permlab/permlab/kernel/internal/nbtest"
)

// longCell writes its own process id and its engine's once its run has a best order.
const longCell = `%%
observe := func(search.Progress) {
	os.WriteFile("draft", fmt.Append(nil, os.Getpid(), os.Getppid()), 0o666)
	os.Rename("draft", "pids")
}
lab.Show(lab.Run{Problem: catalog.Open("ta001"), Algorithm: gomea.PGOMEA{}, Options: search.Options{Time: 10 * time.Minute, Observer: observe}})`

// A terminal signals its whole foreground group, at Ctrl-C and when it is closed.
func TestStoppingLabEndsItsKernelAndKeepsTheBest(t *testing.T) {
	t.Parallel()
	for _, stop := range []syscall.Signal{syscall.SIGINT, syscall.SIGHUP} {
		t.Run(stop.String(), func(t *testing.T) {
			dir := t.TempDir()
			write(t, filepath.Join(dir, "cell.txt"), []byte(longCell))
			lab := labCommand(t, dir)
			lab.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
			// A child inherits a signal that is ignored, as under nohup, but not one that is caught.
			caught := make(chan os.Signal, 1)
			signal.Notify(caught, stop)
			address := startLab(t, lab)
			signal.Stop(caught)

			response, err := http.Post("http://"+address.Host+"/api/kernels?"+address.RawQuery, "application/json", nil)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			var kernel struct{ ID string }
			if err := json.NewDecoder(response.Body).Decode(&kernel); err != nil {
				t.Fatal(err)
			}
			client := nbtest.Command(t, dir, "jupyter-run", "--existing=kernel-"+kernel.ID+".json", "cell.txt")
			if err := client.Start(); err != nil {
				t.Fatal(err)
			}
			defer func() { _, _ = client.Process.Kill(), client.Wait() }() // it has only to send the cell
			pids := strings.Fields(awaitFile(t, filepath.Join(dir, "pids")))

			if err := errors.Join(syscall.Kill(-lab.Process.Pid, stop), lab.Wait()); err != nil {
				t.Error(err)
			}
			for _, text := range pids {
				if pid, _ := strconv.Atoi(text); pid > 0 && syscall.Kill(pid, 0) == nil {
					t.Errorf("process %d, of the cell and engine %v, is still there", pid, pids)
				}
			}
			if kept, _ := filepath.Glob(filepath.Join(dir, "permlab-store/pgomea/ta001/*.interrupted.json")); len(kept) != 1 {
				t.Errorf("the interrupted runs are %v", kept)
			}
		})
	}
}

func awaitFile(t *testing.T, path string) string {
	for deadline := time.Now().Add(3 * time.Minute); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		if text, err := os.ReadFile(path); err == nil {
			return string(text)
		}
	}
	t.Fatalf("%s was never written", path)
	return ""
}
