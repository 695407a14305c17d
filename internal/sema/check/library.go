package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/internal/types/view"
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
			w, _ := c.declared(library, entity, attribute)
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
		c.report(view.Load(entity).Faults)
		// A family is only ever bound as it is declared, with its parameters left open.
		outer := c.formals
		defer func() { c.formals = outer }()
		c.formals = append(view.ImpliedParams(entity.Name, ir.Name{}), outer...)
		return c.path(entity.Type, c.anything())
	})
}

// A use is an attribute with the text of its arguments.
type use struct {
	*ir.LibraryAttribute
	args string
}

// attributeDefinition looks names up on the entity's type, but does not apply that type.
func (c *checker) attributeDefinition(
	library *ir.Library, entity *ir.LibraryEntity, attribute *ir.LibraryAttribute, args view.Arguments, at diag.Span,
) (walk, error) {
	key := use{LibraryAttribute: attribute}
	for _, param := range slices.Sorted(maps.Keys(args)) {
		key.args += fmt.Sprintf("%q %t %t ", args[param].Text, args[param].Param, args[param].Identifier)
	}
	return define(c, c.attributes, key, library.ID.Text+":"+entity.Name.Text+"."+attribute.Name.Text, at, func() walk {
		c.report(attribute.Faults)
		return c.path(args.In(attribute.Path), flow{types: c.statedTypes(entity), entity: entity})
	})
}

// declared binds a definition with its parameters left open.
func (c *checker) declared(library *ir.Library, entity *ir.LibraryEntity, attribute *ir.LibraryAttribute) (walk, error) {
	c.formals = view.ImpliedParams(entity.Name, attribute.Name)
	defer func() { c.formals = nil }()
	for _, param := range attribute.Params {
		c.formals = append(c.formals, param.Text)
	}
	return c.attributeDefinition(library, entity, attribute, nil, attribute.Span)
}

func (c *checker) statedTypes(entity *ir.LibraryEntity) typeinfo.Set {
	return view.Types(c.Schema, entity, func(id, name ir.Name) *ir.LibraryEntity {
		library, err := c.findLibrary(id)
		if err != nil {
			return nil
		}
		return c.Views.In(library, name)
	})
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
	if d.failed || c.size > c.sizeLimit {
		return walk{}, errAlreadyReported
	}
	return d.walk, nil
}
