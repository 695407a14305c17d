package logic_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/internal/sema/logic"
	"github.com/qtrans/qtrans/ir"
)

// calling makes a predicate of one argument, with one clause that passes it to each callee.
func calling(p *ir.Predicate, callees ...*ir.Predicate) {
	clause := &ir.Clause{Variables: []ir.Name{{Text: "X"}}}
	for _, callee := range callees {
		clause.Body = append(clause.Body, &ir.Atom{Kind: ir.Holds, Callee: callee, Args: []ir.Term{{Kind: ir.VariableTerm}}})
	}
	p.Arity, p.Clauses = 1, []*ir.Clause{clause}
}

func TestMutuallyRecursivePredicatesShareAComponent(t *testing.T) {
	var top, even, odd, leaf ir.Predicate
	calling(&top, &even)
	calling(&even, &odd)
	calling(&odd, &even, &leaf)
	calling(&leaf)
	component := logic.Components([]*ir.Predicate{&top, &even, &odd, &leaf})
	assert.Equal(t, component[&even], component[&odd])
	assert.NotEqual(t, component[&even], component[&top])
	assert.NotEqual(t, component[&even], component[&leaf])
	assert.NotEqual(t, component[&top], component[&leaf])
}

func TestACallNeedsTheArgumentsThatNoAtomBinds(t *testing.T) {
	var top, leaf ir.Predicate
	calling(&top, &leaf)
	calling(&leaf)
	var modes logic.Modes
	assert.True(t, modes.Works(logic.Mode{Predicate: &top, Given: 1}))
	assert.False(t, modes.Works(logic.Mode{Predicate: &top}))
}
