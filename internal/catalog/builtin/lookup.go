package builtin

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/schema"
)

// HasType reports whether the dictionary has an entity or type of that name.
func (d *Dictionary) HasType(key string) bool {
	f, found := d.find(key)
	return found && f.kind != algorithmFact
}

// HasAttribute reports whether any of the dictionary's entities has an attribute of that name.
func (d *Dictionary) HasAttribute(key string) bool {
	for f := range d.Family.lines(d.Letter) {
		if slices.ContainsFunc(strings.Split(f.rest, "|")[1:], func(attribute string) bool {
			name := attribute[:strings.IndexAny(attribute, " <")]
			return strings.EqualFold(name[strings.LastIndexAny(name, "?=.>")+1:], key)
		}) {
			return true
		}
	}
	return false
}

// Declaring returns the short names of the family's dictionaries that have an entity or type of that name.
func (f *Family) Declaring(key string) (names []string) {
	for _, d := range Dictionaries {
		if d.Family == f && d.HasType(key) {
			names = append(names, d.Short)
		}
	}
	return names
}

// hasAlgorithm reports whether the full schema has a function, procedure or constant of that name.
func (d *Dictionary) hasAlgorithm(key string) bool {
	f, found := d.find(key)
	return found && f.kind == algorithmFact
}

func (d *Dictionary) find(key string) (fact, bool) {
	for f := range d.Family.lines(d.Letter) {
		if f.isCalled(key) {
			return f, true
		}
	}
	return fact{}, false
}

// A parser is a schema.Parser that also knows what the rest of a dictionary's family declares.
type parser struct {
	schema.Parser
	dictionary *Dictionary
}

// StandsAlone reports whether other schemas of the family have an entity, and none gives it a supertype.
// A model asks this of a type that its dictionary lacks, whose instances then cannot be of any entity that it has.
func (p parser) StandsAlone(key string) (found bool) {
	for f := range p.dictionary.Family.lines(anyLetter) {
		if f.kind == entityFact && f.isCalled(key) {
			if found = f.supertypes() == ""; !found {
				break
			}
		}
	}
	return found
}
