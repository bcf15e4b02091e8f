package store

import (
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"
	"strings"
)

// The driver's types are stored through a mirror: a type built at run time with
// the same fields, in which every float can be infinite. A field that they gain
// is therefore stored too, or refused if it cannot be.

func marshalMirrored(value any) ([]byte, error) {
	t, err := mirror(reflect.TypeOf(value))
	if err != nil {
		return nil, err
	}
	image := reflect.New(t)
	convert(image.Elem(), reflect.ValueOf(value))
	return json.Marshal(image.Interface())
}

func unmarshalMirrored(data []byte, pointer any) error {
	target := reflect.ValueOf(pointer).Elem()
	t, err := mirror(target.Type())
	if err != nil {
		return err
	}
	image := reflect.New(t)
	if err := json.Unmarshal(data, image.Interface()); err != nil {
		return err
	}
	convert(target, image.Elem())
	return nil
}

var (
	wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)
	mirrors   = map[reflect.Type]reflect.Type{
		reflect.TypeFor[[]float32](): reflect.TypeFor[Numbers[float32]](),
		reflect.TypeFor[[]float64](): reflect.TypeFor[Numbers[float64]](),
	}
)

func mirror(t reflect.Type) (reflect.Type, error) {
	if m, ok := mirrors[t]; ok {
		return m, nil
	}
	switch kind := t.Kind(); kind {
	case reflect.Float32, reflect.Float64:
		return reflect.TypeFor[Float](), nil
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		element, err := mirror(t.Elem())
		switch {
		case err != nil:
			return nil, err
		case kind == reflect.Pointer:
			return reflect.PointerTo(element), nil
		case kind == reflect.Slice:
			return reflect.SliceOf(element), nil
		case kind == reflect.Array:
			return reflect.ArrayOf(t.Len(), element), nil
		}
		return reflect.MapOf(t.Key(), element), nil
	case reflect.Struct:
		var fields []reflect.StructField
		for f := range t.Fields() {
			if !f.IsExported() {
				return nil, fmt.Errorf("%v.%s cannot be stored, since it is not exported", t, f.Name)
			}
			m, err := mirror(f.Type)
			if err != nil {
				return nil, err
			}
			name := strings.ToLower(wordStart.ReplaceAllString(f.Name, "${1}_$2"))
			fields = append(fields, reflect.StructField{Name: f.Name, Type: m, Tag: reflect.StructTag(`json:"` + name + `,omitzero"`)})
		}
		return reflect.StructOf(fields), nil
	case reflect.Interface, reflect.Func, reflect.Chan, reflect.UnsafePointer, reflect.Complex64, reflect.Complex128:
		return nil, fmt.Errorf("a %v cannot be stored", t)
	}
	return t, nil
}

// convert copies between a value and its mirror image, either way.
func convert(dst, src reflect.Value) {
	if src.IsZero() {
		return
	}
	switch t := dst.Type(); {
	case src.Kind() != reflect.Struct && src.Type().ConvertibleTo(t):
		dst.Set(src.Convert(t))
	case t.Kind() == reflect.Pointer:
		dst.Set(reflect.New(t.Elem()))
		convert(dst.Elem(), src.Elem())
	case t.Kind() == reflect.Struct:
		for i := range t.NumField() {
			convert(dst.Field(i), src.Field(i))
		}
	case t.Kind() == reflect.Map:
		dst.Set(reflect.MakeMap(t))
		for key, value := range src.Seq2() {
			element := reflect.New(t.Elem()).Elem()
			convert(element, value)
			dst.SetMapIndex(key, element)
		}
	default:
		if t.Kind() == reflect.Slice {
			dst.Set(reflect.MakeSlice(t, src.Len(), src.Len()))
		}
		for i := range src.Len() {
			convert(dst.Index(i), src.Index(i))
		}
	}
}
