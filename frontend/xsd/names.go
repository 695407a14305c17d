package xsd

import (
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

// identifier returns the nearest name that EXPRESS can declare.
func identifier(spelling string) string {
	name := strings.Map(func(r rune) rune {
		if ident.EndsName(r) {
			return '_'
		}
		return r
	}, spelling)
	switch {
	case name == "" || name[0] == '_' || name[0] <= '9':
		return "x" + name
	case ident.Keyword(name) != "":
		return name + "_"
	}
	return name
}

func keyFor(spelling string) string { return strings.ToLower(identifier(spelling)) }

// byClaim puts first the spellings that are their own keys, and then those that are names. A key must never come to mean another name.
func byClaim(spellings []string) []string {
	claim := func(spelling string) int {
		switch spelling {
		case keyFor(spelling):
			return 0
		case identifier(spelling):
			return 1
		}
		return 2
	}
	return slices.SortedStableFunc(slices.Values(spellings), func(a, b string) int { return claim(a) - claim(b) })
}

// numbered returns a name, or else the first with a number after it, that is not taken.
func numbered(name string, isTaken func(string) bool) string {
	free := name
	for n := 2; isTaken(free); n++ {
		free = name + "_" + strconv.Itoa(n)
	}
	return free
}

// A namer names entities and types, which differ in more than case.
type namer struct {
	// bare has the name for each spelling of an element or a complex type.
	bare      map[string]string
	taken     map[string]bool
	spellings []schema.Spelling
}

func newNamer(spellings []string) *namer {
	n := &namer{bare: map[string]string{}, taken: map[string]bool{xmlschema.RootEntity: true, xmlschema.AnyEntity: true, unionType: true}}
	for _, name := range xmlschema.ChoiceTypes {
		n.taken[name] = true
	}
	for _, spelling := range byClaim(spellings) {
		n.bare[spelling] = n.fresh(spelling)
		n.alias(spelling, n.bare[spelling])
	}
	return n
}

func (n *namer) isTaken(name string) bool { return n.taken[strings.ToLower(name)] }

func (n *namer) fresh(spelling string) string {
	name := numbered(identifier(spelling), n.isTaken)
	n.taken[strings.ToLower(name)] = true
	return name
}

func (n *namer) alias(spelling, name string) {
	if alias := (schema.Spelling{Text: spelling, Key: strings.ToLower(name)}); spelling != name &&
		(n.spellings == nil || n.spellings[len(n.spellings)-1] != alias) {
		n.spellings = append(n.spellings, alias)
	}
}

// nameFields gives a spelling one name in the whole schema. It has a number only if some type has two spellings with one key.
func (n *namer) nameFields(types []*xmlschema.Type) {
	var spellings []string
	rivals, keys := map[string][]string{}, map[string]bool{}
	for _, t := range types {
		byKey := map[string][]string{}
		for _, f := range allFields(t) {
			key := keyFor(f.Spelling)
			if _, isKnown := rivals[f.Spelling]; !isKnown {
				rivals[f.Spelling], spellings = nil, append(spellings, f.Spelling)
			}
			for _, rival := range byKey[key] {
				rivals[f.Spelling], rivals[rival] = append(rivals[f.Spelling], rival), append(rivals[rival], f.Spelling)
			}
			byKey[key], keys[key] = append(byKey[key], f.Spelling), true
		}
	}
	names := map[string]string{}
	for _, spelling := range byClaim(spellings) {
		name := identifier(spelling)
		if slices.ContainsFunc(rivals[spelling], func(rival string) bool { return strings.EqualFold(names[rival], name) }) ||
			slices.Contains(rootFields, strings.ToLower(name)) {
			name = numbered(name, func(name string) bool { return keys[strings.ToLower(name)] })
		}
		if names[spelling], keys[strings.ToLower(name)] = name, true; name != spelling {
			n.spellings = append(n.spellings, schema.Spelling{Text: spelling, Key: strings.ToLower(name), OfAttribute: true})
		}
	}
	for _, t := range types {
		for _, f := range t.Fields {
			f.Name = names[f.Spelling]
		}
	}
}

func allFields(t *xmlschema.Type) []*xmlschema.Field {
	if t == nil {
		return nil
	}
	return append(allFields(t.Base), t.Fields...)
}
