package registry

import (
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Setting is an exported field of an algorithm that text can set.
type Setting struct {
	// Key is the field's name in lower case with hyphens. A nested field's key
	// starts with its parent's and a dot.
	Key string
	// Values describes what may be given.
	Values string
	index  []int
}

// Settings returns the algorithm's settings.
func (e Entry) Settings() []Setting { return settingsOf(reflect.TypeOf(e.Algorithm), "", nil) }

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

func settingsOf(t reflect.Type, prefix string, path []int) (all []Setting) {
	for i := range t.NumField() {
		f, index := t.Field(i), append(slices.Clone(path), i)
		key := prefix + strings.ToLower(wordStart.ReplaceAllString(f.Name, "$1-$2"))
		switch {
		case !f.IsExported():
		case f.Type.Kind() == reflect.Struct:
			all = append(all, settingsOf(f.Type, key+".", index)...)
		case describe(f.Type) != "":
			all = append(all, Setting{key, describe(f.Type), index})
		}
	}
	return all
}

// enumNames returns the names of an integer type's values 0, 1, ..., if its String
// method has some. That method must put the first value without a name in brackets.
func enumNames(t reflect.Type) (names []string) {
	if t.Kind() != reflect.Int || !t.Implements(reflect.TypeFor[fmt.Stringer]()) {
		return nil
	}
	for v := range 100 {
		name := fmt.Sprint(reflect.ValueOf(v).Convert(t).Interface())
		if strings.Contains(name, "("+strconv.Itoa(v)+")") {
			break
		}
		names = append(names, name)
	}
	return names
}

// describe says what text a type takes, or nothing if only Go code can set it.
func describe(t reflect.Type) string {
	if names := enumNames(t); names != nil {
		return strings.Join(names, "|")
	}
	switch t.Kind() {
	case reflect.Bool:
		return "true|false"
	case reflect.Int, reflect.Int64:
		return "a whole number"
	case reflect.Float64:
		return "a number"
	case reflect.String:
		return "text"
	case reflect.Pointer:
		return describe(t.Elem())
	case reflect.Slice:
		if t.Elem().Kind() == reflect.Slice && describe(t.Elem()) != "" {
			return "lists, as in [[0,1],[2,3]]"
		}
		if describe(t.Elem()) != "" {
			return "a list, as in [0,1]"
		}
	}
	return ""
}

// plain drops what people vary in a name: case, hyphens and underscores.
func plain(s string) string {
	return strings.ToLower(strings.NewReplacer("-", "", "_", "", " ", "").Replace(s))
}

func apply(a reflect.Value, setting string) error {
	key, text, ok := strings.Cut(setting, "=")
	if !ok {
		return fmt.Errorf("the setting %q is not of the form KEY=VALUE", setting)
	}
	var keys []string
	for _, s := range settingsOf(a.Type(), "", nil) {
		if keys = append(keys, s.Key); plain(s.Key) != plain(key) {
			continue
		}
		if !set(a.FieldByIndex(s.index), text) {
			return fmt.Errorf("%s cannot be %q; give %s", s.Key, text, s.Values)
		}
		return nil
	}
	if keys == nil {
		return fmt.Errorf("there is no setting %q; this algorithm has none", key)
	}
	return fmt.Errorf("there is no setting %q; the settings are %s", key, strings.Join(keys, ", "))
}

func set(field reflect.Value, text string) bool {
	if names := enumNames(field.Type()); names != nil {
		i := slices.IndexFunc(names, func(name string) bool { return plain(name) == plain(text) })
		field.SetInt(int64(i))
		return i >= 0
	}
	if field.Kind() == reflect.String {
		field.SetString(text)
		return true
	}
	field.SetZero() // so that decoding cannot write through to the defaults
	return text != "null" && json.Unmarshal([]byte(text), field.Addr().Interface()) == nil
}
