package xsd

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
)

// maxParticles keeps groups that each use the next twice from filling memory.
const maxParticles = 50_000

// particle is nil for one that can never occur.
func (c *compiler) particle(n node, owner *xmlschema.Type) *xmlschema.Particle {
	p, size := &xmlschema.Particle{}, 1
	switch n.Tag {
	case "element":
		if ref := n.get("ref"); ref != "" {
			p.Element = c.element(c.find(n.Tag, n, "ref", ref), nil)
		} else {
			p.Element = c.element(n, owner)
		}
	case "any":
		p.Wildcard = wildcard(n)
	case "group":
		group := c.modelGroup(c.find(n.Tag, n, "ref", n.need("ref")), owner)
		*p, size = *group, c.sizes[group]
	case "sequence", "choice", "all":
		p.Compositor = n.Tag
		for _, child := range n.children() {
			if part := c.particle(child, owner); part != nil {
				p.Parts, size = append(p.Parts, part), size+c.sizes[part]
			}
		}
	default:
		n.misplaced()
	}
	p.Min, p.Max = occurs(n, "minOccurs"), occurs(n, "maxOccurs")
	switch c.sizes[p] = size; {
	case size > maxParticles:
		fail(diag.Errorf(n.span(), diag.Limit, "with its groups written out, this has more than %d parts", maxParticles))
	case p.Max == 0:
		return nil
	case p.Min > p.Max:
		fail(diag.Errorf(n.valueSpan("minOccurs"), diag.Structure, "minOccurs is more than maxOccurs"))
	}
	return p
}

func (c *compiler) modelGroup(n node, owner *xmlschema.Type) *xmlschema.Particle {
	return once(c, c.modelGroups, n, func() *xmlschema.Particle {
		if children := n.children(); len(children) == 1 {
			if p := c.particle(children[0], owner); p != nil && p.Compositor != "" {
				return p
			}
		}
		fail(diag.Errorf(n.span(), diag.Structure, "a group is one sequence, choice or all"))
		return nil
	})
}

func occurs(n node, attribute string) int {
	text := cmp.Or(n.get(attribute), "1")
	count, err := strconv.Atoi(text)
	switch {
	case text == "unbounded" && attribute == "maxOccurs":
		return xmlschema.Unbounded
	case count < 0 || err != nil && !errors.Is(err, strconv.ErrRange):
		fail(diag.Errorf(n.valueSpan(attribute), diag.BadLiteral, "%q is no value for %s", text, attribute))
	}
	return min(count, xmlschema.Unbounded)
}

func wildcard(n node) *xmlschema.Wildcard {
	w := &xmlschema.Wildcard{Process: cmp.Or(n.get("processContents"), "strict"), ExcludesNames: n.get("notQName") != ""}
	listed := n.get("namespace")
	if w.IsNegated = n.attr("namespace") == nil; w.IsNegated {
		listed = n.get("notNamespace")
	}
	for namespace := range strings.FieldsSeq(listed) {
		switch namespace {
		case "##any":
			w.IsNegated = true
		case "##other":
			w.IsNegated, w.Namespaces = true, []string{n.doc.namespace, ""}
		case "##targetNamespace":
			w.Namespaces = append(w.Namespaces, n.doc.namespace)
		case "##local":
			w.Namespaces = append(w.Namespaces, "")
		default:
			w.Namespaces = append(w.Namespaces, namespace)
		}
	}
	return w
}
