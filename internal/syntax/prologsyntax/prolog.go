// Package prologsyntax is Prolog's navigation predicates behind the interface of a front end.
package prologsyntax

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/prolog"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
)

// FrontEnd reads clauses and goals.
type FrontEnd struct{}

// Detect looks for a clause, or a call of a fact or of a loaded predicate.
func (FrontEnd) Detect(in syntax.Input) syntax.Match {
	text := in.Source.Text()
	return syntax.When(!textfile.StartsAsXML(text) && len(text) <= syntax.MaxPlain && prolog.IsProgram(in.Source, programs(in.Modules)))
}

// Parse reads the clauses that it can.
func (FrontEnd) Parse(in syntax.Input) (syntax.Text, diag.List) {
	program, faults := prolog.Parse(in.Source)
	return text{program, faults.Err() != nil}, faults
}

// Recover keeps the clauses and goals that need none of those that are broken.
func (FrontEnd) Recover(in syntax.Input) (syntax.Text, diag.List, repair.Damage) {
	program, faults := prolog.Recover(in.Source)
	return text{program: program}, faults, repair.Damage{Faults: faults}
}

type text struct {
	program *prolog.Program
	// incomplete is set if a clause was not read, which would make its predicate seem undefined.
	incomplete bool
}

func programs(modules []syntax.Module) (all []*prolog.Program) {
	for _, module := range modules {
		if t, ok := module.(text); ok {
			all = append(all, t.program)
		}
	}
	return all
}

func (t text) Outline() ir.Document { return t.program.Outline() }

func (t text) Resolve(env syntax.Env) syntax.Resolved {
	if t.incomplete {
		return syntax.Resolved{}
	}
	query, faults := t.program.Query(programs(env.Modules))
	if faults.Err() != nil {
		query = nil
	}
	return syntax.OfQuery(query, faults)
}

func (t text) Format() (string, error) { return prolog.Format(t.program.Span.Source) }

// Lint links the predicates if nothing else will, for want of a schema.
func (t text) Lint(env syntax.Env) diag.List {
	if env.Schema != nil {
		return nil
	}
	return t.Resolve(env).Faults
}

func (t text) AsLibrary() (syntax.Module, error) {
	library, err := t.program.AsLibrary()
	return text{program: library}, err
}

func (t text) Overlaps(other syntax.Module) bool {
	o, ok := other.(text)
	return ok && t.program.Overlaps(o.program)
}
