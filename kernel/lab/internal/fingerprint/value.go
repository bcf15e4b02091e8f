package fingerprint

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"
	"unsafe"

	"github.com/permlab/permlab/problems"
)

var problemType = reflect.TypeFor[problems.Problem]()

// A walker hashes data. It writes a type's name only where the type can vary,
// in an interface, and never an address or the order of a map.
type walker struct {
	*survey
	hash hash.Hash
	buf  []byte
	seen map[place]int
}

type place struct {
	address unsafe.Pointer
	size    uintptr
	kind    reflect.Kind
}

func (s *survey) newWalker() *walker {
	return &walker{survey: s, hash: sha256.New(), seen: map[place]int{}}
}

func (w *walker) number(x uint64) {
	if w.buf = binary.LittleEndian.AppendUint64(w.buf, x); len(w.buf) >= 4096 {
		w.hash.Write(w.buf)
		w.buf = w.buf[:0]
	}
}

func (w *walker) word(text string) {
	w.buf = append(w.buf, text...)
	w.number(uint64(len(text)))
}

func (w *walker) sum() string {
	w.hash.Write(w.buf)
	return hex.EncodeToString(w.hash.Sum(nil))
}

// again writes a back reference if the walk has been at this place before.
func (w *walker) again(address unsafe.Pointer, size uintptr, kind reflect.Kind) bool {
	if size == 0 {
		return false
	}
	at := place{address, size, kind}
	if n, ok := w.seen[at]; ok {
		w.word(fmt.Sprint("again ", n))
		return true
	}
	w.seen[at] = len(w.seen)
	return false
}

// open returns v in a form whose address and methods may be used, even if it
// came from an unexported field.
func open(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
	}
	c := reflect.New(v.Type()).Elem()
	c.Set(v)
	return c
}

func typeName(t reflect.Type) string {
	switch kind := t.Kind(); {
	case t.Name() != "":
		return t.PkgPath() + "." + t.Name()
	case kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Array:
		return kind.String() + " " + typeName(t.Elem())
	case kind == reflect.Map:
		return "map " + typeName(t.Key()) + " " + typeName(t.Elem())
	}
	return t.String()
}

// dynamic hashes the content of an interface.
func (w *walker) dynamic(v reflect.Value) {
	name := typeName(v.Type())
	w.word(name)
	if t := reflect.Indirect(v); t.Kind() == reflect.Struct && isForeign(t.Type().PkgPath()) {
		// Types in different functions may share a name, and differ in what they embed.
		for f := range t.Type().Fields() {
			w.word(typeName(f.Type))
		}
	}
	if w.first(name) {
		w.typesIn(name)
	}
	w.walk(v)
}

func (w *walker) walk(v reflect.Value) {
	switch v.Kind() {
	case reflect.Bool:
		w.word(fmt.Sprint(v.Bool()))
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		w.number(uint64(v.Int()))
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64, reflect.Uintptr:
		w.number(v.Uint())
	case reflect.Float32, reflect.Float64:
		w.number(math.Float64bits(v.Float()))
	case reflect.Complex64, reflect.Complex128:
		w.word(fmt.Sprint(v.Complex()))
	case reflect.String:
		w.word(v.String())
		w.text(v.String())
	case reflect.Struct:
		w.structure(open(v))
	case reflect.Array:
		w.elements(open(v))
	default:
		if v.IsNil() {
			w.word("nil")
		} else {
			w.word(v.Kind().String())
			w.reference(open(v))
		}
	}
}

func (w *walker) elements(v reflect.Value) {
	w.number(uint64(v.Len()))
	for i := range v.Len() {
		w.walk(v.Index(i))
	}
}

