//go:build unix

package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/go-zeromq/zmq4"
)

// fakeGoNB is a kernel with those habits of GoNB that the relay makes up for. It runs
// every cell that it gets, even after an error, and ignores an interrupt while it
// compiles. A cell is a word that says what to do; any other is printed.
func fakeGoNB(connectionFile string) {
	var connection object
	text, _ := os.ReadFile(connectionFile)
	if err := json.Unmarshal(text, &connection); err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	k := &kernel{codec: codec{key: []byte(connection["key"].(string)), session: "fake"}, life: ctx,
		shell: zmq4.NewRouter(ctx), stdin: zmq4.NewRouter(ctx), iopub: zmq4.NewPub(ctx)}
	for name, socket := range map[string]zmq4.Socket{"shell": k.shell, "stdin": k.stdin, "iopub": k.iopub} {
		if err := socket.Listen(fmt.Sprintf("ipc://%v-%v", connection["ip"], connection[name+"_port"])); err != nil {
			log.Fatal(err)
		}
	}
	queues := map[string]chan *request{}
	for _, kind := range []string{"execute_request", "interrupt_request", "input_reply", "comm_msg"} {
		queues[kind] = make(chan *request, 1000)
	}
	for _, socket := range []zmq4.Socket{k.shell, k.stdin} {
		go k.receive(socket, func(frames [][]byte) {
			r, err := k.decode(frames)
			if err != nil {
				log.Fatal(err)
			}
			queues[r.kind] <- r
		})
	}
	for r := range queues["execute_request"] {
		say := func(text string) { k.publish(r, "stream", object{"name": "stdout", "text": text}) }
		status := "ok"
		k.publish(r, "status", object{"execution_state": "busy"})
		switch {
		case strings.Contains(r.Code, "$GONB_TMP_DIR"):
			say(os.Getenv("GONB_TMP_DIR"))
		case r.Code == "long":
			say("compiling")
			<-queues["interrupt_request"]
			<-queues["interrupt_request"]
			say("best so far")
		case r.Code == "fail":
			say("waiting")
			<-queues["comm_msg"]
			status = "error"
		case r.Code == "input":
			k.send(k.stdin, r.route, r, "input_request", object{})
			say((<-queues["input_reply"]).Code)
		case r.Code == "crash":
			log.Fatal("negative Repeat count")
		default:
			say(r.Code)
		}
		k.send(k.shell, r.route, r, "execute_reply", object{"status": status})
		k.publish(r, "status", object{"execution_state": "idle"})
	}
}
