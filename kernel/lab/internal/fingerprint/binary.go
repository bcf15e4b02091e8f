package fingerprint

import (
	"cmp"
	"debug/dwarf"
	"debug/elf"
	"debug/macho"
	"encoding/binary"
	"errors"
	"os"
	"path"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unsafe"
)

// The Go toolchain's own DWARF attributes.
const (
	attrKind          dwarf.Attr = 0x2900
	attrKey           dwarf.Attr = 0x2901
	attrElem          dwarf.Attr = 0x2902
	attrRuntimeType   dwarf.Attr = 0x2904
	attrClosureOffset dwarf.Attr = 0x2907
)

// An image is the debug information of the running program.
type image struct {
	data       *dwarf.Data
	start, end uint64  // the addresses that the file gives to its content
	slide      uintptr // what loading added to them
	variables  map[string]*dwarf.Entry
	functions  map[uint64]dwarf.Offset
	byLine     map[int][]dwarf.Offset // functions by the line on which they start
	typeNames  map[string]dwarf.Offset
	types      map[dwarf.Offset]reflect.Type
	anchorType uint64 // the place of anchor's type among the runtime's types
}

// anchor is a variable whose address and type are known both ways.
var anchor struct{ anchored *int }

var self = sync.OnceValues(func() (*image, error) {
	b := &image{
		variables: map[string]*dwarf.Entry{}, functions: map[uint64]dwarf.Offset{}, byLine: map[int][]dwarf.Offset{},
		typeNames: map[string]dwarf.Offset{}, types: map[dwarf.Offset]reflect.Type{},
	}
	if b.open() != nil || b.index() != nil || !b.calibrate() {
		return nil, errors.New("the program was built without debug information that permlab can read")
	}
	return b, nil
})

func (b *image) open() error {
	name, err := Executable()
	if err != nil {
		return err
	}
	b.start = 1<<64 - 1
	cover := func(address, size uint64) {
		if address != 0 {
			b.start, b.end = min(b.start, address), max(b.end, address+size)
		}
	}
	if f, err := macho.Open(name); err == nil {
		defer f.Close()
		for _, s := range f.Sections {
			if s.Seg != "__DWARF" {
				cover(s.Addr, s.Size)
			}
		}
		b.data, err = f.DWARF()
		return err
	}
	f, err := elf.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	for _, s := range f.Sections {
		cover(s.Addr, s.Size)
	}
	b.data, err = f.DWARF()
	return err
}

// Executable returns a path to the running program, which on Linux stays right
// even if the file is replaced.
func Executable() (string, error) {
	if runtime.GOOS == "linux" {
		return "/proc/self/exe", nil
	}
	return os.Executable()
}

func (b *image) index() error {
	for r := b.data.Reader(); ; {
		e, err := r.Next()
		if e == nil {
			return err
		}
		switch e.Tag {
		case dwarf.TagCompileUnit:
			continue
		case dwarf.TagVariable:
			b.variables[nameOf(e)] = e
		case dwarf.TagSubprogram:
			if pc, ok := e.Val(dwarf.AttrLowpc).(uint64); ok {
				b.functions[pc] = e.Offset
			}
			if line, ok := e.Val(dwarf.AttrDeclLine).(int64); ok {
				b.byLine[int(line)] = append(b.byLine[int(line)], e.Offset)
			}
		case dwarf.TagConstant:
		default:
			b.typeNames[nameOf(e)] = e.Offset
		}
		r.SkipChildren()
	}
}

// calibrate finds where the program was loaded, and checks that the compiler
// still keeps a constant that a closure captures in the closure.
func (b *image) calibrate() bool {
	e := b.variables[reflect.TypeFor[image]().PkgPath()+".anchor"]
	if e == nil {
		return false
	}
	b.slide = uintptr(unsafe.Pointer(&anchor)) - uintptr(addressOf(e))
	b.anchorType, _ = b.underlying(e.Val(dwarf.AttrType).(dwarf.Offset)).Val(attrRuntimeType).(uint64)
	sample := sampleClosure()
	f, ok := b.function(reflect.ValueOf(sample).Pointer())
	return b.anchorType != 0 && ok && len(f.captures) == 1 && f.captures[0].offset == wordSize &&
		f.captures[0].t == reflect.TypeFor[int]()
}

