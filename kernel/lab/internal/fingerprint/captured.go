package fingerprint

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"unsafe"
)

// captured hashes a closure's variables. Its debug information has their places
// and types, but leaves out those that never reach a register. If they are
// numbers, they are hashed as plain memory, whose extent and freedom from pointers
// the runtime vouches for. If they are structs, their types are among the declared.
func (w *walker) captured(closure unsafe.Pointer, f *function, code literal) error {
	object, err := layoutOf(closure)
	if err != nil {
		return err
	}
	if object.size == 0 && len(f.captures) > 0 {
		return errors.New("the variables of a closure cannot be found")
	}
	described := f.captures
	missing := slices.DeleteFunc(slices.Clone(code.free), func(name string) bool {
		return slices.ContainsFunc(described, func(c capture) bool { return strings.TrimPrefix(c.name, "&") == name })
	})
	declared := f.binary.declared(code, missing)
	if code.digest != "" {
		object.size -= object.slack(described, missing, declared)
	}
	plain := wordSize // where the memory without a description began
	for at := wordSize; at < object.size; {
		var c capture
		isDescribed := len(described) > 0 && described[0].offset == at
		if isDescribed {
			c, described = described[0], described[1:]
		}
		end := object.size
		if len(described) > 0 {
			end = described[0].offset
		}
		switch p := unsafe.Add(closure, at); {
		case isDescribed:
			if strings.HasPrefix(c.name, "&") && object.holdsCopy(c.t.Elem(), at, end-at) {
				c.t = c.t.Elem()
			}
			if c.t.Size() > end-at || !object.matches(c.t, at) {
				return fmt.Errorf("the captured variable %s cannot be read", strings.TrimPrefix(c.name, "&"))
			}
		case !object.pointers[at]:
			w.number(uint64(*(*byte)(p)))
			at++
			continue
		default:
			var ok bool
			if c, ok = object.owner(declared, plain, at, end); ok {
				break
			}
			// Generic code captures a table of its type arguments.
			if target := *(*unsafe.Pointer)(p); target != nil && (!strings.Contains(f.name, "[") || !f.binary.isStatic(target)) {
				return errors.New("a variable that its closure captures cannot be read; make it a global or a struct's field")
			}
			at += wordSize
			continue
		}
		if c.name != ".dict" {
			w.typesIn(c.typeName)
			w.walk(reflect.NewAt(c.t, unsafe.Add(closure, c.offset)).Elem())
		}
		at = c.offset + c.t.Size()
		plain = at
	}
	return nil
}

// owner returns the variable whose first pointer is at an offset, and which lies
// between start and end, if just one of the candidates' types fits.
func (l layout) owner(candidates []capture, start, offset, end uintptr) (owner capture, ok bool) {
	for _, c := range candidates {
		pointers := map[uintptr]bool{}
		if markPointers(c.t, 0, pointers); len(pointers) == 0 || fitsRegisters(c.t) {
			continue
		}
		first := slices.Min(slices.Collect(maps.Keys(pointers)))
		if c.offset = offset - first; first > offset-start || c.offset+c.t.Size() > end || !l.matches(c.t, c.offset) {
			continue
		}
		if ok && owner.typeName != c.typeName {
			return owner, false
		}
		owner, ok = c, true
	}
	return owner, ok
}

// slack returns the size of the object's last word if the variables cannot reach
// it. The allocator rounds sizes up, and leaves old data in what it adds.
func (l layout) slack(described []capture, missing []string, declared []capture) uintptr {
	words := func(size uintptr) uintptr { return (size + wordSize - 1) / wordSize }
	most := uintptr(1) // the most words that the closure can have
	for _, c := range described {
		t := c.t
		if strings.HasPrefix(c.name, "&") && l.holdsCopy(t.Elem(), c.offset, l.size-c.offset) {
			t = t.Elem()
		}
		// A closure that is inlined here brings variables of its own.
		if most += words(t.Size()); t.Kind() == reflect.Func && len(missing) > 0 {
			return 0
		}
	}
	for _, name := range missing {
		size := uintptr(0)
		for _, c := range declared {
			if c.name == name {
				size = max(size, c.t.Size(), 1)
			}
		}
		if most += words(size); size == 0 {
			return 0
		}
	}
	if n := len(described); most*wordSize >= l.size || n > 0 && described[n-1].offset+described[n-1].t.Size() > l.size-wordSize {
		return 0
	}
	return wordSize
}
