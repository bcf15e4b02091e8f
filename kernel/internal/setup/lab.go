package setup

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"time"
)

const (
	loopback  = "127.0.0.1"
	firstPort = 8888
)

// FreePort returns port if it is free, or for 0, the first free one from Jupyter's usual.
func FreePort(port int) (int, error) {
	first, last := port, port
	if port == 0 {
		first, last = firstPort, firstPort+100
	}
	for port = first; ; port++ {
		l, err := net.Listen("tcp", net.JoinHostPort(loopback, strconv.Itoa(port)))
		if err == nil {
			return port, l.Close()
		}
		if port == last {
			return 0, fmt.Errorf("%w; choose another --port", err)
		}
	}
}

// Lab serves JupyterLab on dir, on loopback and with a token, until ctx ends. It
// prints the address on out once the server answers.
func (in *Installation) Lab(ctx context.Context, out, log io.Writer, dir string, port int, browser bool) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	page := "/lab"
	if first := firstNotebook(dir); first != "" {
		page += "/tree/" + first
	}
	in.trustStarters(ctx, dir)
	// The token goes in a private file: anyone can read a command line.
	private, err := os.MkdirTemp("", "permlab-lab-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(private)
	token, config := rand.Text(), filepath.Join(private, "config.json")
	if err := writeJSON(config, map[string]any{"IdentityProvider": map[string]string{"token": token}}); err != nil {
		return err
	}
	if port, err = FreePort(port); err != nil {
		return err
	}
	cmd := in.jupyterCommand(ctx, JupyterLab.name, syscall.SIGTERM, "--config="+config, "--allow-root", "--ServerApp.log_level=WARN", "--LabApp.log_level=WARN",
		"--ServerApp.ip="+loopback, "--ServerApp.port="+strconv.Itoa(port), "--ServerApp.port_retries=0", "--ServerApp.base_url=/",
		"--ServerApp.root_dir=.", "--LabApp.default_url="+page, "--MappingKernelManager.default_kernel_name=permlab",
		fmt.Sprint("--ServerApp.open_browser=", browser), fmt.Sprint("--LabApp.open_browser=", browser))
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	if err := cmd.Start(); err != nil {
		return err
	}
	checked := make(chan error, 1)
	go func() {
		server := "http://" + net.JoinHostPort(loopback, strconv.Itoa(port))
		err := awaitServer(ctx, server)
		if err != nil {
			stop()
		} else if ctx.Err() == nil {
			fmt.Fprintf(log, "JupyterLab is running with the %s engine; Ctrl-C stops it. Open:\n", in.Engine)
			fmt.Fprintf(out, "%s%s?token=%s\n", server, page, token)
			if err := in.BuildGopls(ctx); err != nil && ctx.Err() == nil {
				fmt.Fprintln(log, `gopls could not be built, so cells have no completion ("permlab install --gopls wait" says why).`)
			}
		}
		checked <- err
	}()
	if err = cmd.Wait(); ctx.Err() != nil {
		err = nil
	} else if err != nil {
		err = fmt.Errorf("JupyterLab: %w", err)
	}
	stop()
	return errors.Join(<-checked, err)
}

// awaitServer waits until the server answers or ctx ends, and checks that it wants its token.
func awaitServer(ctx context.Context, server string) error {
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}, Timeout: 5 * time.Second}
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	for ; ctx.Err() == nil; time.Sleep(200 * time.Millisecond) {
		// This page redirects to the login, where the API would log a warning.
		response, err := client.Get(server + "/lab")
		if err != nil {
			continue
		}
		response.Body.Close()
		if response.StatusCode == http.StatusOK {
			return errors.New("your Jupyter configuration turns the token off, which would let any user of this computer run code as you; remove that setting")
		}
		break
	}
	return nil
}
