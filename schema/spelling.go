package schema

import "strings"

// A Spelling is a name that EXPRESS cannot declare, such as "Type" or "a-b", and the key that stands for it.
type Spelling struct {
	Text, Key string
	// OfAttribute is clear for an entity or type.
	OfAttribute bool
}

func indexSpellings(spellings []Spelling) map[string][]Spelling {
	index := map[string][]Spelling{}
	for _, s := range spellings {
		index[strings.ToLower(s.Text)] = append(index[strings.ToLower(s.Text)], s)
	}
	return index
}

// Spelled returns the key that just this spelling stands for, or else the name as it is.
func (s *Schema) Spelled(name string, ofAttribute bool) string {
	for _, spelling := range s.spellings[strings.ToLower(name)] {
		if spelling.Text == name && spelling.OfAttribute == ofAttribute {
			return spelling.Key
		}
	}
	return name
}

// firstKey returns the first key that a name can mean, and that passes a test: by its exact spelling, as a key, or by its spelling in any case.
func (s *Schema) firstKey(name string, ofAttribute bool, exists func(key string) bool) string {
	key := strings.ToLower(name)
	if len(s.spellings[key]) == 0 {
		return key
	}
	keys := []string{strings.ToLower(s.Spelled(name, ofAttribute)), key}
	for _, spelling := range s.spellings[key] {
		if spelling.OfAttribute == ofAttribute {
			keys = append(keys, spelling.Key)
		}
	}
	for _, candidate := range keys {
		if exists(candidate) {
			return candidate
		}
	}
	return key
}