//go:noinline
func sampleClosure() func() int {
	captured := 7
	return func() int { return captured }
}

func nameOf(e *dwarf.Entry) string {
	name, _ := e.Val(dwarf.AttrName).(string)
	return name
}

func addressOf(variable *dwarf.Entry) uint64 {
	location, _ := variable.Val(dwarf.AttrLocation).([]byte)
	var address [8]byte
	copy(address[:], location[1:]) // after the operator DW_OP_addr
	return binary.LittleEndian.Uint64(address[:])
}

// entry returns an entry and a reader that stands at its first child.
func (b *image) entry(at dwarf.Offset) (*dwarf.Entry, *dwarf.Reader) {
	r := b.data.Reader()
	r.Seek(at)
	e, err := r.Next()
	if err != nil {
		panic(err)
	}
	return e, r
}

// descendants returns every entry below the one at an offset.
func (b *image) descendants(at dwarf.Offset) (all []*dwarf.Entry) {
	e, r := b.entry(at)
	for depth := 1; e.Children && depth > 0; {
		child, err := r.Next()
		switch {
		case err != nil:
			panic(err)
		case child.Tag == 0:
			depth--
			continue
		case child.Children:
			depth++
		}
		all = append(all, child)
	}
	return all
}

func (b *image) isStatic(p unsafe.Pointer) bool {
	address := uint64(uintptr(p) - b.slide)
	return b.start <= address && address < b.end
}

func (b *image) global(sym symbol) (v reflect.Value, typeName string, ok bool) {
	dir, last := path.Split(sym.pkg)
	e := b.variables[dir+strings.ReplaceAll(last, ".", "%2e")+"."+sym.name]
	if e == nil {
		return v, "", false
	}
	base := unsafe.Pointer(&anchor)
	address := unsafe.Add(base, uintptr(addressOf(e))+b.slide-uintptr(base))
	t, typeName := b.typeOf(e)
	return reflect.NewAt(t, address).Elem(), typeName, true
}

type function struct {
	binary   *image
	name     string
	line     int
	captures []capture // by offset
}

type capture struct {
	name, typeName string
	offset         uintptr
	t              reflect.Type
}

func (b *image) function(pc uintptr) (*function, bool) {
	at, ok := b.functions[uint64(pc-b.slide)]
	if !ok {
		return nil, false
	}
	e, _ := b.entry(at)
	if origin, ok := e.Val(dwarf.AttrAbstractOrigin).(dwarf.Offset); ok {
		e, _ = b.entry(origin)
	}
	line, _ := e.Val(dwarf.AttrDeclLine).(int64)
	f := &function{binary: b, name: nameOf(e), line: int(line)}
	for _, v := range b.descendants(at) {
		if offset, ok := v.Val(attrClosureOffset).(int64); ok {
			t, typeName := b.typeOf(v)
			f.captures = append(f.captures, capture{nameOf(v), typeName, uintptr(offset), t})
		}
	}
	slices.SortStableFunc(f.captures, func(a, b capture) int { return cmp.Compare(a.offset, b.offset) })
	f.captures = slices.CompactFunc(f.captures, func(a, b capture) bool { return a.offset == b.offset })
	return f, true
}

// declared returns variables of the functions around a literal, as those describe them.
func (b *image) declared(l literal, names []string) (found []capture) {
	for _, line := range l.outerLines {
		for _, at := range b.byLine[line] {
			if e, _ := b.entry(at); !strings.HasPrefix(strings.ReplaceAll(nameOf(e), "%2e", "."), l.pkg+".") {
				continue
			}
			for _, v := range b.descendants(at) {
				if slices.Contains(names, nameOf(v)) {
					t, typeName := b.typeOf(v)
					found = append(found, capture{name: nameOf(v), typeName: typeName, t: t})
				}
			}
		}
	}
	return found
}
