package text

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func decode(t *testing.T, s string) *File {
	t.Helper()
	f, err := Decode("f", []byte(s))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestEncodingsAndLineEnds(t *testing.T) {
	const want = "Müller;1,5\nGaël;2\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			saved, err := e.NewEncoder().String(strings.ReplaceAll(want, "\n", end))
			if err != nil {
				t.Fatal(err)
			}
			var packed bytes.Buffer
			w := gzip.NewWriter(&packed)
			fmt.Fprint(w, saved)
			w.Close()
			for _, data := range []string{saved, packed.String()} {
				if f := decode(t, data); f.text != want || f.Legacy != (e == charmap.Windows1252) {
					t.Errorf("%v, %q: got %q, legacy %v", e, end, f.text, f.Legacy)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{"PK\x03\x04": "workbook", "\x7fELF\x00\x00\x00\x00\x01": "not a text file", "\x1f\x8bx": "unpack"} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
	big, err := os.Create(filepath.Join(t.TempDir(), "big"))
	if err != nil {
		t.Fatal(err)
	}
	defer big.Close()
	if err := big.Truncate(MaxBytes + 1); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(big.Name()); err == nil || !strings.Contains(err.Error(), "256 MB") {
		t.Errorf("a large file gave %v", err)
	}
}

func TestGzipPastTheLimit(t *testing.T) {
	var member bytes.Buffer
	w := gzip.NewWriter(&member)
	fmt.Fprint(w, strings.Repeat("1", 1<<20))
	w.Close()
	if _, err := Decode("f", bytes.Repeat(member.Bytes(), MaxBytes>>20+1)); err == nil || !strings.Contains(err.Error(), "256 MB") {
		t.Errorf("got %v", err)
	}
}

func TestSeconds(t *testing.T) {
	for s, want := range map[string]float64{"1:30": 5400, "26:00:05": 93605, "0:00:01.250": 1.25, "1:5": -1, "1:60": -1, "90": -1, ":30": -1, "1:30:": -1} {
		if got, ok := Seconds(s); ok != (want >= 0) || ok && got != want {
			t.Errorf("%q: got %v, %v", s, got, ok)
		}
	}
}

func TestLines(t *testing.T) {
	for in, want := range map[string]string{
		"1 2\n\n3\t4 # five 6\n":        "[[1 2] [3 4]]",
		"title 1\n1,2,3\n":              "[[] [1 2 3]]",
		"100,200,300\n1,5\n":            "[[100 200 300] [1 5]]",
		"3 95\n3,1,\n2\n":               "[[3 95] [3 1] [2]]",
		"1, 2, 3\n":                     "[[1 2 3]]",
		"1,5 2,25\n3\n":                 "[[1.5 2.25] [3]]",
		"1,5;2;;\n;;;\n1.234;0\n":       "[[1.5 2] [1234 0]]",
		"0,\"9,5\",3\n":                 "[[0 9.5 3]]",
		"\"1\",\"2\"\n":                 "[[1 2]]",
		"\"0,21,3\"\n":                  "[[0 21 3]]",
		"1.234 −2e1 +3\n":               "[[1.234 -20 3]]",
		"1,234.5\t1,000\n":              "[[1234.5 1000]]",
		"1 2x\nNaN\n0x10\n1e999\n1_0\n": "[[] [] [] [] []]",
		"1\n1,234;5\n":                  `f, line 2: "1,234" may have a decimal mark or a thousands`,
		"1.234;5\n":                     `f, line 1: "1.234" may have`,
		" \n;;\n":                       "f: the file is empty",
	} {
		lines, err := decode(t, in).Lines()
		var values [][]float64
		for _, l := range lines {
			values = append(values, l.Values)
		}
		if got := fmt.Sprint(values); err == nil && got != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %s, %v; want %s", in, got, err, want)
		}
	}
}

func TestTable(t *testing.T) {
	for _, in := range []string{
		"name,value\nmy GA,1234.5\nb,2\n",
		"Results, final; v1.2\n\n# note \"\nNAME ; Value ;\nmy GA ; 1.234,5 ;\n;;\nb;2\n",
		"sep=|\nname|value\nmy GA|1 234,5\nb|2",
		"value\tname\n1,234.5\tmy GA\nvalue\tname\n2\tb\n",
		"name   value\n\"my GA\"  1234,5\nb  2\n",
		"name,order,value\n \"my GA\" ,1 0 2,\"1234,5\"\nb,0 1 2,2\n",
		"name,note,value\nmy GA,\"a;\"\"b\"\"\nc\",1234.5\nb,,2e0\n",
	} {
		table, err := decode(t, in).Table("algorithm|name", "value")
		if err != nil {
			t.Errorf("%q: %v", in, err)
			continue
		}
		got := map[string]float64{}
		for _, row := range table.Rows {
			if got[row.Cell(table.Column("name"))], err = table.Float(row, table.Column("value")); err != nil {
				t.Errorf("%q: %v", in, err)
			}
		}
		if !reflect.DeepEqual(got, map[string]float64{"my GA": 1234.5, "b": 2}) {
			t.Errorf("%q: got %v", in, got)
		}
	}
	for in, want := range map[string]string{
		"title\nname,cost\na,1\n":   "f, line 2: the header has no column value",
		"name,value\na,1,5\nb,2\n":  "f, line 2: the row has 3 cells, but the header has 2",
		"name,value,Value\na,1,5\n": `f, line 1: the header has the column "Value" twice`,
		"name,value\na,1\n\"b,2\n":  "f, line 3: a quotation mark is never closed",
	} {
		if _, err := decode(t, in).Table("name", "value"); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", in, err, want)
		}
	}
}

func FuzzFile(f *testing.F) {
	f.Add([]byte("title\nname;value\n\"a\"\"\";1.234,5\n# note\n"))
	f.Add([]byte("\xff\xfe1\x00,\x005\x00 \x002\x00"))
	f.Add([]byte("0.1\n.25\n123456.78901234\n a , ,b,\n"))
	f.Add([]byte(" 007\t12  999999999999999\n1234567890123456 1\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Decode("f", data)
		if err != nil {
			return
		}
		lines, _ := file.Lines()
		for _, l := range lines {
			if l.Text == "" || l.Values == nil && l.Fault() == "" {
				t.Errorf("line %d is blank", l.Number)
			}
			if fast, ok := naturals(nil, l.Text); ok {
				if plain, _ := (Notation{}).numbers(nil, l.Text, false); !reflect.DeepEqual(fast, plain) {
					t.Errorf("%q is %v by the fast path, and %v by the plain one", l.Text, fast, plain)
				}
			}
		}
		for line := range strings.SplitSeq(file.text, "\n") {
			if fast, _, ok := simple(line); ok {
				if plain, _ := parse(line, '.'); fast != plain {
					t.Errorf("%q is %v by the fast path, and %v by the plain one", line, fast, plain)
				}
			}
			if s := (splitter{line, 1, ','}); !strings.Contains(line, `"`) {
				if plain, _ := s.quotedCells(nil); !reflect.DeepEqual(s.plainCells(nil, line), plain) {
					t.Errorf("the fast path does not split %q into %q", line, plain)
				}
			}
		}
		if table, err := file.Table("value"); err == nil {
			for _, row := range table.Rows {
				if v, _ := table.Float(row, table.Column("value")); v != v {
					t.Errorf("line %d gave NaN", row.Line)
				}
			}
		}
	})
}
