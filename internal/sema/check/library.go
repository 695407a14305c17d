package check

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
)

// A definition is a query-type, query-fwd or query-val, bound once and shared
// by all its uses.
type definition struct {
	walk
	size         int
	done, failed bool
}

func (c *checker) library(library *ir.Library) *ir.Library {
	bound := *library
	bound.Entities = nil
	for _, entity := range library.Entities {
		boundEntity := *entity
		boundEntity.Attributes = nil
		// The limit on size is for each use, not for the library as a whole.
		size := c.size
		w, _ := c.typeDefinition(library, entity, entity.Span)
		boundEntity.Type = w.path
		for _, attribute := range entity.Attributes {
			c.size = size
			boundAttribute := *attribute
			w, _ := c.attributeDefinition(library, entity, attribute, attribute.Span)
			boundAttribute.Path = w.path
			boundEntity.Attributes = append(boundEntity.Attributes, &boundAttribute)
		}
		c.size = size
		bound.Entities = append(bound.Entities, &boundEntity)
	}
	return &bound
}

func (c *checker) typeDefinition(library *ir.Library, entity *ir.LibraryEntity, use diag.Span) (walk, error) {
	return define(c, c.types, entity, library.ID.Text+":"+entity.Name.Text, use, func() walk {
		c.report(entity.Faults)
		return c.path(entity.Type, c.anything())
	})
}

// attributeDefinition looks names up on the entity's type, but does not apply that type.
func (c *checker) attributeDefinition(
	library *ir.Library, entity *ir.LibraryEntity, attribute *ir.LibraryAttribute, use diag.Span,
) (walk, error) {
	return define(c, c.attributes, attribute, library.ID.Text+":"+entity.Name.Text+"."+attribute.Name.Text, use, func() walk {
		c.report(attribute.Faults)
		types := c.statedTypes(entity.Type, map[*ir.LibraryEntity]bool{entity: true})
		return c.path(attribute.Path, flow{types: types, entity: entity})
	})
}

// statedTypes returns the types that a query-type tests before it moves. It
// binds nothing, so a type may use its own attributes without seeming a cycle.
func (c *checker) statedTypes(path ir.Path, seen map[*ir.LibraryEntity]bool) typeinfo.Set {
	types := typeinfo.Of(c.Schema)
	for _, step := range path {
		switch s := step.(type) {
		case *ir.Type:
			for _, name := range s.Entities {
				if e := c.Schema.Entity(name.Text); e != nil {
					types = types.Narrow(e)
				}
			}
		case *ir.Combine:
			var each []typeinfo.Set
			for _, branch := range s.Branches {
				each = append(each, c.statedTypes(branch, seen))
			}
			if len(each) > 0 {
				types = types.Meet(typeinfo.Union(each[0], each[1:]...))
			}
		case *ir.Call:
			if entity := c.calledEntity(s); entity != nil && !seen[entity] {
				seen[entity] = true
				types = types.Meet(c.statedTypes(entity.Type, seen))
			}
		case *ir.Fwd, *ir.Inv, *ir.Val, *ir.Not, *ir.Closure, *ir.Filter, *ir.In, *ir.Shared: // these state no type
		}
		if (ir.Path{step}).Moves() {
			break
		}
	}
	return types
}

func (c *checker) calledEntity(call *ir.Call) *ir.LibraryEntity {
	test, isType := call.Step.(*ir.Type)
	library, err := c.findLibrary(call.Library)
	if !isType || err != nil || len(test.Entities) == 0 {
		return nil
	}
	entity, _ := findEntity(library, test.Entities[0])
	return entity
}

func define[K comparable](c *checker, known map[K]*definition, key K, name string, use diag.Span, bind func() walk) (walk, error) {
	d := known[key]
	switch {
	case d == nil:
		d = &definition{}
		known[key] = d
		size, failures := c.size, c.failures
		c.expanding = append(c.expanding, name)
		d.walk = bind()
		c.expanding = c.expanding[:len(c.expanding)-1]
		d.size, d.done, d.failed = c.size-size, true, c.failures > failures
	case !d.done:
		chain := append(slices.Clone(c.expanding[slices.Index(c.expanding, name):]), name)
		return walk{}, diag.Errorf(use, diag.Cycle, "%s is defined through itself: %s", name, strings.Join(chain, " -> "))
	default:
		c.grow(d.size, use)
	}
	if d.failed || c.size > maxSize {
		return walk{}, errAlreadyReported
	}
	return d.walk, nil
}
