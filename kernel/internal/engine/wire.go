package engine

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"sync"
	"time"
)

const (
	protocolVersion = "5.3"
	delimiter       = "<IDS|MSG>"
)

// object is a JSON object.
type object = map[string]any

// A request is a message from a client, with the fields of every kind that we answer.
type request struct {
	frames [][]byte // all of it, as it came
	route  [][]byte
	header json.RawMessage
	kind   string

	Code         string
	Silent       bool
	StoreHistory bool `json:"store_history"`
	StopOnError  bool `json:"stop_on_error"`
	Cursor       int  `json:"cursor_pos"`
	Restart      bool
}

// forWidget reports whether r is part of the talk between a widget and its cell.
func (r *request) forWidget() bool {
	return r.kind == "comm_open" || r.kind == "comm_msg" || r.kind == "comm_close"
}

// split returns the parts of a message: header, parent's header, metadata and content.
func split(frames [][]byte) (route [][]byte, signature []byte, parts [][]byte, err error) {
	at := slices.IndexFunc(frames, func(f []byte) bool { return bytes.Equal(f, []byte(delimiter)) })
	if at < 0 || len(frames) < at+6 {
		return nil, nil, nil, errors.New("it is incomplete")
	}
	return frames[:at], frames[at+1], frames[at+2 : at+6], nil
}

// A codec signs and checks the messages of Jupyter's wire protocol.
type codec struct {
	key     []byte
	session string
	seen    sync.Map // signatures, so that a recorded message cannot run again
}

func (c *codec) sign(parts [][]byte) []byte {
	mac := hmac.New(sha256.New, c.key)
	for _, p := range parts {
		mac.Write(p)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func (c *codec) decode(frames [][]byte) (*request, error) {
	route, signature, parts, err := split(frames)
	if err != nil {
		return nil, err
	}
	if !hmac.Equal(signature, c.sign(parts)) {
		return nil, errors.New("its signature is wrong")
	}
	if _, again := c.seen.LoadOrStore(string(signature), true); again {
		return nil, errors.New("it has been received before")
	}
	var header struct {
		Kind string `json:"msg_type"`
	}
	if err := json.Unmarshal(parts[0], &header); err != nil {
		return nil, err
	}
	r := &request{frames: frames, route: route, header: parts[0], kind: header.Kind, StoreHistory: true, StopOnError: true}
	return r, json.Unmarshal(parts[3], r)
}

func (c *codec) encode(route [][]byte, parent *request, kind string, content object) ([][]byte, error) {
	header, _ := json.Marshal(map[string]string{ // strings always encode
		"msg_id": rand.Text(), "session": c.session, "username": "permlab", "msg_type": kind,
		"date": time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), "version": protocolVersion,
	})
	body, err := json.Marshal(content)
	parts := [][]byte{header, parent.header, []byte("{}"), body}
	return slices.Concat(route, [][]byte{[]byte(delimiter), c.sign(parts)}, parts), err
}
