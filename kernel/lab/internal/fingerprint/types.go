package fingerprint

import (
	"debug/dwarf"
	"fmt"
	"go/token"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"
	"unsafe"
)

var (
	basicTypes = map[reflect.Kind]reflect.Type{}
	// specialTypes holds those that the walker knows by more than their layout.
	specialTypes = map[string]reflect.Type{}
)

func init() {
	for _, x := range []any{
		false, "", 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0), uint64(0),
		uintptr(0), float32(0), float64(0), complex64(0), complex128(0), unsafe.Pointer(nil), (chan int)(nil),
	} {
		basicTypes[reflect.TypeOf(x).Kind()] = reflect.TypeOf(x)
	}
	for _, pointer := range []any{
		new(unsafe.Pointer), new(sync.Mutex), new(sync.RWMutex), new(sync.WaitGroup), new(sync.Pool), new(sync.Map),
		new(os.File), new(time.Time), new(time.Location),
	} {
		t := reflect.TypeOf(pointer).Elem()
		specialTypes[t.String()] = t
	}
}

// underlying follows type definitions to the entry that describes the type.
func (b *image) underlying(at dwarf.Offset) *dwarf.Entry {
	for {
		e, _ := b.entry(at)
		if e.Tag != dwarf.TagTypedef || e.Val(attrKind) != nil {
			return e
		}
		at = e.Val(dwarf.AttrType).(dwarf.Offset)
	}
}

func (b *image) typeOf(variable *dwarf.Entry) (t reflect.Type, name string) {
	at := variable.Val(dwarf.AttrType).(dwarf.Offset)
	return b.reflectType(at), nameOf(b.underlying(at))
}

func (b *image) typeNamed(name string) (reflect.Type, bool) {
	if at, ok := b.typeNames[name]; ok {
		return b.reflectType(at), true
	}
	if at, ok := b.typeNames[strings.TrimPrefix(name, "*")]; ok {
		return reflect.PointerTo(b.reflectType(at)), true
	}
	return nil, false
}

// reflectType returns the runtime's type, or one with the same layout if the
// linker dropped that. It is nil while the type is being built.
func (b *image) reflectType(at dwarf.Offset) reflect.Type {
	e := b.underlying(at)
	t, ok := b.types[e.Offset]
	if ok {
		return t
	}
	if place, _ := e.Val(attrRuntimeType).(uint64); place != 0 {
		// An interface is a pointer to a type and a pointer to data.
		var x any = anchor
		header := (*[2]unsafe.Pointer)(unsafe.Pointer(&x))
		header[0] = unsafe.Add(header[0], int64(place-b.anchorType))
		t = reflect.TypeOf(x)
	} else {
		b.types[e.Offset] = nil
		if t = b.rebuild(e); t == nil {
			delete(b.types, e.Offset)
			return nil
		}
	}
	b.types[e.Offset] = t
	return t
}

func (b *image) rebuild(e *dwarf.Entry) reflect.Type {
	// part returns the type that an attribute names; where a type contains
	// itself, a stand-in that the walker accepts only if it is nil or empty.
	part := func(e *dwarf.Entry, attr dwarf.Attr) reflect.Type {
		if at, ok := e.Val(attr).(dwarf.Offset); ok {
			if t := b.reflectType(at); t != nil {
				return t
			}
		}
		return reflect.TypeFor[opaque]()
	}
	if t, ok := specialTypes[nameOf(e)]; ok {
		return t
	}
	if strings.HasPrefix(nameOf(e), "sync/atomic.Pointer[") {
		return part(b.descendants(e.Offset)[0], dwarf.AttrType).Elem() // its first field is a [0]*T
	}
	kind, _ := e.Val(attrKind).(int64)
	switch kind := reflect.Kind(kind); {
	case e.Tag == dwarf.TagPointerType:
		return reflect.PointerTo(part(e, dwarf.AttrType))
	case kind == reflect.Slice:
		return reflect.SliceOf(part(e, attrElem))
	case kind == reflect.Map:
		return reflect.MapOf(part(e, attrKey), part(e, attrElem))
	case kind == reflect.Array:
		return reflect.ArrayOf(int(b.descendants(e.Offset)[0].Val(dwarf.AttrCount).(int64)), part(e, dwarf.AttrType))
	case kind == reflect.Func:
		return reflect.FuncOf(slices.Repeat([]reflect.Type{basicTypes[reflect.Int]}, b.arity(e)), nil, false)
	case kind == reflect.Interface:
		if strings.HasSuffix(nameOf(b.underlying(e.Val(dwarf.AttrType).(dwarf.Offset))), "eface") {
			return reflect.TypeFor[any]()
		}
		return reflect.TypeFor[fmt.Stringer]()
	case kind == reflect.Struct:
		var fields []reflect.StructField
		for i, member := range b.descendants(e.Offset) {
			f := reflect.StructField{Name: nameOf(member), Type: part(member, dwarf.AttrType)}
			if f.Name == "_" {
				f.Name = fmt.Sprint("_", i)
			}
			if !token.IsExported(f.Name) {
				f.PkgPath = "main"
			}
			fields = append(fields, f)
		}
		t := reflect.StructOf(fields)
		if int64(t.Size()) != e.Val(dwarf.AttrByteSize).(int64) {
			panic("the layout of " + nameOf(e) + " is unknown")
		}
		return t
	default:
		return basicTypes[kind]
	}
}

// opaque stands for data whose type is not known.
type opaque struct{ _ byte }

func (b *image) arity(function *dwarf.Entry) (n int) {
	for _, e := range b.descendants(function.Offset) {
		if e.Tag == dwarf.TagFormalParameter {
			n++
		}
	}
	return n
}
