package fingerprint

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"

	"github.com/permlab/permlab/gomea/search"
	"github.com/permlab/permlab/internal/code"
)

// Settings returns an algorithm's fields that are not zero, as short text for
// people. A nested field's name follows its parent's and a dot. It is no identity.
func Settings(a search.Algorithm) map[string]string {
	settings := map[string]string{}
	if v := reflect.Indirect(reflect.ValueOf(a)); v.Kind() == reflect.Struct {
		addFields(settings, "", open(v), 0)
	} else if v.IsValid() {
		addSetting(settings, "value", open(v), 0)
	}
	return settings
}

func addFields(settings map[string]string, prefix string, v reflect.Value, depth int) {
	for i := range v.NumField() {
		if f := v.Field(i); !f.IsZero() {
			addSetting(settings, prefix+v.Type().Field(i).Name, open(f), depth+1)
		}
	}
}

func addSetting(settings map[string]string, name string, v reflect.Value, depth int) {
	const maxDepth, maxText = 6, 200
	if depth > maxDepth {
		return
	}
	switch v.Kind() {
	case reflect.Interface:
		if v.IsNil() {
			return
		}
		inner := v.Elem()
		if t := reflect.Indirect(inner); t.Kind() == reflect.Struct {
			settings[name] = t.Type().Name()
		}
		addSetting(settings, name, open(inner), depth+1)
	case reflect.Pointer:
		if !v.IsNil() {
			addSetting(settings, name, v.Elem(), depth+1)
		}
	case reflect.Struct:
		addFields(settings, name+".", v, depth)
	case reflect.Func:
		function, _, _ := code.At(v.Pointer())
		if settings[name] = "func"; !literalName.MatchString(function) {
			settings[name] = strings.TrimSuffix(function[strings.LastIndexByte(function, '.')+1:], "-fm")
		}
	case reflect.Slice, reflect.Array, reflect.Map:
		settings[name] = fmt.Sprintf("%d items", v.Len())
		element := v.Type()
		for range maxDepth {
			if element.Kind() == reflect.Slice || element.Kind() == reflect.Array {
				element = element.Elem()
			}
		}
		switch {
		case v.Kind() == reflect.Map || v.Len() > maxText:
		case element.Kind() <= reflect.Float64 || element.Kind() == reflect.String:
			if text, err := json.Marshal(v.Interface()); err == nil && len(text) <= maxText {
				settings[name] = string(text)
			}
		case v.Len() <= 4:
			delete(settings, name)
			for i := range v.Len() {
				addSetting(settings, fmt.Sprintf("%s[%d]", name, i), v.Index(i), depth+1)
			}
		}
	case reflect.Chan, reflect.UnsafePointer:
	default:
		settings[name] = fmt.Sprintf("%.*s", maxText, fmt.Sprint(v.Interface()))
	}
}
