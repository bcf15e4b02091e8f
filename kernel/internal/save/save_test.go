package save

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFile(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "new", "f"), filepath.Join(dir, "link")
	if err := File(file, []byte("old")); err != nil {
		t.Fatal(err)
	}
	if err := File(filepath.Join(file, "inside"), nil); err == nil || !strings.Contains(err.Error(), "inside") {
		t.Errorf("saving inside a file gave %v", err)
	}
	if err := os.Symlink(file, link); err != nil {
		t.Skip(err)
	}
	if err := File(link, []byte("new")); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(file)
	if entries, _ := os.ReadDir(filepath.Dir(file)); string(data) != "new" || len(entries) != 1 {
		t.Errorf("the link's file holds %q, among %d files", data, len(entries))
	}
}
