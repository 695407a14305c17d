package refpath

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/pathrepair"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/ir"
)

// placeholder is the name that stands where there is a syntax error. No schema has it, so the binder loses its way there,
// and finds it again at the next entity.
const placeholder = "?"

// Recover is Parse for lint. It goes on after each syntax error, so the path is fit only for finding more. It may be nil.
func Recover(source *diag.Source) (*Path, diag.List, repair.Damage) {
	path, faults, damage := pathText{Span: source.Span(0, len(source.Text()))}.recover(repair.NewBudget(), true)
	return path, slices.Concat(damage.Faults, faults), damage
}

// mostMended bounds the time that a path takes. One with more tokens, which no real one has, gets only its first error.
const mostMended = 4000

// A mender reads one path whatever its faults.
type mender struct {
	scanner
	repair.Damage
	whole diag.Span
	// bad has the fault of each token that stands for what is none, by its offset.
	bad map[int]diag.Diagnostic
	// pieces has what each of the signs is made of.
	signs  []pathrepair.Sign
	pieces []piece
}

// recover returns apart the faults that are not the damage's. Unless the path is whole, its operators may lack operands.
func (p pathText) recover(budget *repair.Budget, isWhole bool) (*Path, diag.List, repair.Damage) {
	var faults diag.List
	m := &mender{scanner: scanner{plainText: p.plain(), faults: &faults}, whole: p.Span, bad: map[int]diag.Diagnostic{}}
	if m.cut(); len(m.tokens) > mostMended {
		return nil, nil, repair.Damage{}
	}
	m.gather()
	edits, ok := pathrepair.Repair(m.signs, !isWhole, budget)
	if !ok {
		return nil, nil, repair.Damage{}
	}
	m.report(edits)
	tree, err := parseTokens(p.Source, m.edited(edits))
	if err != nil {
		return nil, diag.From(err), m.Damage
	}
	parts := builder{p.Source, &faults}.sequence(tree)
	if len(parts) == 0 {
		return nil, faults, m.Damage
	} else if err := checkOperandSyntax(parts); err != nil && isWhole {
		return nil, append(faults, diag.From(err)...), m.Damage
	}
	return &Path{At: ir.At{Span: parts[0].Pos()}, parts: parts}, faults, m.Damage
}

// edited returns the tokens of the repaired path. A placeholder stands for whatever has a meaning that the edit can only guess.
func (m *mender) edited(edits []pathrepair.Edit) (tokens []lexer.Token) {
	next := 0
	keep := func(to int) {
		for _, p := range m.pieces[next:to] {
			tokens = append(tokens, p.tokens...)
		}
	}
	for _, e := range edits {
		keep(e.From)
		at := m.placeOf(e)
		put := func(kind lexer.TokenType, value string) {
			tokens = append(tokens, lexer.Token{Type: kind, Value: value, Pos: lexer.Position{Offset: at.Start, Column: at.End}})
		}
		switch next = e.To; e.Put.Kind {
		case pathrepair.Junk:
		case pathrepair.Open, pathrepair.Close:
			put(symbolToken, bracketText(e.Put))
		case pathrepair.Index:
			put(indexToken, "i")
		case pathrepair.Dot:
			put(symbolToken, ".")
		case pathrepair.Attribute:
			put(symbolToken, ".")
			fallthrough
		default:
			put(nameToken, placeholder)
		}
	}
	keep(len(m.pieces))
	return tokens
}

// RecoverTable is ReadTable for lint. It goes on after each error in the XML, the entries and the paths, so
// the table is fit only for finding more. It may be nil.
func RecoverTable(source *diag.Source) (*Table, diag.List, repair.Damage) {
	var damage repair.Damage
	t, err := readTable(source, &damage)
	faults := diag.From(err)
	if t == nil && len(damage.Faults) > 0 {
		return nil, damage.Faults, damage
	} else if t == nil {
		return nil, faults, damage
	}
	budget := repair.NewBudget()
	for w := range t.ways() {
		if len(damage.Faults) >= repair.MaxFaults || w.path.isBlank() || w.slips().Err() == nil || w.path.isUnfinished() {
			continue
		}
		path, found, own := w.path.recover(budget, w.continues.Text == "")
		if own.Faults = damage.Sift(source, own.Faults); path != nil && len(own.Broken) > 0 {
			w.path.cache.path, w.path.cache.faults = path, slices.DeleteFunc(slices.Clone(found), func(d diag.Diagnostic) bool {
				return d.Severity == diag.Error
			})
			faults = append(faults, found...)
		} else if len(own.Faults) > 0 {
			own.Broken = []diag.Span{w.path.Span}
		}
		damage.Add(own)
	}
	return t, slices.Concat(damage.Faults, faults), damage
}
