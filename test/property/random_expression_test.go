package property_test

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"
)

// A term is the text of an instance-valued expression, and its entity. The
// entity is "mixed" for the select.
type term struct{ text, entity string }

// An expressionDrawer writes well-typed tests over the schema of random.exp.
type expressionDrawer struct {
	*rapid.T
	// variables are those of the enclosing queries, the innermost last.
	variables []term
}

func (d expressionDrawer) with(entity string) (expressionDrawer, string) {
	name := fmt.Sprint("v", len(d.variables))
	d.variables = append(slices.Clone(d.variables), term{name, entity})
	return d, name
}

func (d expressionDrawer) query(depth int) string {
	entity := oneOf(d.T, "node", "box", "link", "painted", "crate")
	inner, name := d.with(entity)
	return fmt.Sprintf("QUERY(%s <* %s | %s)", name, entity, inner.test(depth))
}

// variable mostly gives the innermost, since a test of an outer one seldom lowers.
func (d expressionDrawer) variable() term {
	if upTo(d.T, 5) == 5 {
		return oneOf(d.T, d.variables...)
	}
	return d.variables[len(d.variables)-1]
}

// node gives an expression that is a node or unset.
func (d expressionDrawer) node() string { return d.nodeFrom(d.variable()) }

func (d expressionDrawer) nodeFrom(start term) string {
	text := start.text
	if start.entity == "link" {
		text += oneOf(d.T, ".source", `.extra\node`)
	}
	for range oneOf(d.T, 0, 0, 1, 2) {
		text += oneOf(d.T, ".next", `\node.next`, `\box.contents[1]`, `\box.contents[2]`)
	}
	return text
}