func (w *walker) reference(v reflect.Value) {
	switch v.Kind() {
	case reflect.Interface:
		w.dynamic(v.Elem())
	case reflect.Pointer:
		if !w.again(v.UnsafePointer(), v.Type().Elem().Size(), v.Type().Elem().Kind()) {
			w.walk(v.Elem())
		}
	case reflect.Slice:
		if !w.again(v.UnsafePointer(), uintptr(v.Len())*v.Type().Elem().Size(), reflect.Slice) {
			w.elements(v)
		}
	case reflect.Map:
		if running > 0 {
			w.doubt(errors.New("another run may be writing to its maps"))
		} else if !w.again(v.UnsafePointer(), 1, reflect.Map) {
			var entries []entry
			for k, e := range v.Seq2() {
				entries = append(entries, entry{key: k, value: e})
			}
			w.entries(entries)
		}
	case reflect.Func:
		w.function(v)
	case reflect.Chan:
		w.doubt(errors.New("it uses a channel"))
	default:
		w.doubt(errors.New("it holds a pointer to data of unknown type"))
	}
}

type entry struct {
	key, value reflect.Value
	rank       string
}

func (w *walker) entries(entries []entry) {
	for i, e := range entries {
		k := w.newWalker()
		k.walk(e.key)
		entries[i].rank = k.sum()
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.rank, b.rank) })
	w.number(uint64(len(entries)))
	for _, e := range entries {
		w.walk(e.key)
		w.walk(e.value)
	}
}

// structure hashes the fields that are not zero, by name, so that a type may gain
// settings and keep its stored runs.
func (w *walker) structure(v reflect.Value) {
	t := v.Type()
	if w.special(v) {
		return
	}
	w.methodsOf(t)
	for _, i := range fieldsByName(t) {
		if f := v.Field(i); !f.IsZero() {
			w.word(t.Field(i).Name)
			w.walk(f)
		}
	}
	w.word("end")
}

// methodsOf adds the code of a type and of those that it embeds. A type declared
// in a function has no other trace of the latter.
func (w *walker) methodsOf(t reflect.Type) {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if !w.first(t) {
		return
	}
	if t.Name() != "" {
		w.typesIn(typeName(t))
	}
	for i := 0; t.Kind() == reflect.Struct && i < t.NumField(); i++ {
		if f := t.Field(i); f.Anonymous {
			w.methodsOf(f.Type)
		}
	}
}

var sortedFields = map[reflect.Type][]int{}

func fieldsByName(t reflect.Type) []int {
	order, ok := sortedFields[t]
	if !ok {
		order = problems.Identity(t.NumField())
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(t.Field(i).Name, t.Field(j).Name) })
		sortedFields[t] = order
	}
	return order
}

// special hashes the structs whose fields say too much or too little.
func (w *walker) special(v reflect.Value) bool {
	t := v.Type()
	switch x := v.Addr().Interface().(type) {
	case *sync.Mutex, *sync.RWMutex, *sync.WaitGroup, *sync.Pool:
		return true
	case *opaque:
		w.doubt(errors.New("it holds data of a recursive type that cannot be read"))
		return true
	case *os.File:
		w.word(x.Name())
		w.text(x.Name())
		return true
	case *time.Time:
		w.word(x.Format(time.RFC3339Nano))
		return true
	case *time.Location:
		w.word(x.String())
		return true
	case *sync.Map:
		var entries []entry
		for k, e := range x.Range {
			entries = append(entries, entry{key: reflect.ValueOf(&k).Elem(), value: reflect.ValueOf(&e).Elem()})
		}
		w.entries(entries)
		return true
	}
	if t.PkgPath() == "sync/atomic" && strings.HasPrefix(t.Name(), "Pointer[") {
		w.walk(reflect.NewAt(t.Field(0).Type.Elem(), v.Addr().UnsafePointer()).Elem())
		return true
	}
	if !isLibrary(t.PkgPath()) {
		return false
	}
	switch x := v.Addr().Interface().(type) {
	case problems.Problem:
		if digest := builtIn(x); digest != "" {
			w.word(digest)
			return true
		}
	case interface{ Revision() int }:
		w.word(fmt.Sprint("revision ", x.Revision()))
	}
	return false
}
