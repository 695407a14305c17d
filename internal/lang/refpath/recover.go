package refpath

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// recovering binds a part. After an error it gives a cursor that is lost, so
// that the rest of the path is still checked, and one mistake gives one message.
func (b *binder) recovering(c cursor, part ir.Node, bind func() cursor) (next cursor) {
	err := support.Catch[binder](func() { next = bind() })
	if err == nil {
		return next
	} else if diag.From(err)[0].Code == diag.Limit {
		fail(err)
	}
	b.faults.Add(diag.From(err)...)
	return lost(c, part)
}

func (c cursor) isLost() bool { return c.lost }

func lost(c cursor, at ir.Node) cursor {
	return cursor{path: c.then(ir.Unreadable(at.Pos())).path, typeFacts: typeFacts{anchored: true}, lost: true}
}

// searching passes over parts until an entity's name says where the path is again.
func (b *binder) searching(c cursor, part ir.Node) cursor {
	switch p := part.(type) {
	case *operator:
		c.open = p
		return c
	case *group:
		for _, branch := range p.branches {
			b.sequence(c.branch(), branch)
		}
	case *term:
		_, isType := b.schema.Root.Lookup(p.head.Text).(*schema.DefinedType)
		if isType || c.awaits("=") || c.awaits("!=") ||
			strings.Contains(" string real integer number boolean logical binary ", " "+p.head.Key()+" ") {
			break
		}
		byInverse := c.awaits("<-")
		c.lost, c.open = false, nil
		if c = b.term(c, p); byInverse {
			c.pending, c.arrivedBy = nil, c.pending
		}
	}
	c.open = nil
	return c
}
