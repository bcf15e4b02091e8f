package fingerprint

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"reflect"
	"runtime/debug"
	"unsafe"
)

const wordSize = unsafe.Sizeof(uintptr(0))

// A layout is the size of an object on the heap and the offsets of its pointers.
// The size is zero for a closure that is not there, because it captures nothing.
type layout struct {
	size     uintptr
	pointers map[uintptr]bool
}

var layouts = map[uintptr]layout{} // by the address of the closure's code

// layoutOf returns a closure's layout. A heap dump is the runtime's one public
// account of it.
func layoutOf(closure unsafe.Pointer) (layout, error) {
	pc := *(*uintptr)(closure)
	if l, ok := layouts[pc]; ok {
		return l, nil
	}
	if b, err := self(); err != nil || b.isStatic(closure) {
		return layout{}, err
	}
	f, err := os.CreateTemp("", "permlab-heap-")
	if err != nil {
		return layout{}, err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	debug.WriteHeapDump(f.Fd())
	l, err := findObject(bufio.NewReaderSize(io.NewSectionReader(f, 0, 1<<62), 1<<16), uint64(uintptr(closure)))
	if err != nil {
		return layout{}, fmt.Errorf("the variables of a closure cannot be found (%w)", err)
	}
	layouts[pc] = l
	return l, nil
}

// findObject reads a dump, whose format is at https://go.dev/wiki/heapdump15-through-heapdump17,
// as far as the object at an address.
func findObject(r *bufio.Reader, address uint64) (layout, error) {
	header, err := r.ReadString('\n')
	if header != "go1.7 heap dump\n" {
		return layout{}, fmt.Errorf("the heap dump starts with %.20q", header)
	}
	number := func() (x uint64) {
		if err == nil {
			x, err = binary.ReadUvarint(r)
		}
		return x
	}
	skipBytes := func() uint64 {
		n := number()
		if err == nil {
			_, err = r.Discard(int(n))
		}
		return n
	}
	// The records that precede the objects: n is a number, s a string.
	others := map[uint64]string{3: "nnsn", 6: "nnnnssn", 8: "nn"}
	for err == nil {
		tag := number()
		if fields, ok := others[tag]; ok {
			for _, kind := range fields {
				if kind == 's' {
					skipBytes()
				} else {
					number()
				}
			}
			continue
		}
		if tag != 1 {
			break
		}
		found := number() == address
		l := layout{size: uintptr(skipBytes())}
		if found {
			l.pointers = map[uintptr]bool{}
		}
		for number() != 0 {
			if offset := number(); found {
				l.pointers[uintptr(offset)] = true
			}
		}
		if found {
			return l, err
		}
	}
	return layout{}, io.ErrUnexpectedEOF
}

// matches reports whether the object has pointers just where a value of type t
// at an offset has them.
func (l layout) matches(t reflect.Type, offset uintptr) bool {
	want := map[uintptr]bool{}
	markPointers(t, offset, want)
	for at := offset; at < offset+t.Size(); at++ {
		if want[at] != l.pointers[at] {
			return false
		}
	}
	return true
}

func markPointers(t reflect.Type, offset uintptr, pointers map[uintptr]bool) {
	switch t.Kind() {
	case reflect.Struct:
		for i := range t.NumField() {
			markPointers(t.Field(i).Type, offset+t.Field(i).Offset, pointers)
		}
	case reflect.Array:
		for i := range t.Len() {
			markPointers(t.Elem(), offset+uintptr(i)*t.Elem().Size(), pointers)
		}
	case reflect.Interface:
		pointers[offset+wordSize] = true
	case reflect.Pointer, reflect.UnsafePointer, reflect.Slice, reflect.String, reflect.Map, reflect.Chan, reflect.Func:
		pointers[offset] = true
	}
}

// holdsCopy settles what the debug information leaves open. It describes as "&x"
// both a variable captured by reference, and one captured by value that is too
// large for registers; the compiler copies at most 128 bytes.
func (l layout) holdsCopy(t reflect.Type, offset, room uintptr) bool {
	return t.Size() <= min(room, 128) && l.matches(t, offset) && (!l.pointers[offset] || !fitsRegisters(t))
}

func fitsRegisters(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return t.Len() <= 1 && fitsRegisters(t.Elem())
	case reflect.Struct:
		for i := range t.NumField() {
			if i >= 4 || !fitsRegisters(t.Field(i).Type) {
				return false
			}
		}
	}
	return t.Size() <= 4*wordSize
}
