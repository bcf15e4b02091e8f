// Package text is the one reader of numbers and tables. It reads files as people
// save them: in any common encoding, with any line ends and separators, decimal
// commas, blank rows, comments and titles. Where a file can be read in two ways
// it returns an error that names the file, the line and the cause.
//
// File.Lines serves the benchmark formats, in which only the sequence of the
// numbers matters. File.Grid and File.Table serve tables, in which cells have
// columns and may be quoted or empty.
package text

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	// MaxBytes is the size of the largest file that is read.
	MaxBytes = 256 << 20
	// MaxCells is the most cells in a table.
	MaxCells = 1 << 25
	// These bound the memory that a file of tiny lines or cells takes.
	maxLines   = 1 << 23
	maxColumns = 1 << 16
)

// An Error is a fault in a file.
type Error struct {
	File  string
	Line  int // from 1; 0 if the fault is not on one line
	Cause error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Cause)
	}
	return fmt.Sprintf("%s, line %d: %v", e.File, e.Line, e.Cause)
}

func (e *Error) Unwrap() error { return e.Cause }

// A File is decoded text. It is not safe for concurrent use.
type File struct {
	// Name is the path, or whatever else names the file in errors.
	Name string
	// Legacy is true if the file is not Unicode and was taken as Windows-1252.
	// Numbers are unaffected, but names may be in another code page.
	Legacy bool

	text string // UTF-8, with lines that end in "\n"
	// Reader makes a File an io.Reader, which Read takes without decoding again.
	io.Reader

	delimiter byte  // 0 if it has to be detected
	origins   []int // of a Part

	lines    []Line
	linesErr error
	grid     *Grid
	gridErr  error
}

// Errorf returns an *Error at a line of f, or at none if line is 0.
func (f *File) Errorf(line int, format string, a ...any) error {
	return &Error{f.Name, f.Origin(line), fmt.Errorf(format, a...)}
}

// Origin returns the number by which the user knows a line of f.
func (f *File) Origin(line int) int {
	if line >= 1 && line <= len(f.origins) {
		return f.origins[line-1]
	}
	return line
}

// Text returns the whole file.
func (f *File) Text() string { return f.text }

// Head returns the start of the file, up to so many lines and bytes. It ends within
// a line only if the first is too long.
func (f *File) Head(lines, bytes int) *File {
	text, end := f.text[:min(len(f.text), bytes)], 0
	for range lines {
		length := strings.IndexByte(text[end:], '\n') + 1
		if length == 0 {
			break
		}
		end += length
	}
	if end > 0 {
		text = text[:end]
	}
	return &File{Name: f.Name, text: text, delimiter: f.delimiter, origins: f.origins}
}

// Open reads a file from disk.
func Open(path string) (*File, error) {
	r, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return Read(r)
}

// Read reads r to its end. The file is named by r's Name method, if it has one.
func Read(r io.Reader) (*File, error) {
	name, size := "input", int64(0)
	switch r := r.(type) {
	case nil:
		return nil, errors.New("there is no input to read")
	case *File:
		return r, nil
	case *os.File:
		if r == nil {
			return nil, errors.New("there is no input to read")
		}
		name = r.Name()
		if info, err := r.Stat(); err == nil {
			size = info.Size()
		}
	case interface{ Name() string }:
		name = r.Name()
	}
	data, err := readAll(r, size)
	if err != nil {
		return nil, &Error{name, 0, err}
	}
	return decodeString(name, data)
}

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)

// ErrWorkbook is the cause of the error for a workbook or another archive.
var ErrWorkbook = errors.New("this is a workbook or an archive, not text; save the sheet as CSV, or unpack it")

// readAll allocates only once if the size is right.
func readAll(r io.Reader, size int64) (string, error) {
	if size > MaxBytes {
		return "", errTooLarge
	}
	var data strings.Builder
	data.Grow(int(size))
	_, err := io.Copy(&data, io.LimitReader(r, MaxBytes+1))
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return "", pathErr.Err
	}
	if data.Len() > MaxBytes {
		return "", errTooLarge
	}
	return data.String(), err
}

// gunzip measures what it unpacks before it keeps any, since a small file may unpack to any size.
func gunzip(packed string) (string, error) {
	r, err := gzip.NewReader(strings.NewReader(packed))
	if err != nil {
		return "", err
	}
	size, err := io.Copy(io.Discard, io.LimitReader(r, MaxBytes+1))
	if err == nil {
		err = r.Reset(strings.NewReader(packed))
	}
	if err != nil {
		return "", err
	}
	return readAll(r, size)
}

// Decode makes a file of bytes, which may be compressed with gzip.
func Decode(name string, data []byte) (*File, error) { return decodeString(name, string(data)) }

func decodeString(name, data string) (f *File, err error) {
	f = &File{Name: name}
	if strings.HasPrefix(data, "\x1f\x8b") {
		if data, err = gunzip(data); err != nil {
			return nil, f.Errorf(0, "cannot unpack it: %w", err)
		}
	}
	if strings.HasPrefix(data, "PK\x03\x04") || strings.HasPrefix(data, "\xd0\xcf\x11\xe0") {
		return nil, f.Errorf(0, "%w", ErrWorkbook)
	}
	if e := detectEncoding(data); e != nil {
		f.Legacy = e == charmap.Windows1252
		var decoded strings.Builder
		decoded.Grow(len(data) + len(data)/16)
		if _, err := io.Copy(&decoded, e.NewDecoder().Reader(strings.NewReader(data))); err != nil {
			return nil, f.Errorf(0, "cannot decode it: %w", err)
		}
		data = decoded.String()
	}
	if max(strings.Count(data, "\n"), strings.Count(data, "\r")/2) > maxLines { // before clean copies it
		return nil, f.Errorf(0, "%w", errTooLong)
	}
	f.text = clean(data)
	if strings.Contains(f.text, "\x00") {
		return nil, f.Errorf(0, "this is not a text file")
	}
	if strings.Count(f.text, "\n") > maxLines {
		return nil, f.Errorf(0, "%w", errTooLong)
	}
	f.Reader = strings.NewReader(f.text)
	return f, nil
}

var errTooLong = fmt.Errorf("the file has more than the limit of %d lines", maxLines)

// clean unifies line ends and drops invisible marks, which joined files have in the
// middle too. It copies the text only for what it finds.
func clean(text string) string {
	text = strings.TrimPrefix(text, "\ufeff")
	for _, end := range []string{"\r\r\n", "\r\n", "\r", "\u0085", "\u2028", "\u2029"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	for _, mark := range []string{"\ufeff", "\u200b"} {
		text = strings.ReplaceAll(text, mark, "")
	}
	return strings.TrimRight(text, "\x00\x1a")
}

// detectEncoding returns nil for UTF-8.
func detectEncoding(data string) encoding.Encoding {
	var zeros [2]int // at even and odd offsets, which betray UTF-16 without a mark
	head := data[:min(len(data), 4096)]
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return strings.HasPrefix(data, mark) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1] > len(head)/8 && zeros[0] < zeros[1]/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeros[0] > len(head)/8 && zeros[1] < zeros[0]/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.ValidString(data):
		return nil
	case starts("\xef\xbb\xbf"):
		return unicode.UTF8
	}
	return charmap.Windows1252
}
