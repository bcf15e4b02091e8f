package engine

import (
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"syscall"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/permlab/permlab/internal/procgroup"
)

// A relay has GoNB run the kernel's cells, and passes what they give on to Jupyter.
//
// GoNB is handed one cell at a time. Left to itself, it runs every cell in its queue
// even after an error or an interrupt.
type relay struct {
	*gonbProcess
	kernel       *kernel
	shell, stdin zmq4.Socket
	cellDir      string // where GoNB builds cells

	printed chan string   // for the relay's own request
	replies chan object   // to a cell
	idle    chan struct{} // all of a cell's output has been passed on
}

// retryPeriod is how often the relay tries again what GoNB was not ready for.
const retryPeriod = 100 * time.Millisecond

func startRelay(k *kernel, config GoNB, connectionFile string) (*relay, error) {
	p, err := startGoNB(config, k.key, filepath.Base(connectionFile))
	if err != nil {
		return nil, err
	}
	g := &relay{gonbProcess: p, kernel: k, printed: make(chan string, 1), replies: make(chan object, 1), idle: make(chan struct{}, 1)}
	context.AfterFunc(g.alive, k.stop)
	if err := g.connect(); err != nil {
		if ended := g.close(); ended != nil {
			return nil, ended
		}
		return nil, err
	}
	return g, nil
}

func (g *relay) connect() error {
	// GoNB asks for input at the identity from which it got the cell.
	options := []zmq4.Option{zmq4.WithID(zmq4.SocketIdentity("permlab")), zmq4.WithDialerRetry(retryPeriod / 5), zmq4.WithDialerMaxRetries(-1)}
	g.shell, g.stdin = zmq4.NewDealer(g.alive, options...), zmq4.NewDealer(g.alive, options...)
	iopub := zmq4.NewSub(g.alive, options...)
	err := errors.Join(iopub.Dial(g.address("iopub")), g.shell.Dial(g.address("shell")), g.stdin.Dial(g.address("stdin")))
	if err == nil {
		err = iopub.SetOption(zmq4.OptionSubscribe, "")
	}
	if err != nil {
		return err
	}
	go g.listen(iopub, g.published)
	go g.listen(g.shell, g.answered)
	go g.listen(g.stdin, func(m gonbMessage) { forward(g.kernel.stdin, m.frames) })
	go g.kernel.receive(g.kernel.stdin, func(frames [][]byte) {
		if _, err := g.kernel.decode(frames); err == nil { // GoNB stops at a message that is not signed
			forward(g.stdin, frames)
		}
	})
	// Output is lost until the subscription has reached GoNB, so ask until some arrives.
	for {
		g.ask("execute_request", object{"code": `!printf %s "$GONB_TMP_DIR"`, "silent": false, "store_history": false})
		select {
		case dir := <-g.printed:
			g.cellDir, err = filepath.EvalSymlinks(dir)
			return err
		case <-g.kernel.life.Done():
			return errors.New("the kernel was stopped while GoNB was starting")
		case <-time.After(10 * retryPeriod):
		}
	}
}

// ask sends a request of the relay's own, whose answers Jupyter does not see.
func (g *relay) ask(kind string, content object) {
	g.kernel.send(g.shell, nil, &request{header: []byte("{}")}, kind, content)
}

// A gonbMessage is one from GoNB.
type gonbMessage struct {
	frames       [][]byte
	head, parent struct {
		Kind    string `json:"msg_type"`
		Session string
	}
	content []byte
}

func (m gonbMessage) fields() (content object) {
	_ = json.Unmarshal(m.content, &content) // what is not an object has no fields
	return content
}

// listen calls handle with each message on a socket to GoNB, until GoNB ends.
func (g *relay) listen(socket zmq4.Socket, handle func(gonbMessage)) {
	for {
		received, err := socket.Recv()
		if err != nil {
			return
		}
		_, _, parts, err := split(received.Frames)
		if err != nil {
			continue
		}
		m := gonbMessage{frames: received.Frames, content: parts[3]}
		if errors.Join(json.Unmarshal(parts[0], &m.head), json.Unmarshal(parts[1], &m.parent)) == nil {
			handle(m)
		}
	}
}

func (g *relay) published(m gonbMessage) {
	switch {
	case m.parent.Session == g.kernel.codec.session:
		if content := m.fields(); content["name"] == "stdout" && len(g.printed) == 0 {
			text, _ := content["text"].(string)
			g.printed <- text
		}
	case m.head.Kind != "status": // the kernel publishes its own
		forward(g.kernel.iopub, m.frames)
	case m.parent.Kind == "execute_request" && m.fields()["execution_state"] == "idle":
		g.idle <- struct{}{}
	}
}

func (g *relay) answered(m gonbMessage) {
	switch {
	case m.parent.Session == g.kernel.codec.session:
	case m.head.Kind == "execute_reply":
		g.replies <- m.fields()
	default:
		forward(g.kernel.shell, m.frames)
	}
}

// execute returns GoNB's reply to a cell. If ctx ends, it interrupts the cell.
func (g *relay) execute(ctx context.Context, r *request) (reply object, err error) {
	forward(g.shell, r.frames)
	var again, overdue <-chan time.Time
	for interrupted, idle := ctx.Done(), false; reply == nil || !idle; {
		select {
		case reply = <-g.replies:
		case <-g.idle:
			idle = true
		case <-g.alive.Done():
			return nil, context.Cause(g.alive)
		case <-interrupted:
			interrupted, again, overdue = nil, time.After(0), time.After(grace+time.Second)
		case <-again:
			// GoNB drops an interrupt that comes while it compiles. It passes only one
			// to each program, so repeating it does no harm.
			g.ask("interrupt_request", object{})
			again = time.After(retryPeriod)
		case <-overdue:
			// GoNB has killed the program by now, but waits for whatever that has started.
			procgroup.Signal(g.cmd.Process, syscall.SIGINT)
		}
	}
	return reply, nil
}
