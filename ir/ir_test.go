package ir_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/ir"
)

func attribute(entity, name string) ir.Attribute {
	return ir.Attribute{Entity: ir.Name{Text: entity}, Name: ir.Name{Text: name}}
}

var (
	isPart   = &ir.Type{Entities: []ir.Name{{Text: "part"}}}
	toChild  = &ir.Fwd{Attribute: attribute("usage", "child")}
	toUsages = &ir.Inv{Attribute: attribute("usage", "parent")}
)

func TestWalkVisitsEachStepBeforeThoseInsideIt(t *testing.T) {
	not := &ir.Not{Path: ir.Path{toUsages}}
	union := &ir.Combine{Op: ir.Union, Branches: []ir.Path{{not}, {toChild}}}
	assert.Equal(t, []ir.Step{union, not, toUsages, toChild, isPart}, slices.Collect(ir.Path{union, isPart}.Walk()))
}

func TestOnlyAStepOutsideAFilterMoves(t *testing.T) {
	assert.False(t, ir.Path{isPart, &ir.Not{Path: ir.Path{toUsages}}}.Moves())
	assert.False(t, ir.Path{&ir.Combine{Op: ir.Or, Branches: []ir.Path{{toUsages}}}}.Moves())
	assert.True(t, ir.Path{&ir.Combine{Op: ir.Union, Branches: []ir.Path{{toUsages}}}}.Moves())
	assert.True(t, ir.Path{isPart, toUsages}.Moves())
}

func TestAReversedPathFollowsEachReferenceTheOtherWay(t *testing.T) {
	want := ir.Path{&ir.Inv{Attribute: toChild.Attribute}, &ir.Fwd{Attribute: toUsages.Attribute}, isPart}
	assert.Equal(t, want, ir.Path{isPart, toUsages, toChild}.Reversed())
}
