package message

import (
	"reflect"
	"testing"
)

func TestWhatWasHeardIsReadBackAsItWasSpelled(t *testing.T) {
	for _, heard := range []Heard{{}, {Text: "unclear"}, {Text: "or: two", Unclear: true, Others: []string{"unclear", ""}}} {
		var read Heard
		if err := read.Read(heard.Spell()); err != nil || !reflect.DeepEqual(read, heard) {
			t.Errorf("%+v is read back as %+v, %v", heard, read, err)
		}
	}
}

func TestStrayWordsAreRefused(t *testing.T) {
	for _, words := range [][]string{nil, {"second", "floor"}} {
		if new(Heard).Read(words) == nil {
			t.Errorf("%q is accepted", words)
		}
	}
}
