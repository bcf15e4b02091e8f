//go:build unix

package lab_test

// A place is where a number lives that some code reads. In its texts, K is the
// number, # is that of the case, and ‹a|b› is an edit that must change nothing.
type place struct {
	name    string
	declare string // in the notebook
	own     string // in the user's own package, mine
	prepare string // statements of main
	holds   string // the type of h, which the reader holds; default: int
	held    string // its value; default: 0
	read    string // an expression that gives the number
	doubt   string // a part of the note, if the run must not be reused
}

// Each case also has the files in#.txt and mine/in#.txt, and the variable IN_#, which hold K.
var places = []place{
	{name: "literal", read: "K"},
	{name: "constant", declare: "const c# = K", read: "c#"},
	{name: "constant of a constant", declare: "const c# = d# + 0\nconst d# = K", read: "c#"},
	{name: "iota", declare: "const (\na# = iota\n«|b#»\nc#\n)", read: "c#"},
	{name: "array length", declare: "type t# [K]byte", read: "len(t#{})"},
	{name: "helper", declare: "func f#() int { ‹|/* a comment */› return g#() ‹}|\n}›\nfunc g#() int { return K }", read: "f#()"},
	{name: "generic helper", declare: "func f#[T any](T) int { return K }", read: `f#("")`},

	{name: "global", declare: "var v# = K", read: "v#"},
	{name: "global set in main", declare: "var v# int", prepare: "v# = K", read: "v#"},
	{name: "global map", declare: `var v# = map[string][]int{"a": nil, "b": {K}, "c": {7}}`, read: `v#["b"][0]`},
	{name: "global from a file", declare: `var v# = number(os.ReadFile(fmt.Sprint("in", #, ".txt")))`, read: "v#"},
	{name: "global function", declare: "var v# = func() int { return K }", read: "v#()"},
	{name: "function in a map", declare: "var v# = map[int]func() int{0: func() int { return K }, 1: func() int { return 0 }}", read: "v#[0]()"},
	{name: "cycle", declare: "type t# struct{ next *t#; k int }\nvar v# = &t#{}", prepare: "v#.next, v#.k = v#, K", read: "v#.next.k"},
	{name: "atomic", declare: "var v# atomic.Pointer[int]", prepare: "v#.Store(new(K))", read: "*v#.Load()"},
	{name: "sync.Map", declare: "var v# sync.Map", prepare: "v#.Store(0, K)", read: "func() int { k, _ := v#.Load(0); return k.(int) }()"},
	{name: "sync.OnceValue", declare: `var v# = sync.OnceValue(func() int { return number(os.ReadFile(fmt.Sprint("in", #, ".txt"))) })`, read: "v#()"},
	{name: "pool", declare: "var v# = sync.Pool{New: func() any { return k# }}\nvar k# = K", read: "v#.Get().(int)"},
	{name: "built-in problem", declare: `var v# = catalog.Open("ta0«01|31»")`, read: "v#.Len() / 20"},
	{name: "flag", declare: `var v# = flag.Int("f#", K, "")`, read: "*v#"},
	{name: "gonum", declare: "var v# = mat.NewDense(1, 1, []float64{K})", read: "int(v#.At(0, 0))"},
	{name: "counted", declare: "var calls# int\nfunc f#() int { calls#++; return K }", prepare: "calls# = ‹1|2›", read: "f#()"},
	{name: "timed", declare: "var spent# time.Duration\nfunc f#() int { t := time.Now(); spent# += time.Since(t); return K }", read: "f#()"},

	{name: "field", held: "K", read: "h"},
	{name: "slice", holds: "[]int", held: "[]int{K}", read: "h[0]"},
	{name: "beyond a slice's length", holds: "[]int", held: "[]int{0, K}[:1]", read: "h[:2][1]"},
	{name: "large array", holds: "[40]int", held: "[40]int{39: K}", read: "h[39]"},
	{name: "struct with a slice", holds: "struct{ d []int; k int }", held: "struct{ d []int; k int }{[]int{0}, K}", read: "h.d[0] + h.k"},
	{name: "method of a small struct", declare: "type t# struct{ a, b int }\nfunc (t t#) k() int { return K * t.a }", holds: "t#", held: "t#{1, 1}", read: "h.k()"},
	{name: "method of an empty struct", declare: "type t# struct{}\nfunc (t#) Number() int { return K }", holds: "t#", held: "t#{}", read: "h.Number()"},
	{name: "method of a nil pointer", declare: "type t# int\nfunc (*t#) k() int { return K }", holds: "any", held: "(*t#)(nil)", read: "h.(interface{ k() int }).k()"},
	{name: "method on an alias", declare: "type t# struct{}\ntype a# = t#\nfunc (a#) k() int { return K }", holds: "t#", held: "t#{}", read: "h.k()"},
	{name: "method that fmt calls", declare: "type t# int\nfunc (t#) String() string { return \"K\" }", holds: "any", held: "t#(0)", read: "number([]byte(fmt.Sprint(h)), nil)"},
	{name: "method of a local type", declare: "type t# struct{}\nfunc (t#) k() int { return K }", prepare: "type wrapper struct{ t# }", holds: "interface{ k() int }", held: "wrapper{}", read: "h.k()"},
	{name: "beside a method that loads", declare: "type t# struct{ k int }\nfunc (t *t#) Load(name string) { t.k = number(os.ReadFile(name)) }", prepare: `t := new(t#); t.Load("in#.txt")`, holds: "*t#", held: "t", read: "h.k"},
	{name: "type argument", declare: "type t# struct{}\nfunc (t#) k() int { return K }\ntype g#[T interface{ k() int }] struct{}\nfunc (g#[T]) get#() int { var t T; return t.k() }", holds: "interface{ get#() int }", held: "g#[t#]{}", read: "h.get#()"},

	{name: "declared function", declare: "func f#() int { return K }", holds: "func() int", held: "f#", read: "h()"},
	{name: "function of Go's", holds: "func(float64) float64", held: "math.«Floor|Ceil»", read: "int(h(1.5))"},
	{name: "captured constant", prepare: "k := K", holds: "func() int", held: "func() int { return k }", read: "h()"},
	{name: "local constant", prepare: "const k = K", holds: "func() int", held: "func() int { return k }", read: "h()"},
	{name: "local type", prepare: "type small «int8|int16»; x := small(127)", holds: "func() int", held: "func() int { return 1 + max(0, int(x+1)/128) }", read: "h()"},
	{name: "captured by reference", prepare: "k := 0; f := func() int { return k }; k = K", holds: "func() int", held: "f", read: "h()"},
	{name: "captured helper", prepare: "helper := func() int { return K }", holds: "func() int", held: "func() int { return helper() }", read: "h()"},
	{name: "captured by an inner literal", prepare: "k := []int{K}", holds: "func() int", held: "func() int { return slices.IndexFunc([]int{0, 1, 2}, func(x int) bool { return x == k[0] }) }", read: "h()"},
	{name: "shadowed global", declare: "var v# = ‹5|6›", prepare: "v# := K", holds: "func() int", held: "func() int { return v# }", read: "h()"},
	{name: "factory", declare: "func f#(k int) func() int { return func() int { return k } }", holds: "func() int", held: "f#(K)", read: "h()"},
	{name: "generic factory", declare: "type one# [1]int\ntype two# [2]int\nfunc f#[T one# | two#]() func() int { return func() int { var t T; return len(t) } }", holds: "func() int", held: "f#[«one|two»#]()", read: "h()"},
	{name: "method value", declare: "type t# struct{ k int }\nfunc (t t#) get() int { return t.k }", holds: "func() int", held: "t#{K}.get", read: "h()"},
	{name: "method value's code", declare: "type t# struct{ k int }\nfunc (*t#) get() int { return K }", holds: "func() int", held: "new(t#).get", read: "h()"},
	{name: "method value of a built-in problem", holds: "func() int", held: `catalog.Open("ta0«01|31»").Len`, read: "h() / 20"},
	{name: "generic instance", declare: "type one# [1]int\ntype two# [2]int\nfunc f#[T one# | two#]() int { var t T; return len(t) }", holds: "func() int", held: "f#[«one|two»#]", read: "h()", doubt: "cannot be looked into"},
	{name: "made by reflection", prepare: "var f func() int; reflect.ValueOf(&f).Elem().Set(reflect.MakeFunc(reflect.TypeOf(f), func([]reflect.Value) []reflect.Value { return []reflect.Value{reflect.ValueOf(K)} }))", holds: "func() int", held: "f", read: "h()", doubt: "cannot be looked into"},

	{name: "function of a package", own: "func F#() int { return g#() }\nfunc g#() int { return K }\n‹|func Unused#() { os.Exit(len(os.Args)) }›", read: "helpers.F#()"},
	{name: "variable of a package", own: "var V# int\nfunc F#() int { return V# }", prepare: "helpers.V# = K", read: "helpers.F#()"},
	{name: "closure of a package", own: "func F#() func() int { k := K; return func() int { return k } }", holds: "func() int", held: "helpers.F#()", read: "h()"},
	{name: "type of a package", own: "type t# struct{}\nfunc (t#) Get() int { return K }\nfunc New#() interface{} { return t#{} }", holds: "any", held: "helpers.New#()", read: "h.(interface{ Get() int }).Get()"},
	{name: "embedded text", own: "//go:embed in#.txt\nvar Text# []byte", read: "number(helpers.Text#, nil)"},
	{name: "embedded folder", own: "//go:embed in#.txt\nvar Files# embed.FS", read: `number(helpers.Files#.ReadFile("in#.txt"))`},
	{name: "file that a package opens", own: `func F#() int { f, _ := os.Open("in#.txt"); defer f.Close(); b := []byte{0}; f.Read(b); return int(b[0] - '0') }`, read: "helpers.F#()", doubt: "os.Open"},

	{name: "named file", read: `number(os.ReadFile("in#.txt"))`},
	{name: "file named by a constant", declare: `const c# = "in#.txt"`, read: "number(os.ReadFile(c#))"},
	{name: "named variable", read: `number([]byte(os.Getenv("IN_#")), nil)`},
	{name: "unnamed file beside a named one", read: `number(os.ReadFile("one.txt")) * number(os.ReadFile(fmt.Sprint("in", #, ".txt")))`, doubt: "os.ReadFile"},
	{name: "folder", read: `number(fs.ReadFile(os.DirFS("."), "in#.txt"))`, doubt: "fs.ReadFile"},
	{name: "open file", prepare: `f, _ := os.Open("in#.txt")`, holds: "any", held: "f", read: "func() int { b := []byte{0}; h.(interface{ ReadAt([]byte, int64) (int, error) }).ReadAt(b, 0); return int(b[0] - '0') }()", doubt: "os.File"},
	{name: "reader as a value", holds: "func(string) ([]byte, error)", held: "os.ReadFile", read: `number(h("in#.txt"))`, doubt: "os.ReadFile"},
	{name: "unnamed variable", read: `number([]byte(os.Getenv("IN_" + "#")), nil)`, doubt: "os.Getenv"},
	{name: "expanded variable", read: `number([]byte(os.ExpandEnv("$IN_#")), nil)`, doubt: "os.ExpandEnv"},
	{name: "argument", read: "number([]byte(flag.Arg(0)), nil)", doubt: "flag.Arg"},
	{name: "arguments", read: "number([]byte(os.Args[1]), nil)", doubt: "os.Args"},
	{name: "process", read: `number(exec.Command("cat", "in#.txt").Output())`, doubt: "exec.Command"},
	{name: "channel", prepare: "c := make(chan int, 1); c <- K", holds: "chan int", held: "c", read: "func() int { k := <-h; h <- k; return k }()", doubt: "channel"},
	{name: "unsafe", prepare: "k := new(K); kept = append(kept, k)", holds: "unsafe.Pointer", held: "unsafe.Pointer(k)", read: "*(*int)(h)", doubt: "unsafe.Pointer"},
	{name: "clock", read: "min(K, time.Now().Year())", doubt: "clock"},
	{name: "stopwatch that is read", declare: "var spent# time.Duration\nfunc f#() int { t := time.Now(); spent# = time.Since(t); return K + int(spent#/time.Hour) }", read: "f#()", doubt: "clock"},
	{name: "noise", read: "K + rand.IntN(1)", doubt: "noisy"},
}
