package xmldata

import (
	"iter"
	"sort"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/schema"
)

// An index has all that it takes to read any one element of the documents again. It does not change once the reader is done.
type index struct {
	*xmlschema.Schema
	dictionary *schema.Schema
	documents  []*document
	// pages have a node for each of count elements, so that none is copied as they grow.
	pages []*[nodesPerPage]node
	count uint64
	kinds []*kind
	// targets are the numbers that stubs stand for. One whose ID no element has is not among them.
	targets map[uint64]uint64
}

const nodesPerPage = 1 << 10

type document struct {
	source *diag.Source
	root   uint64
	// isPart28 is set if it can have stubs.
	isPart28 bool
	identities
}

// A node says where an element stands, from its start tag to its end tag.
type node struct {
	start, end int
	// size counts the element and all below it, so it leads to the next sibling.
	size uint32
	kind uint32
}

func (x *index) node(number uint64) *node {
	return &x.pages[(number-1)/nodesPerPage][(number-1)%nodesPerPage]
}

func (x *index) kindOf(number uint64) *kind { return x.kinds[x.node(number).kind] }

// childrenOf yields the numbers of an element's children.
func (x *index) childrenOf(number uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for child, end := number+1, number+uint64(x.node(number).size); child < end && yield(child); {
			child += uint64(x.node(child).size)
		}
	}
}

// add returns the number of a new element.
func (x *index) add() uint64 {
	if x.count%nodesPerPage == 0 {
		x.pages = append(x.pages, new([nodesPerPage]node))
	}
	x.count++
	return x.count
}

// reopen makes e an element as it was when its start tag had been read.
func (x *index) reopen(e *element, number uint64, cursor *xmldoc.Cursor) {
	doc := x.documents[sort.Search(len(x.documents)-1, func(i int) bool { return x.documents[i+1].root > number })]
	e.reset(cursor.Tag(doc.source, x.node(number).start), number, doc)
	e.kind = x.kindOf(number)
	e.traits = e.kind.traits
}
