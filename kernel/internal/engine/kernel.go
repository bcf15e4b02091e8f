// Package engine is the Jupyter kernel. It keeps the queue of cells, takes interrupts
// and gives help, and has each cell run by one of two engines: GoNB, in a process of
// its own, or the built-in one, for machines that cannot install GoNB. Both build a
// cell into a program and run that.
package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"
	"sync"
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
	GoNB    *GoNB           // nil for the built-in engine
}

type kernel struct {
	codec
	shell, stdin, iopub zmq4.Socket

	session *session
	gonb    *relay // nil for the built-in engine
	count   int
	life    context.Context
	stop    context.CancelFunc

	mu      sync.Mutex
	turn    context.Context // of the requests that have arrived since the last interrupt or failure
	endTurn context.CancelFunc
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
	k := &kernel{
		codec: codec{key: []byte(key), session: fmt.Sprint("permlab-", os.Getpid())},
		shell: zmq4.NewRouter(background), stdin: zmq4.NewRouter(background), iopub: zmq4.NewPub(background),
	}
	k.life, k.stop = signal.NotifyContext(background, syscall.SIGTERM, syscall.SIGHUP)
	defer k.stop()
	k.turn, k.endTurn = context.WithCancel(k.life)
	k.watch()
	control, heart := zmq4.NewRouter(background), zmq4.NewRouter(background)
	for name, socket := range map[string]zmq4.Socket{"shell": k.shell, "control": control, "iopub": k.iopub, "hb": heart, "stdin": k.stdin} {
		format := "tcp://%v:%v"
		if connection["transport"] == "ipc" {
			format = "ipc://%v-%v"
		}
		if err := socket.Listen(fmt.Sprintf(format, connection["ip"], connection[name+"_port"])); err != nil {
			return err
		}
		defer socket.Close()
	}
	go k.receive(heart, func(ping [][]byte) { forward(heart, ping) })

	if config.GoNB == nil {
		k.session, err = newSession(config)
	} else if k.gonb, err = startRelay(k, *config.GoNB, connectionFile); err == nil {
		k.session = &session{Config: config, dir: k.gonb.cellDir}
	}
	if err != nil {
		return err
	}
	defer k.session.close()
	go k.serve(control, k.answer)
	k.serve(k.shell, k.answerShell)
	time.Sleep(50 * time.Millisecond) // the last status is still in the publisher's queue
	if k.gonb != nil {
		return k.gonb.close()
	}
	return nil
}

// watch passes on interrupts that come as signals, and stops an orphaned kernel.
func (k *kernel) watch() {
	interrupts, parent := make(chan os.Signal, 1), os.Getppid()
	signal.Notify(interrupts, os.Interrupt)
	go func() {
		for tick := time.Tick(time.Second); k.life.Err() == nil; {
			select {
			case <-interrupts:
				k.interrupt()
			case <-tick:
				if os.Getenv("JPY_PARENT_PID") != "" && os.Getppid() != parent {
					k.stop()
				}
			}
		}
	}()
}

// interrupt ends the request being answered, and all those that wait behind it.
func (k *kernel) interrupt() {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.endTurn()
	k.turn, k.endTurn = context.WithCancel(k.life)
}

func (k *kernel) currentTurn() context.Context {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.turn
}

// receive calls handle with each message of one of the kernel's own sockets.
func (k *kernel) receive(socket zmq4.Socket, handle func(frames [][]byte)) {
	for k.life.Err() == nil {
		if m, err := socket.Recv(); err == nil { // an error is a client that has left
			handle(m.Frames)
		}
	}
}

// serve answers a socket's requests in turn. A nil answer is not sent.
func (k *kernel) serve(socket zmq4.Socket, answer func(context.Context, *request) object) {
	type waiting struct {
		*request
		turn context.Context
	}
	queue := make(chan waiting, 4096)
	go k.receive(socket, func(frames [][]byte) {
		switch r, err := k.decode(frames); {
		case err != nil:
			log.Println("permlab: dropped a message:", err)
		case k.gonb != nil && r.forWidget(): // the running cell may be waiting for it
			forward(k.gonb.shell, frames)
		default:
			queue <- waiting{r, k.currentTurn()}
		}
	})
	for {
		var w waiting
		select {
		case <-k.life.Done():
			return
		case w = <-queue:
		}
		r := w.request
		k.publish(r, "status", object{"execution_state": "busy"})
		if reply := answer(w.turn, r); reply != nil {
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
		return k.session.complete(ctx, r.Code, r.Cursor)
	case "inspect_request":
		help, data := k.session.inspect(ctx, r.Code, r.Cursor), object{}
		if help != "" {
			data = object{"text/markdown": help, "text/plain": help}
		}
		return object{"status": "ok", "found": help != "", "data": data, "metadata": object{}}
	}
	return k.answer(ctx, r)
}

// answer returns the reply to a request that needs no session, or nil if there is none.
func (k *kernel) answer(_ context.Context, r *request) object {
	switch r.kind {
	case "kernel_info_request":
		banner := "permlab's built-in engine"
		if k.gonb != nil {
			banner = "permlab on GoNB"
		}
		return object{
			"status": "ok", "protocol_version": protocolVersion, "help_links": []any{},
			"implementation": "permlab", "implementation_version": k.session.Version, "banner": banner,
			"language_info": object{"name": "go", "version": k.session.Go, "mimetype": "text/x-go", "file_extension": ".go"},
		}
	case "is_complete_request":
		return object{"status": "unknown"}
	case "history_request":
		return object{"status": "ok", "history": []any{}}
	case "comm_info_request":
		return object{"status": "ok", "comms": object{}}
	case "interrupt_request":
		k.interrupt()
		return object{"status": "ok"}
	case "shutdown_request":
		return object{"status": "ok", "restart": r.Restart}
	}
	return nil
}

// execute answers a request to run a cell, the same way for both engines.
func (k *kernel) execute(ctx context.Context, r *request) (reply object) {
	if ctx.Err() != nil {
		return object{"status": "aborted"} // with a count, the cell would look as if it had run
	}
	if r.StoreHistory && !r.Silent {
		k.count++
	}
	out := output(func(kind string, content object) {
		if !r.Silent {
			k.publish(r, kind, content)
		}
	})
	var err error
	if k.gonb != nil {
		reply, err = k.gonb.execute(ctx, r)
		k.session.follow(ctx, r.Code)
	} else {
		out("execute_input", object{"code": r.Code, "execution_count": k.count})
		reply = object{"status": "ok", "execution_count": k.count, "payload": []any{}, "user_expressions": object{}}
		err = k.session.execute(ctx, k.count, r.Code, out)
	}
	// A program that ends well after an interrupt has still not done all its work, and
	// a client that sends one cell at a time stops only at an error.
	if err == nil && reply["status"] == "ok" && ctx.Err() != nil {
		err = errInterrupted
	}
	if err != nil {
		lines := strings.Split(err.Error(), "\n")
		reply = object{"ename": "Error", "evalue": lines[0], "traceback": lines}
		out("error", reply)
		reply["status"], reply["execution_count"] = "error", k.count
	}
	if reply["status"] == "error" && r.StopOnError && !r.Silent {
		time.Sleep(50 * time.Millisecond) // the rest of a "run all" may be on its way
		k.interrupt()
	}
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

// forward sends a message on as it is.
func forward(socket zmq4.Socket, frames [][]byte) {
	_ = socket.SendMulti(zmq4.NewMsgFrom(frames...)) // a peer that has gone needs no message
}
