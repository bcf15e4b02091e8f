package engine

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"net/url"
	"os/exec"
	"strconv"

	"github.com/permlab/permlab/internal/procgroup"
)

// gopls is a client for the little of the Language Server Protocol that help needs.
type gopls struct {
	cmd     *exec.Cmd
	in      io.WriteCloser
	replies chan rpcReply // closed when the server ends
	serial  int
	open    map[string]bool
	modules string // the module files that it has read
}

type rpcReply struct {
	ID     int
	Method string
	Result json.RawMessage
}

var errGoplsEnded = errors.New("gopls has ended")

func fileURI(path string) string { return (&url.URL{Scheme: "file", Path: path}).String() }

func startGopls(ctx context.Context, dir string, env []string) (*gopls, error) {
	g := &gopls{cmd: exec.Command("gopls"), replies: make(chan rpcReply, 64), open: map[string]bool{}}
	g.cmd.Dir, g.cmd.Env, g.cmd.SysProcAttr = dir, env, procgroup.Tied()
	out, err := g.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if g.in, err = g.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := g.cmd.Start(); err != nil {
		return nil, err
	}
	go g.read(bufio.NewReader(out))
	err = g.call(ctx, "initialize", object{
		"rootUri":      fileURI(dir),
		"capabilities": object{"textDocument": object{"hover": object{"contentFormat": []string{"markdown"}}}},
		"initializationOptions": object{
			"completeUnimported": false, "deepCompletion": false, "matcher": "caseInsensitive", "experimentalPostfixCompletions": false,
			"linksInHover": false, "staticcheck": false, "diagnosticsTrigger": "Save", "completionBudget": "0s",
		},
	}, new(any))
	if err != nil {
		g.close()
		return nil, err
	}
	g.send(object{"method": "initialized", "params": object{}})
	return g, nil
}

func (g *gopls) read(r *bufio.Reader) {
	defer close(g.replies)
	for {
		header, err := textproto.NewReader(r).ReadMIMEHeader()
		if err != nil {
			return
		}
		size, _ := strconv.ParseInt(header.Get("Content-Length"), 10, 64)
		body, _ := io.ReadAll(io.LimitReader(r, size)) // a short body does not decode
		var reply rpcReply
		if json.Unmarshal(body, &reply) == nil && reply.Method == "" {
			g.replies <- reply
		}
	}
}

// send writes a message. If the server has gone, call finds that out.
func (g *gopls) send(message object) {
	message["jsonrpc"] = "2.0"
	body, _ := json.Marshal(message)
	fmt.Fprintf(g.in, "Content-Length: %d\r\n\r\n%s", len(body), body)
}

func (g *gopls) call(ctx context.Context, method string, params object, result any) error {
	g.serial++
	g.send(object{"id": g.serial, "method": method, "params": params})
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case reply, ok := <-g.replies:
			if !ok {
				return errGoplsEnded
			}
			if reply.ID == g.serial {
				return json.Unmarshal(reply.Result, result)
			}
		}
	}
}

// edit gives a file a text that only the server sees.
func (g *gopls) edit(path, text string) {
	g.serial++
	document := object{"uri": fileURI(path), "version": g.serial}
	if g.open[path] {
		g.send(object{"method": "textDocument/didChange", "params": object{"textDocument": document, "contentChanges": []object{{"text": text}}}})
		return
	}
	g.open[path], document["languageId"], document["text"] = true, "go", text
	g.send(object{"method": "textDocument/didOpen", "params": object{"textDocument": document}})
}

func (g *gopls) close() {
	if g != nil {
		_ = g.cmd.Process.Kill() // it holds nothing worth saving
		_ = g.cmd.Wait()
	}
}
