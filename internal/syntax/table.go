package syntax

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// An Entry is one row of the table of front ends.
type Entry struct {
	FrontEnd
	// Name is the value of --from that chooses it.
	Name string
	// Extensions are those of its files. A file that has one is offered only to the entries that list it.
	Extensions []string
	// Markup is set if its root element or first declaration tells a text, whatever the file is called and however long it is.
	Markup bool
	// Within are other names under which it is still detected.
	Within []string
	// Library is set if it can be loaded as one, and Rows if the user can choose its rows.
	Library, Rows bool
}

// A Table is the front ends, in the order in which they are asked. The last one that is asked takes any text.
type Table []Entry

// MaxPlain is the size limit of a text that is not XML. It bounds the time that the grammars take.
const MaxPlain = 1 << 20

// Parse reads a query, a library or a mapping table. With an error, the Unit is nil or has what could be read.
func (t Table) Parse(in Input) (*Unit, error) {
	entry, rival, err := t.choose(in)
	if err != nil {
		return nil, err
	}
	u := entry.read(in)
	if rival != nil {
		u.rival = rival.read(in)
	}
	if err = u.Faults.Err(); err == nil && in.Rows != "" && !entry.Rows {
		err = diag.Errorf(in.Source.Span(0, 0), diag.WrongKind, "--%s is for a reference path, and this is not one", in.Rows)
	}
	return u, err
}

// ParseLibrary is Parse, among the front ends that have libraries.
func (t Table) ParseLibrary(in Input) (*Unit, error) {
	t = t.where(func(e Entry) bool { return e.Library })
	if !slices.Contains(t.Names(), in.Syntax) {
		in.Syntax = ""
	}
	return t.Parse(in)
}

func (e *Entry) read(in Input) *Unit {
	u := &Unit{Syntax: e.Name, Source: in.Source}
	u.Text, u.Faults = e.Parse(in)
	if schemas, ok := u.Text.(Schemas); ok {
		u.Damage = schemas.Damage()
	}
	if recoverer, ok := e.FrontEnd.(Recoverer); ok && in.Recovers && u.Faults.Err() != nil && !slices.ContainsFunc(u.Faults, isLimit) {
		text, faults, damage := recoverer.Recover(in)
		if faults = damage.Sift(in.Source, faults); faults.Err() != nil {
			u.Text, u.Faults, u.Damage = text, faults, damage
		}
	}
	return u
}

func isLimit(fault diag.Diagnostic) bool { return fault.Code == diag.Limit }

// choose also returns a rival if only a schema can tell which of two is meant.
func (t Table) choose(in Input) (chosen, rival *Entry, err error) {
	for i, e := range t {
		if e.Markup && (in.Syntax == "" || slices.Contains(e.Within, in.Syntax)) && e.Detect(in) == Yes ||
			e.Markup && in.Syntax != "" && in.Syntax == e.Name {
			return &t[i], nil, nil
		}
	}
	if text := in.Source.Text(); len(text) > MaxPlain && !textfile.StartsAsXML(text) && !strings.HasPrefix(text, "ISO-10303-21") {
		return nil, nil, diag.Errorf(in.Source.Span(0, 0), diag.Limit, "a query that is not XML can have at most %d MB", MaxPlain>>20)
	}
	asked := t.candidates(in)
	if len(asked) == 0 {
		return nil, nil, fmt.Errorf("qtrans: unknown syntax %q", in.Syntax)
	}
	for i := range len(asked) - 1 {
		switch asked[i].Detect(in) {
		case Yes:
			return &asked[i], rival, nil
		case Maybe:
			rival = &asked[i]
		}
	}
	return &asked[len(asked)-1], rival, nil
}

func (t Table) candidates(in Input) Table {
	t = t.where(func(e Entry) bool { return !e.Markup })
	if in.Syntax != "" {
		return t.where(func(e Entry) bool { return e.Name == in.Syntax })
	}
	extension := strings.ToLower(filepath.Ext(in.Source.Name()))
	if owners := t.where(func(e Entry) bool { return slices.Contains(e.Extensions, extension) }); len(owners) > 0 {
		return owners
	}
	return t
}

func (t Table) where(keep func(Entry) bool) Table {
	return slices.DeleteFunc(slices.Clone(t), func(e Entry) bool { return !keep(e) })
}

// Names returns the values of --from, sorted.
func (t Table) Names() (names []string) {
	for _, e := range t {
		if e.Name != "" {
			names = append(names, e.Name)
		}
	}
	slices.Sort(names)
	return names
}

// Extensions returns those of all the entries, sorted.
func (t Table) Extensions() (all []string) {
	for _, e := range t {
		all = append(all, e.Extensions...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}
