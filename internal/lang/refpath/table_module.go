package refpath

import (
	"cmp"

	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// A moduleNode is a part of an application module's mapping, whose XML and YAML have the same structure.
type moduleNode interface {
	at() diag.Span
	// name returns the zero Name if there is no such key.
	name(key string) ir.Name
	children(tags ...string) []moduleNode
	content() pathText
	isEmpty() bool
}

// readEntities reads ae and aa nodes, or in a business object model be and ba.
func (t *Table) readEntities(table moduleNode) error {
	var faults diag.List
	for _, e := range table.children("ae", "be") {
		name, common := e.name("entity"), way{optional: table.name("optional").Text == "yes"}
		if name.Text == "" {
			faults = append(faults, lacking(e, "entity"))
			continue
		}
		owner := t.entity(name)
		if original := e.name("original_module"); original.Text != "" {
			owner.original, common.adds = original, true
		}
		owner.readWays(e, common)
		if at := slices.IndexFunc(owner.ways, func(w way) bool { return !w.formula.isBlank() }); at >= 0 {
			faults = append(faults, diag.Errorf(owner.ways[at].formula.Span, diag.Structure, "a formula belongs to an attribute, not to an entity"))
		}
		for _, a := range e.children("aa", "ba") {
			faults = append(faults, diag.From(owner.readAttribute(a, common))...)
		}
	}
	return faults.Err()
}

func lacking(node moduleNode, key string) diag.Diagnostic {
	return diag.Errorf(node.at(), diag.Structure, `this entry needs the attribute %q`, key)
}

func (e *entry) readAttribute(a moduleNode, common way) error {
	name := a.name("attribute")
	if name.Text == "" && a.isEmpty() {
		return nil
	}
	attribute := e.written(name, a.name("assertion_to"))
	if attribute == nil {
		return lacking(a, "attribute")
	}
	if super := a.name("inherited_from_entity"); super.Text != "" {
		e.supertypes = append(e.supertypes, super)
	}
	attribute.private = a.name("private").Text == "yes"
	attribute.readWays(a, common)
	return nil
}

func (e *entry) readWays(node moduleNode, common way) {
	w := common
	for _, element := range node.children("aimelt", "mimelt", "armelt") {
		w.element = element.content()
	}
	for _, formula := range node.children("formula") {
		w.formula = formula.content()
	}
	paths, alternatives := node.children("refpath", "refpath_extend"), node.children("alt_map")
	if len(paths) == 0 && (len(alternatives) == 0 || w.element.words() != seePath) {
		e.add(w)
	}
	for _, path := range paths {
		w.path, w.continues = path.content(), path.name("extended_select")
		e.add(w)
	}
	for _, alternative := range alternatives {
		common.id = cmp.Or(alternative.name("alt_map.inc").Text, alternative.name("id").Text)
		e.readWays(alternative, common)
	}
}
