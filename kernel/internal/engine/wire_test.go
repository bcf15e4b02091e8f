package engine

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestOnlyFreshSignedMessagesAreRead(t *testing.T) {
	c := &codec{key: []byte("key")}
	frames, err := c.encode([][]byte{[]byte("client")}, &request{header: []byte("{}")}, "execute_request", object{"code": "1"})
	if err != nil {
		t.Fatal(err)
	}
	for i := 1; i < len(frames); i++ {
		changed := slices.Clone(frames)
		changed[i] = append([]byte(" "), frames[i]...)
		if _, err := c.decode(changed); err == nil {
			t.Errorf("a change to frame %d passed", i)
		}
		if _, err := c.decode(frames[:i]); err == nil {
			t.Errorf("only %d frames passed", i)
		}
	}
	if r, err := c.decode(frames); err != nil || r.Code != "1" || r.kind != "execute_request" {
		t.Errorf("got %+v, %v", r, err)
	}
	if _, err := c.decode(frames); err == nil {
		t.Error("a message was read twice")
	}
}

func TestAnEmptyKeyIsRefused(t *testing.T) {
	file := filepath.Join(t.TempDir(), "connection.json")
	if err := os.WriteFile(file, []byte(`{"key": "", "signature_scheme": "hmac-sha256", "ip": "127.0.0.1"}`), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := Serve(file, Config{}); err == nil || !strings.Contains(err.Error(), "signed") {
		t.Errorf("got %v", err)
	}
}