// attribute reads an attribute of a subtype of node, with or without a group qualifier.
func (d expressionDrawer) attribute(entity, name string) string {
	v := d.variable()
	node := d.nodeFrom(v)
	if (node != v.text || v.entity == "node" || isA(v.entity, entity) || isA(entity, v.entity)) && upTo(d.T, 1) == 0 {
		return node + "." + name
	}
	return node + `\` + entity + "." + name
}

// value gives an expression, and a literal that it can be compared with.
func (d expressionDrawer) value() (text, literal string) {
	word := oneOf(d.T, "'a'", "'b'", "''", "'it''s <&>'", "'1'")
	if v := d.variable(); v.entity == "link" && upTo(d.T, 2) > 0 {
		if upTo(d.T, 1) == 0 {
			return v.text + ".weight", oneOf(d.T, "1", "0.5", "-1.0")
		}
		return v.text + ".extra", oneOf(d.T, word, "1", "0.5")
	}
	switch upTo(d.T, 4) {
	case 0:
		return d.node() + ".name", word
	case 1:
		return d.attribute("box", "size"), oneOf(d.T, "1", "2.0", "2.5")
	case 2:
		return d.attribute("painted", "shade"), oneOf(d.T, "red", "colour.green", "blue")
	case 3:
		return d.attribute("painted", "dry"), oneOf(d.T, "TRUE", "FALSE", "UNKNOWN")
	}
	return d.attribute("box", oneOf(d.T, "tags[1]", "tags[2]")), word
}

// nodes gives an aggregate of instances, and their entity.
func (d expressionDrawer) nodes(depth int) term {
	switch upTo(d.T, 4) {
	case 0:
		return term{oneOf(d.T, d.attribute("box", "contents"), "([] + "+d.attribute("box", "contents")+")", "([] + "+d.node()+".next)"), "node"}
	case 1:
		return term{d.node() + ".holders", "box"}
	case 2:
		role := oneOf(d.T, term{"NODE.NEXT", "node"}, term{"BOX.NEXT", "box"}, term{"BOX.CONTENTS", "box"},
			term{"CRATE.GRID", "crate"}, term{"LINK.SOURCE", "link"}, term{"LINK.EXTRA", "link"})
		return term{fmt.Sprintf("USEDIN(%s, 'RANDOM.' + '%s')", d.node(), role.text), role.entity}
	case 3:
		entity := oneOf(d.T, "link", "box", "node")
		inner, name := d.with(entity)
		tie := fmt.Sprintf(oneOf(d.T, "%s :=: %s", "%[2]s :=: %[1]s", `%[2]s IN %[1]s\box.contents`, `%s IN %s\box.contents`),
			inner.nodeFrom(term{name, entity}), d.node())
		return term{fmt.Sprintf("QUERY(%s <* %s | (%s) AND (%s))", name, entity, tie, inner.test(depth-1)), entity}
	}
	source := d.nodes(depth - 1)
	inner, name := d.with(source.entity)
	return term{fmt.Sprintf("QUERY(%s <* %s | %s)", name, source.text, inner.test(depth-1)), source.entity}
}

func (d expressionDrawer) typed() string {
	if v := d.variable(); v.entity == "link" && upTo(d.T, 1) == 0 {
		return v.text + ".extra"
	}
	return d.node()
}

func (d expressionDrawer) typeName() string {
	return "'RANDOM." + oneOf(d.T, "BOX", "PAINTED", "CRATE", "NODE", "WORD", "AMOUNT", "MIXED") + "'"
}

func (d expressionDrawer) sized(aggregate string) string {
	return fmt.Sprintf(oneOf(d.T, "SIZEOF(%s) > 0", "SIZEOF(%s) = 0", "SIZEOF(%s) >= 1", "0 <> SIZEOF(%s)", "SIZEOF(%s) < 1",
		"SIZEOF(%s) = 2"), aggregate)
}

func (d expressionDrawer) test(depth int) string {
	const leaves = 9
	kind := upTo(d.T, leaves-1)
	if depth > 0 && upTo(d.T, 2) > 0 {
		kind = leaves + upTo(d.T, 4)
	}
	switch kind {
	case 0:
		value, literal := d.value()
		return fmt.Sprintf(oneOf(d.T, "%s = %s", "%s <> %s", "%[2]s = %[1]s", "%s :<>: %s", "%s IN [%s]"), value, literal)
	case 1:
		value, _ := d.value()
		return "EXISTS(" + oneOf(d.T, value, d.typed(), d.attribute("box", "contents"), d.attribute("box", "tags"),
			d.attribute("crate", "grid"), d.node()+".holders") + ")"
	case 2:
		return oneOf(d.T, d.typeName()+" IN TYPEOF("+d.typed()+")",
			"INSTANCE_TYPE("+d.node()+") = "+oneOf(d.T, "'Box'", "'box+painted'", "'painted+box'"))
	case 3:
		return d.sized(fmt.Sprintf("[%s, %s] * TYPEOF(%s)", d.typeName(), d.typeName(), d.typed()))
	case 4:
		return oneOf(d.T, "'a'", "''") + " IN " + d.attribute("box", "tags")
	case 5:
		return d.node() + oneOf(d.T, " :=: ", " :<>: ") + d.node()
	case 6:
		return d.attribute("painted", "dry")
	case 7:
		tags := d.attribute("box", "tags")
		return d.sized(fmt.Sprintf(oneOf(d.T, "%s", "QUERY(w <* %s | w <> 'a')", "QUERY(w <* %s | NOT (w IN ['a', 'b']) OR (w = ''))"), tags))
	case 8:
		return oneOf(d.T, d.node()+".name LIKE '?'", d.attribute("box", "size")+" > 1", "UNKNOWN", "TRUE",
			"'a' >= "+d.node()+".name", "{0.5 < "+d.attribute("box", "size")+" <= 1}")
	case 9:
		return fmt.Sprintf(oneOf(d.T, "NOT (%s)", "NOT (%s)", "(%s) = TRUE", "TRUE <> (%s)"), d.test(depth-1))
	case 10, 11:
		return "(" + d.test(depth-1) + ") " + oneOf(d.T, "AND", "OR", "AND", "OR", "XOR") + " (" + d.test(depth-1) + ")"
	case 12:
		return d.sized(d.nodes(depth - 1).text)
	}
	members := oneOf(d.T, d.nodes(depth-1), term{"box", "box"})
	if members.entity == "link" {
		return d.sized(members.text)
	}
	return d.node() + " IN " + members.text
}
