// Package engine is the built-in Jupyter kernel, for machines that cannot install
// GoNB. Like GoNB, it builds each cell into a program and runs that.
package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/permlab/permlab/kernel/internal/engine/workspace"
)

// Config says what cells are built with.
type Config struct {
	Library string          // the folder of the library's source
	Index   workspace.Index // the packages that need no import line
	Env     []string        // the environment of cells and of the go command
	Version string          // the library's
	Go      string          // the go command's version, as in go1.26.0
}

type kernel struct {
	codec
	iopub     zmq4.Socket
	session   *session
	count     int
	interrupt atomic.Pointer[context.CancelFunc] // ends the request being answered
	stop      context.CancelFunc
}

// Serve runs a kernel on the ports in Jupyter's connection file, until it is told
// to shut down or the process that started it has gone.
func Serve(connectionFile string, config Config) error {
	text, err := os.ReadFile(connectionFile)
	if err != nil {
		return err
	}
	var connection object
	if err := json.Unmarshal(text, &connection); err != nil {
		return fmt.Errorf("%s: %w", connectionFile, err)
	}
	key, _ := connection["key"].(string)
	if key == "" || connection["signature_scheme"] != "hmac-sha256" {
		return fmt.Errorf("%s: the kernel accepts only messages signed with hmac-sha256 and a key", connectionFile)
	}
	background := context.Background()
	shell, control, iopub, heart := zmq4.NewRouter(background), zmq4.NewRouter(background), zmq4.NewPub(background), zmq4.NewRouter(background)
	for name, socket := range map[string]zmq4.Socket{"shell": shell, "control": control, "iopub": iopub, "hb": heart, "stdin": zmq4.NewRouter(background)} {
		format := "tcp://%v:%v"
		if connection["transport"] == "ipc" {
			format = "ipc://%v-%v"
		}
		if err := socket.Listen(fmt.Sprintf(format, connection["ip"], connection[name+"_port"])); err != nil {
			return err
		}
		defer socket.Close()
	}
	s, err := newSession(config)
	if err != nil {
		return err
	}
	defer s.close()

	ctx, stop := signal.NotifyContext(background, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	k := &kernel{codec: codec{key: []byte(key), session: fmt.Sprint("permlab-", os.Getpid())}, iopub: iopub, session: s, stop: stop}
	go k.watch(ctx)
	go func() {
		for ctx.Err() == nil {
			if ping, err := heart.Recv(); err == nil {
				_ = heart.SendMulti(ping) // a missed beat is the client's to judge
			}
		}
	}()
	go k.serve(ctx, control, false)
	k.serve(ctx, shell, true)
	time.Sleep(50 * time.Millisecond) // the last status is still in the publisher's queue
	return nil
}

// watch passes on interrupts, and stops an orphaned kernel.
func (k *kernel) watch(ctx context.Context) {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	for parent, tick := os.Getppid(), time.Tick(time.Second); ctx.Err() == nil; {
		select {
		case <-interrupts:
			k.cancel()
		case <-tick:
			if os.Getenv("JPY_PARENT_PID") != "" && os.Getppid() != parent {
				k.stop()
			}
		}
	}
}

func (k *kernel) cancel() {
	if cancel := k.interrupt.Load(); cancel != nil {
		(*cancel)()
	}
}

// serve answers a socket's requests in turn. Only the shell socket runs code.
func (k *kernel) serve(ctx context.Context, socket zmq4.Socket, shell bool) {
	queue := make(chan *request, 4096)
	go func() {
		for ctx.Err() == nil {
			m, err := socket.Recv()
			if err != nil {
				continue // a client has left
			}
			if r, err := k.decode(m.Frames); err != nil {
				log.Println("permlab: dropped a message:", err)
			} else {
				queue <- r
			}
		}
	}()
	for skip := 0; ; skip-- { // skip counts the requests that were queued behind a failed cell
		var r *request
		select {
		case <-ctx.Done():
			return
		case r = <-queue:
		}
		k.publish(r, "status", object{"execution_state": "busy"})
		var reply object
		switch {
		case r.kind == "execute_request" && skip > 0:
			reply = object{"status": "aborted", "execution_count": k.count}
		case shell:
			interruptible, cancel := context.WithCancel(ctx)
			k.interrupt.Store(&cancel)
			reply = k.answerShell(interruptible, r)
			cancel()
			if reply["status"] == "error" && r.StopOnError && !r.Silent {
				time.Sleep(50 * time.Millisecond) // the rest of a "run all" may be on its way
				skip = len(queue) + 1
			}
		default:
			reply = k.answer(r)
		}
		if reply != nil {
			k.send(socket, r.route, r, strings.TrimSuffix(r.kind, "request")+"reply", reply)
		}
		k.publish(r, "status", object{"execution_state": "idle"})
		if r.kind == "shutdown_request" {
			k.stop()
		}
	}
}

func (k *kernel) answerShell(ctx context.Context, r *request) object {
	switch r.kind {
	case "execute_request":
		return k.execute(ctx, r)
	case "complete_request":
		matches, start, end := k.session.complete(ctx, r.Code, r.Cursor)
		return object{"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": object{}}
	case "inspect_request":
		help, data := k.session.inspect(ctx, r.Code, r.Cursor), object{}
		if help != "" {
			data = object{"text/markdown": help, "text/plain": help}
		}
		return object{"status": "ok", "found": help != "", "data": data, "metadata": object{}}
	}
	return k.answer(r)
}

// answer returns the reply to a request that needs no session, or nil if there is none.
func (k *kernel) answer(r *request) object {
	switch r.kind {
	case "kernel_info_request":
		return object{
			"status": "ok", "protocol_version": protocolVersion, "help_links": []any{},
			"implementation": "permlab", "implementation_version": k.session.Version, "banner": "permlab's built-in engine",
			"language_info": object{"name": "go", "version": k.session.Go, "mimetype": "text/x-go", "file_extension": ".go"},
		}
	case "is_complete_request":
		return object{"status": "unknown"}
	case "history_request":
		return object{"status": "ok", "history": []any{}}
	case "comm_info_request":
		return object{"status": "ok", "comms": object{}}
	case "interrupt_request":
		k.cancel()
		return object{"status": "ok"}
	case "shutdown_request":
		return object{"status": "ok", "restart": r.Restart}
	}
	return nil
}

func (k *kernel) execute(ctx context.Context, r *request) object {
	if r.StoreHistory && !r.Silent {
		k.count++
	}
	out := output(func(kind string, content object) {
		if !r.Silent {
			k.publish(r, kind, content)
		}
	})
	out("execute_input", object{"code": r.Code, "execution_count": k.count})
	err := k.session.execute(ctx, k.count, r.Code, out)
	if err == nil {
		return object{"status": "ok", "execution_count": k.count, "payload": []any{}, "user_expressions": object{}}
	}
	lines := strings.Split(err.Error(), "\n")
	reply := object{"ename": "Error", "evalue": lines[0], "traceback": lines}
	out("error", reply)
	reply["status"], reply["execution_count"] = "error", k.count
	return reply
}

func (k *kernel) publish(parent *request, kind string, content object) {
	k.send(k.iopub, [][]byte{[]byte(kind)}, parent, kind, content)
}

func (k *kernel) send(socket zmq4.Socket, route [][]byte, parent *request, kind string, content object) {
	frames, err := k.encode(route, parent, kind, content)
	if err == nil {
		err = socket.SendMulti(zmq4.NewMsgFrom(frames...))
	}
	if err != nil {
		log.Printf("permlab: could not send %s: %v", kind, err)
	}
}
