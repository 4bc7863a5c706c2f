package form

import "slices"

// Shape is what a reader has been seen to accept in one place of its files. The published JSON Schemas are
// made from it, so that they cannot drift from the readers. A nil Shape learns nothing.
type Shape struct {
	accepts uint
	choices []string
	keys    map[string]*Shape
	item    *Shape
	short   string
}

const (
	anyText = 1 << iota
	yesOrNo
	wholeNumber
	anyNumber
	lengthOfTime
	anyKeys
)

func (s *Shape) note(accepts uint) {
	if s != nil {
		s.accepts |= accepts
	}
}

func (s *Shape) allow(choices []string) {
	if s != nil {
		s.choices = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.choices, choices))))
	}
}

func (s *Shape) shortFor(key string) {
	if s != nil {
		s.short = key
	}
}

func (s *Shape) key(name string) *Shape {
	if s == nil || s.accepts&anyKeys != 0 {
		return nil
	}
	if s.keys == nil {
		s.keys = map[string]*Shape{}
	}
	if s.keys[name] == nil {
		s.keys[name] = new(Shape)
	}
	return s.keys[name]
}

func (s *Shape) items() *Shape {
	if s == nil {
		return nil
	} else if s.item == nil {
		s.item = new(Shape)
	}
	return s.item
}

// Schema is a JSON Schema. The empty one accepts everything.
type Schema struct {
	Dialect    string            `json:"$schema,omitempty"`
	Title      string            `json:"title,omitempty"`
	AnyOf      []Schema          `json:"anyOf,omitempty"`
	Type       []string          `json:"type,omitempty"`
	Enum       []string          `json:"enum,omitempty"`
	Pattern    string            `json:"pattern,omitempty"`
	Properties map[string]Schema `json:"properties,omitempty"`
	OtherKeys  *bool             `json:"additionalProperties,omitempty"`
	Items      *Schema           `json:"items,omitempty"`
}

// Schema describes the usual spellings. The readers accept more.
func (s *Shape) Schema() Schema {
	var ways []Schema
	for i, way := range []Schema{
		{Type: []string{"string", "number", "boolean"}},
		{Type: []string{"boolean", "string"}, Pattern: "^(yes|no|on|off)$"},
		{Type: []string{"integer"}},
		{Type: []string{"number", "string"}, Pattern: "^[0-9.,]+ ?%?$"},
		{Type: []string{"string", "integer"}, Pattern: "^[0-9][0-9.,]* ?[a-z:]"},
		{Type: []string{"object"}},
	} {
		if s.accepts&(1<<i) != 0 {
			ways = append(ways, way)
		}
	}
	if s.choices != nil {
		ways = append(ways, Schema{Enum: s.choices})
	}
	if s.keys != nil {
		mapping := Schema{Type: []string{"object"}, Properties: map[string]Schema{}, OtherKeys: new(false)}
		for name, key := range s.keys {
			mapping.Properties[name] = key.Schema()
		}
		ways = append(ways, mapping)
		if s.short != "" {
			ways = append(ways, mapping.Properties[s.short])
		}
	}
	if s.item != nil {
		item := s.item.Schema()
		if s.item.keys == nil {
			ways = append(ways, item) // a lone item is a list of one
		}
		ways = append(ways, Schema{Type: []string{"array"}, Items: &item})
	}
	if len(ways) == 1 {
		return ways[0]
	}
	return Schema{AnyOf: ways}
}
