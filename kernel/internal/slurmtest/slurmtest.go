//go:build linux

// Package slurmtest starts a real Slurm of two nodes on loopback, for tests.
package slurmtest

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// MaxArraySize is the cluster's limit on the tasks of a job array.
const MaxArraySize = 4

const configuration = `ClusterName=test
SlurmctldHost=localhost
SlurmctldPort=%[2]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=%[1]s/munge.sock,cred_expire=10
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/%%n
SlurmctldPidFile=%[1]s/controller.pid
SlurmdPidFile=%[1]s/%%n.pid
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=%[5]d
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=%[3]d CPUs=2
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=%[4]d CPUs=2
PartitionName=batch Nodes=ALL Default=YES
PartitionName=closed Nodes=ALL State=DOWN
PartitionName=short Nodes=ALL MaxTime=5
PartitionName=pairs Nodes=ALL MinNodes=2
PartitionName=whole Nodes=ALL OverSubscribe=EXCLUSIVE
`

// Start starts a cluster that lasts as long as the test, and points Slurm's
// commands at it. The settings are further lines of slurm.conf.
//
// Jobs wait for ever in the partition "closed", in "pairs" if they ask for one
// node, and in "short" if they ask for over five minutes. The partition "whole"
// gives each job a node, which has two CPUs.
func Start(t *testing.T, settings ...string) {
	t.Helper()
	if testing.Short() {
		t.Skip("starts Slurm")
	}
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	if reason := obstacle(); reason != "" {
		if os.Getenv("CI") == "true" {
			t.Fatal(reason)
		}
		t.Skip(reason)
	}
	// munged wants a short path that everyone may enter.
	dir, err := os.MkdirTemp("/tmp", "slurm-")
	check(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	check(t, os.Chmod(dir, 0o755))
	ports := freePorts(t, 3)
	path := filepath.Join(dir, "slurm.conf")
	text := fmt.Sprintf(configuration, dir, ports[0], ports[1], ports[2], MaxArraySize) + strings.Join(settings, "\n") + "\n"
	check(t, os.WriteFile(path, []byte(text), 0o644))
	t.Setenv("SLURM_CONF", path)
	for _, variable := range []string{"SLURM_CLUSTERS", "SBATCH_CLUSTERS"} {
		t.Setenv(variable, "") // for its clean-up
		check(t, os.Unsetenv(variable))
	}

	Run(t, "mungekey", "-c", "-k", dir+"/key")
	daemon(t, "munged", "-F", "-S", dir+"/munge.sock", "--key-file", dir+"/key", "--pid-file", dir+"/munge.pid", "--seed-file", dir+"/seed")
	Await(t, "munged", func() bool { _, err := os.Stat(dir + "/munge.sock"); return err == nil })
	daemon(t, "slurmctld", "-D")
	daemon(t, "slurmd", "-D", "-N", "n1")
	daemon(t, "slurmd", "-D", "-N", "n2")
	Await(t, "two idle nodes", func() bool {
		out, _ := output(2*time.Second, "sinfo", "--noheader", "--partition=batch", "--format=%D %T")
		return out == "2 idle"
	})
	t.Cleanup(func() {
		// A node's daemon may hang if it is stopped while it has jobs.
		Run(t, "scancel", "--user=root")
		Await(t, "an empty queue", func() bool { return Run(t, "squeue", "--noheader") == "" })
	})
}

func obstacle() string {
	if _, err := exec.LookPath("slurmctld"); err != nil {
		return "Slurm is not installed"
	}
	if os.Geteuid() != 0 {
		return "the test cluster needs root"
	}
	if _, err := output(time.Minute, "unshare", "--uts", "true"); err != nil && !hostIsLoopback() {
		return "the host's name does not stand for loopback"
	}
	return ""
}

// hostIsLoopback looks at the host's name, on whose address the daemons listen.
func hostIsLoopback() bool {
	host, _ := os.Hostname()
	addresses, _ := net.LookupIP(host)
	return len(addresses) > 0 && !slices.ContainsFunc(addresses, func(a net.IP) bool { return !a.IsLoopback() })
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func freePorts(t *testing.T, n int) (ports []int) {
	for range n {
		l, err := net.Listen("tcp", "127.0.0.1:0")
		check(t, err)
		defer l.Close()
		ports = append(ports, l.Addr().(*net.TCPAddr).Port)
	}
	return ports
}

func daemon(t *testing.T, name string, args ...string) {
	var log strings.Builder
	cmd := exec.Command(name, args...)
	if !hostIsLoopback() {
		cmd = exec.Command("unshare", append([]string{"--uts", "sh", "-c", `hostname localhost && exec "$@"`, "sh", name}, args...)...)
	}
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &log, &log, time.Second
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	check(t, cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		defer time.AfterFunc(5*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
		if _ = cmd.Wait(); t.Failed() {
			t.Logf("%s ended with:\n%s", name, log.String()[max(0, log.Len()-1000):])
		}
	})
}

func output(limit time.Duration, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	out, err := exec.CommandContext(ctx, name, args...).CombinedOutput()
	return strings.TrimSpace(string(out)), err
}

// Run runs a command that must succeed, and returns its output.
func Run(t *testing.T, name string, args ...string) string {
	t.Helper()
	out, err := output(5*time.Minute, name, args...)
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", name, args, err, out)
	}
	return out
}

// Await waits until something has come about.
func Await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}
