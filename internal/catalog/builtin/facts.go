package builtin

import (
	"iter"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A fact is one line of a .facts file. LETTERS has one for each schema in which the line holds, and a capital for each that borrows it.
//
//	LETTERS NAME <SUPERTYPES|ATTRIBUTE|...   an entity
//	LETTERS NAME =TYPE                       a defined type
//	LETTERS NAME :ITEMS                      an enumeration
//	LETTERS NAME ?CHOICES                    a select
//	LETTERS NAME -                           a function, procedure or constant, of which only the name is kept
//
// An attribute is "name TYPE". The name is marked ?name if it is optional, =name if it is derived, ==name if
// it is a side value, name<attribute if it is inverse, and supertype.old or supertype.old>name if it is redeclared.
//
// A type is a name, or a keyword as in STRING or STRING(22, after SET/ or SET(1,?/ or the like for each aggregate.
// The keyword follows ! for UNIQUE or FIXED, and that follows ? for an array of OPTIONAL members.
type fact struct {
	name, rest string
	kind       byte
	// start is the offset of the name in the file.
	start      int
	isBorrowed bool
}

const (
	entityFact      = '<'
	typeFact        = '='
	enumerationFact = ':'
	selectFact      = '?'
	algorithmFact   = '-'

	anyLetter = 0
)

// Borrowed returns the letter of the lines that a dictionary takes from another schema.
func Borrowed(letter byte) byte { return letter - 'a' + 'A' }

// lines yields the facts of the dictionary that has a letter.
func (f *Family) lines(letter byte) iter.Seq[fact] {
	return func(yield func(fact) bool) {
		for text, at := *f.facts, 0; at < len(text); {
			holds, isBorrowed := letter == anyLetter, false
			for ; text[at] != ' '; at++ {
				holds, isBorrowed = holds || text[at] == letter, isBorrowed || text[at] == Borrowed(letter)
			}
			start := at + 1
			at += strings.IndexByte(text[at:], '\n') + 1
			if !holds && !isBorrowed {
				continue
			}
			f := readFact(text[start:at-1], start)
			if f.isBorrowed = !holds; !yield(f) {
				return
			}
		}
	}
}

func readFact(line string, start int) fact {
	end := strings.IndexByte(line, ' ')
	return fact{name: line[:end], kind: line[end+1], rest: line[end+2:], start: start}
}

func (f fact) isCalled(key string) bool {
	return len(f.name) == len(key) && strings.EqualFold(f.name, key)
}

func (f fact) supertypes() string {
	supertypes, _, _ := strings.Cut(f.rest, "|")
	return supertypes
}

func (f fact) declaration(source *diag.Source) schema.Declaration {
	name := diag.Span{Source: source, Start: f.start, End: f.start + len(f.name)}
	d := schema.Declaration{
		Kind: schema.TypeDeclaration, Name: ir.Name{Text: f.name, Span: name}, Enumeration: f.kind == enumerationFact,
		Span: diag.Span{Source: source, Start: f.start, End: name.End + len(" <") + len(f.rest)},
	}
	if f.kind == entityFact {
		d.Kind, d.Bases = schema.EntityDeclaration, nameList(f.supertypes(), name)
	}
	return d
}

func nameList(list string, at diag.Span) []ir.Name {
	if list == "" {
		return nil
	}
	names := make([]ir.Name, 0, strings.Count(list, ",")+1)
	for name := range strings.SplitSeq(list, ",") {
		names = append(names, ir.Name{Text: name, Span: at})
	}
	return names
}
