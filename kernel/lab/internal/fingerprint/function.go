package fingerprint

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"unsafe"
)

var (
	literalName  = regexp.MustCompile(`\.(func)?\d+$`)
	methodValue  = regexp.MustCompile(`^(.*)\.\((\*)(.*)\)\.[^.]+-fm$|^(.*)\.[^.]+-fm$`)
	functionName = regexp.MustCompile(`^((?:[^[]*/)?[^.]*)\.(?:\(\*)?([\pL\pN_]+)`)
)

// function hashes a function's code and the variables that it captured.
func (w *walker) function(v reflect.Value) {
	closure := *(*unsafe.Pointer)(v.Addr().UnsafePointer())
	if w.again(closure, 1, reflect.Func) {
		return
	}
	pc := *(*uintptr)(closure)
	name, file := describe(pc)
	if literalName.MatchString(name) || strings.HasSuffix(name, "-fm") || strings.Contains(name, "[") {
		if err := w.closure(closure, pc, file, v.Type()); err != nil {
			w.doubt(err)
			w.word(fmt.Sprint(closure)) // tells it from the other closures of this process
			doubtedClosures[closure] = true
		}
		return
	}
	w.word(name)
	if m := functionName.FindStringSubmatch(name); m != nil && m[1] != "reflect" && m[2] != "main" && m[2] != "init" {
		w.typesIn(m[1] + "." + m[2])
	} else {
		w.doubt(fmt.Errorf("the code of %s cannot be seen", name))
	}
}

// doubtedClosures keeps closures alive whose address serves as their identity.
var doubtedClosures = map[unsafe.Pointer]bool{}

// describe returns the name and the file of the function that starts at pc. Its
// first instructions may belong to a function that was inlined into it, for which
// the runtime makes a new Func each time.
func describe(pc uintptr) (name, file string) {
	for at := pc; ; at++ {
		f, again := runtime.FuncForPC(at), runtime.FuncForPC(at)
		if f == nil || f.Entry() != pc {
			return "an unknown function", ""
		}
		if f == again {
			file, _ = f.FileLine(at)
			return f.Name(), file
		}
	}
}

func (w *walker) closure(closure unsafe.Pointer, pc uintptr, file string, t reflect.Type) error {
	w.own = true
	if _, err := source(); err != nil && !isTrusted(file) {
		return err
	}
	b, err := self()
	if err != nil {
		return err
	}
	f, ok := b.function(pc)
	if !ok {
		return errors.New("the program does not describe one of its functions")
	}
	var code literal
	switch m := methodValue.FindStringSubmatch(f.name); {
	case m != nil:
		receiver := m[4]
		if receiver == "" {
			receiver = "*" + m[1] + "." + m[3]
		}
		rt, ok := b.typeNamed(receiver)
		if !ok {
			return fmt.Errorf("the receiver of %s cannot be read", strings.TrimSuffix(f.name, "-fm"))
		}
		w.word(f.name)
		w.typesIn(receiver)
		w.walk(reflect.NewAt(rt, unsafe.Add(closure, wordSize)).Elem())
		return nil
	case literalName.MatchString(f.name):
		// A literal's name has a number that depends on the rest of the program.
		if code, err = w.literal(file, f.line, t.NumIn()+t.NumOut()); err != nil {
			return err
		}
		w.word(cmp.Or(code.digest, fmt.Sprint(path.Base(path.Dir(file)), "/", path.Base(file), ":", f.line)))
	default: // an instance of a generic function
		w.word(f.name)
		w.typesIn(f.name)
	}
	return w.captured(closure, f, code)
}
