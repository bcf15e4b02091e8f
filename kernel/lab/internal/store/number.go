package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"unsafe"
)

// A Float is a number in JSON, or one of the strings "Infinity", "-Infinity" and "NaN".
type Float float64

// MarshalJSON implements json.Marshaler.
func (f Float) MarshalJSON() ([]byte, error) { return appendFloat(nil, float64(f), 64), nil }

// UnmarshalJSON implements json.Unmarshaler.
func (f *Float) UnmarshalJSON(text []byte) error {
	x, err := parseFloat(text, 64)
	*f = Float(x)
	return err
}

func appendFloat(dst []byte, x float64, bits int) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return append(dst, `"NaN"`...)
	case math.IsInf(x, 1):
		return append(dst, `"Infinity"`...)
	case math.IsInf(x, -1):
		return append(dst, `"-Infinity"`...)
	case size != 0 && (size < 1e-6 || size >= 1e21):
		return strconv.AppendFloat(dst, x, 'e', -1, bits)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, bits)
}

func parseFloat(text []byte, bits int) (float64, error) {
	if text = bytes.TrimSpace(text); len(text) > 1 && text[0] == '"' {
		text = text[1 : len(text)-1]
	}
	return strconv.ParseFloat(string(text), bits)
}

// Numbers is a JSON array that is written like Floats. Reading it needs no
// reflection, which is most of the time that a large store takes to open.
type Numbers[T int | int64 | float32 | float64] []T

func (Numbers[T]) isFloat() bool { return T(1)/2 != 0 }

// MarshalJSON implements json.Marshaler.
func (n Numbers[T]) MarshalJSON() ([]byte, error) {
	if n == nil {
		return json.Marshal(nil)
	}
	text := []byte{'['}
	for i, x := range n {
		if i > 0 {
			text = append(text, ',')
		}
		if n.isFloat() {
			text = appendFloat(text, float64(x), 8*int(unsafe.Sizeof(x)))
		} else {
			text = strconv.AppendInt(text, int64(x), 10)
		}
	}
	return append(text, ']'), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Numbers[T]) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	if text[0] != '[' {
		return fmt.Errorf("%.20s is not a list of numbers", text)
	}
	text = bytes.TrimSpace(text[1 : len(text)-1])
	*n = make(Numbers[T], 0, bytes.Count(text, []byte{','})+1)
	if len(text) == 0 {
		return nil
	}
	for word := range bytes.SplitSeq(text, []byte{','}) {
		x, err := n.parse(word)
		if err != nil {
			return err
		}
		*n = append(*n, x)
	}
	return nil
}

func (n Numbers[T]) parse(word []byte) (x T, err error) {
	bits := 8 * int(unsafe.Sizeof(x))
	if n.isFloat() {
		f, err := parseFloat(word, bits)
		return T(f), err
	}
	whole, err := strconv.ParseInt(string(bytes.TrimSpace(word)), 10, bits)
	return T(whole), err
}
