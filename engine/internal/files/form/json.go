package form

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// Extras is the keys that a user, or a later version, has added to a JSON object of ours.
type Extras map[string]json.RawMessage

// ReadJSON fills a struct from a file that an editor may have saved again.
func ReadJSON[T any](path string, into *T) (Extras, error) {
	data, err := ReadFile(path, MaxText)
	if err != nil {
		return nil, err
	}
	text, err := decode(path, data, MaxText)
	if err != nil {
		return nil, err
	}
	var extras Extras
	if err := json.Unmarshal([]byte(text), &extras); err != nil {
		return nil, explainJSON(path, text, err)
	} else if err := json.Unmarshal([]byte(text), into); err != nil {
		return nil, explainJSON(path, text, err)
	}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[T]()) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		maps.DeleteFunc(extras, func(key string, _ json.RawMessage) bool { return name != "" && strings.EqualFold(key, name) })
	}
	return extras, nil
}

func explainJSON(path, text string, err error) error {
	problem := func(offset int64, cause string) error {
		return &Problem{File: path, Line: 1 + strings.Count(text[:min(offset, int64(len(text)))], "\n"), Cause: cause}
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return problem(syntax.Offset, fmt.Sprintf("this is not JSON (%v); check the quotes, commas and brackets here and just above", err))
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		return problem(wrong.Offset, fmt.Sprintf("%s cannot be this %s; text takes double quotes, and numbers, true and false take none", wrong.Field, wrong.Value))
	}
	return &Problem{File: path, Cause: "this file is damaged: " + err.Error()}
}

// JSON is the text of a struct's file, with the extras after its own keys.
func JSON[T any](value T, extras Extras) ([]byte, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(extras)) {
		name, _ := json.Marshal(key) // a string always can be
		text = fmt.Appendf(bytes.TrimSuffix(text, []byte("}")), ",%s:%s}", name, extras[key])
	}
	var out bytes.Buffer
	err = json.Indent(&out, text, "", "  ")
	return append(out.Bytes(), '\n'), err
}
