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
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"
	"unsafe"

	"github.com/permlab/permlab/kernel/internal/outline"
	"github.com/permlab/permlab/problems"
	"github.com/permlab/permlab/problems/external"
)

var problemType = reflect.TypeFor[problems.Problem]()

// A walker hashes data. It writes a type's name only where the type can vary,
// in an interface, and never an address or the order of a map.
type walker struct {
	*survey
	hash hash.Hash
	buf  []byte
	seen map[place]int
	// spareRead counts the elements that spare has read of an array, by the address of its last.
	spareRead map[unsafe.Pointer]int
}

type place struct {
	address unsafe.Pointer
	size    uintptr
	kind    reflect.Kind
}

func (s *survey) newWalker() *walker {
	return &walker{survey: s, hash: sha256.New(), seen: map[place]int{}, spareRead: map[unsafe.Pointer]int{}}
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
	case kind == reflect.Array:
		return fmt.Sprint("array ", t.Len(), " ", typeName(t.Elem()))
	case kind == reflect.Pointer || kind == reflect.Slice:
		return kind.String() + " " + typeName(t.Elem())
	case kind == reflect.Map:
		return "map " + typeName(t.Key()) + " " + typeName(t.Elem())
	}
	return t.String()
}

// dynamic hashes the content of an interface.
func (w *walker) dynamic(v reflect.Value) {
	w.word(typeName(v.Type()))
	w.follow(v.Type(), "its data")
	w.walk(v)
}

func (w *walker) walk(v reflect.Value) {
	if w.purpose == frameOnly && !isFrame(v.Type()) {
		return
	}
	if len(w.sealed) > 0 && w.sealed[v.Type()] {
		w.opaque = true
		return
	}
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

// isFrame reports whether data of a type is plain, or belongs to the library's problems.
func isFrame(t reflect.Type) bool {
	return t.Kind() != reflect.Func && (t.PkgPath() == "" || strings.HasPrefix(t.PkgPath(), library+"problems"))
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
		if w.own && w.purpose == proof {
			w.spare(v)
		}
	case reflect.Map:
		if w.again(v.UnsafePointer(), 1, reflect.Map) {
			return
		}
		if entries, ok := w.readMap(v); ok {
			w.entries(entries)
		} else {
			w.hidden(errors.New("another run may be writing to its maps"))
		}
	case reflect.Func:
		w.function(v)
	case reflect.Chan:
		w.hidden(errors.New("it holds a channel"))
	default:
		w.hidden(errors.New("it holds a pointer to data of unknown type"))
	}
}

// spare hashes what a slice has beyond its length, which slicing it again can reach.
// Zeros do not count, since how much append reserves is the runtime's choice.
func (w *walker) spare(v reflect.Value) {
	if v.Len() == v.Cap() {
		return
	}
	// Rows that are cut from one array share their end, so each element is read once.
	whole := v.Slice(0, v.Cap())
	end := whole.Index(v.Cap() - 1).Addr().UnsafePointer()
	unread := v.Cap() - w.spareRead[end]
	w.spareRead[end] = max(w.spareRead[end], v.Cap()-v.Len())
	for i := v.Len(); i < unread; i++ {
		if e := whole.Index(i); !e.IsZero() {
			w.number(uint64(i))
			w.walk(e)
		}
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
	for _, i := range fieldsByName(t) {
		if f := v.Field(i); !f.IsZero() {
			w.word(t.Field(i).Name)
			w.walk(f)
		}
	}
	w.word("end")
}

var sortedFields sync.Map // by type

func fieldsByName(t reflect.Type) []int {
	if order, ok := sortedFields.Load(t); ok {
		return order.([]int)
	}
	order := problems.Identity(t.NumField())
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(t.Field(i).Name, t.Field(j).Name) })
	sortedFields.Store(t, order)
	return order
}

// special hashes the structs whose fields say too much or too little.
func (w *walker) special(v reflect.Value) bool {
	t := v.Type()
	switch x := v.Addr().Interface().(type) {
	case *sync.Mutex, *sync.RWMutex, *sync.WaitGroup:
		return true
	case *sync.Pool:
		// A pool may drop its items at any time, and two collections do. Then New is all it has.
		if w.purpose == proof && w.first("pools") {
			runtime.GC()
			runtime.GC()
		}
		w.walk(reflect.ValueOf(&x.New).Elem())
		return true
	case *strings.Builder: // its spare bytes are never cleared
		w.word(x.String())
		return true
	case *external.Program:
		w.program(x)
		return true
	case *time.Time:
		w.word(x.Format(time.RFC3339Nano))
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
		// Its first field is a [0]*T, and takes no room before the pointer.
		w.walk(reflect.NewAt(t.Field(0).Type.Elem(), v.Addr().UnsafePointer()).Elem())
		return true
	}
	if !isLibrary(t.PkgPath()) {
		return false
	}
	switch x := v.Addr().Interface().(type) {
	case problems.Problem:
		return w.builtInProblem(x)
	case interface{ Revision() int }:
		w.word(fmt.Sprint("revision ", x.Revision()))
	}
	return false
}

// program hashes a command, and as a witness the script that it names.
func (w *walker) program(p *external.Program) {
	w.word(fmt.Sprintf("%q %d %q", p.Name, p.Items, p.Argv))
	w.doubt(errors.New("its values come from another program"))
	for _, argument := range p.Argv {
		if info, err := os.Stat(argument); w.purpose == witness && err == nil && info.Mode().IsRegular() && info.Size() < 16<<20 {
			w.parts["file "+argument], _ = hashInput(outline.Input{File: true, Name: argument}) // one that cannot be read has no digest
		}
	}
}

// referencesPart starts the names of the parts that count only if code asks for descriptions.
const referencesPart = "references "

func (w *walker) builtInProblem(p problems.Problem) bool {
	digest := builtIn(p)
	if digest == "" {
		return false
	}
	resolved, _ := problems.Resolve(p) // builtIn has tried it
	info := problems.Describe(p)
	w.word(digest)
	w.word(Names(resolved, info))
	w.parts[referencesPart+Sum(digest, info.References)], w.library = "", true
	return true
}

// builtIn returns p's digest if p is the library's through and through. A user's
// type that passes on the description of a built-in problem is not.
func builtIn(p problems.Problem) string {
	p, err := problems.Resolve(p)
	if err != nil {
		return ""
	}
	v := reflect.Indirect(reflect.ValueOf(p))
	if !v.IsValid() || !isLibrary(v.Type().PkgPath()) {
		return ""
	}
	for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
		if f := v.Type().Field(i); f.IsExported() && f.Type == problemType {
			if inner, _ := v.Field(i).Interface().(problems.Problem); builtIn(inner) == "" {
				return ""
			}
		}
	}
	return problems.Describe(p).Digest
}
