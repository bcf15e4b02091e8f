// Package text is the one reader of numbers and tables. It reads files as people
// save them: in any common encoding, with any line ends and separators, decimal
// commas, blank rows, comments and titles. Where a file can be read in two ways
// it returns an error that names the file, the line and the cause.
//
// File.Lines serves the benchmark formats, in which only the sequence of the
// numbers matters. File.Rows and File.Table serve tables, in which cells have
// columns and may be quoted or empty.
package text

import (
	"bytes"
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
	// These bound the memory that a file of tiny lines or cells takes.
	maxLines   = 1 << 23
	maxCells   = 1 << 25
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

	lines    []Line
	linesErr error
	rows     []Row
	notation Notation
	rowsErr  error
}

// Errorf returns an *Error at a line of f, or at none if line is 0.
func (f *File) Errorf(line int, format string, a ...any) error {
	return &Error{f.Name, line, fmt.Errorf(format, a...)}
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
	name := "input"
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
		if info, err := r.Stat(); err == nil && info.Size() > MaxBytes {
			return nil, &Error{name, 0, errTooLarge}
		}
	case interface{ Name() string }:
		name = r.Name()
	}
	data, err := readAll(r)
	if err != nil {
		return nil, &Error{name, 0, err}
	}
	return Decode(name, data)
}

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxBytes>>20)

func readAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return nil, pathErr.Err
	}
	if len(data) > MaxBytes {
		return nil, errTooLarge
	}
	return data, err
}

// Decode makes a file of bytes, which may be compressed with gzip.
func Decode(name string, data []byte) (*File, error) {
	f := &File{Name: name}
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		r, err := gzip.NewReader(bytes.NewReader(data))
		if err == nil {
			data, err = readAll(r)
		}
		if err != nil {
			return nil, f.Errorf(0, "cannot unpack it: %w", err)
		}
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, f.Errorf(0, "this is a workbook or an archive, not text; save the sheet as CSV, or unpack it")
	}
	if e := detectEncoding(data); e != nil {
		f.Legacy = e == charmap.Windows1252
		var err error
		if data, err = e.NewDecoder().Bytes(data); err != nil {
			return nil, f.Errorf(0, "cannot decode it: %w", err)
		}
	}
	f.text = strings.TrimRight(cleaner.Replace(string(data)), "\x00\x1a")
	if strings.Contains(f.text, "\x00") {
		return nil, f.Errorf(0, "this is not a text file")
	}
	if strings.Count(f.text, "\n") > maxLines {
		return nil, f.Errorf(0, "the file has more than the limit of %d lines", maxLines)
	}
	f.Reader = strings.NewReader(f.text)
	return f, nil
}

// cleaner unifies line ends and drops invisible marks, which joined files have in the middle too.
var cleaner = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n", "\ufeff", "", "\u200b", "")

// detectEncoding returns nil for UTF-8.
func detectEncoding(data []byte) encoding.Encoding {
	var zeros [2]int // at even and odd offsets, which betray UTF-16 without a mark
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1] > len(head)/8 && zeros[0] < zeros[1]/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeros[0] > len(head)/8 && zeros[1] < zeros[0]/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return nil
	case starts("\xef\xbb\xbf"):
		return unicode.UTF8
	}
	return charmap.Windows1252
}
