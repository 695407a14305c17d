package assist

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/draft"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// withTable returns the names that a table's paths can use, which include its own. The table may be nil.
func (in Input) withTable(table *refpath.Table) *names {
	if table != nil {
		in.Vocabulary = in.Vocabulary.WithTables([]*refpath.Table{table})
	}
	return in.namesFor(&ir.Library{})
}

// ownersOf returns the entities that the paths of a view's attributes start from.
func (n *names) ownersOf(entity string) []*schema.Entity {
	if n == nil {
		return nil
	}
	if e := n.Views.Mapped(ir.Name{Text: entity}); e != nil {
		return n.Views.Types(e).Leaves()
	}
	return nil
}

// An xmlTable is a mapping table in XML.
type xmlTable struct {
	*markup
	names *names
}

var elementTags = []string{"aimelt", "mimelt", "armelt"}

const ways = "refpath aimelt alt_map description"

var tableTags = map[string]tag{
	"":              {children: "module mapping_table"},
	"module":        {"an application module", "name", "mapping_table"},
	"mapping_table": {"the views of a module", "name optional", "ae"},
	"ae":            {"an entity of the ARM", "entity original_module", "aa " + ways},
	"aa":            {"an attribute", "attribute assertion_to inherited_from_entity private", ways + " formula refpath_extend"},
	"be":            {"a business entity", "entity", "ba " + ways},
	"ba":            {"an attribute", "attribute assertion_to", ways},
	"alt_map":       {"one of several mappings", "id", "refpath aimelt"},
	"refpath":       {about: "the reference path"}, "aimelt": {about: "the entity or attribute that it maps to"},
	"refpath_extend": {"goes on from the path of a select", "extended_select", ""},
	"formula":        {about: "an EXPRESS expression of SELF, where the path ends"}, "description": {about: "what it means"},
}

func readXMLTable(in Input, m *markup) *xmlTable {
	table, err := refpath.ReadTable(in.Source)
	if err != nil {
		table, _ = refpath.ReadTable(diag.NewSource(in.Source.Name(), wellFormed(m)))
	}
	return &xmlTable{m, in.withTable(table)}
}

// bareSign is an operator that is not escaped yet.
var bareSign = support.LazyRegexp(`<[-=*]`)

// wellFormed blanks out the entries that cannot be read, and closes what is open, so that the others stay where they are.
func wellFormed(m *markup) string {
	text, tail := []byte(m.text), ""
	blank := func(start, end int) { copy(text[start:end], strings.Repeat(" ", end-start)) }
	for _, e := range m.all {
		isUnclosed := e.end == e.contentEnd && e.isUnclosed()
		switch key := map[string]string{"ae": "entity", "aa": "attribute"}[e.name]; {
		case e.isCut, key != "" && e.get(key).value == "", isUnclosed && e.end < len(text):
			blank(e.start, e.end)
		case text[e.start] != '<':
		case isUnclosed && len(e.children) == 0:
			blank(e.tagEnd, e.end)
			fallthrough
		case isUnclosed:
			tail = "</" + e.name + ">" + tail
		case e.is("refpath") && bareSign().MatchString(e.content().Text()) && !strings.Contains(e.content().Text(), "<![CDATA["):
			blank(e.tagEnd, e.contentEnd)
		}
	}
	for _, t := range m.endTags {
		if !strings.HasPrefix(m.text[m.afterBlanks(t.end):], ">") {
			blank(t.start-len("</"), t.end)
		}
	}
	return string(text) + tail
}

func (t *xmlTable) addTags(c *choices, e *element) {
	for name := range strings.FieldsSeq(tableTags[local(e.parent.name)].children) {
		c.addTag(name, tableTags[name].about)
	}
}

func (t *xmlTable) addAttributes(c *choices, e *element) {
	c.addWords(TagAttribute, tableTags[local(e.name)].attributes)
}

func (t *xmlTable) addValues(c *choices, e *element, a xmlAttribute) {
	switch {
	case a.name == "private" || a.name == "optional":
		c.addWords(Keyword, yesNo)
	case a.name == "attribute" && t.names != nil:
		c.addOfView(t.names.Views.Mapped(ir.Name{Text: e.parent.get("entity").value}), true)
	case t.kindOfValue(e, a) == View:
		if t.names != nil {
			for _, l := range t.names.Libraries {
				for _, entity := range l.Entities {
					if l.ID.Text == ir.MappingID {
						c.add(viewMeaning(entity))
					}
				}
			}
		}
		for _, entry := range t.all {
			if entry.is("ae", "be") {
				c.add(entry.definition("entity", View, "view"))
			}
		}
	}
}

func (t *xmlTable) kindOfValue(_ *element, a xmlAttribute) Kind {
	switch a.name {
	case "entity", "assertion_to", "inherited_from_entity":
		return View
	case "attribute":
		return Attribute
	}
	return String
}

func (t *xmlTable) inner(e *element, a *xmlAttribute) language {
	switch {
	case a != nil:
		return nil
	case e.is("formula"):
		return embedded(e.content(), t.names, func() value { return t.formulaSubject(e) })
	case e.is("refpath", "refpath_extend"), e.is(elementTags...):
		return t.path(e)
	}
	return nil
}

func (t *xmlTable) path(e *element) path {
	p := path{Path: draft.Path{Span: e.content(), InMarkup: true, InTable: true}, names: t.names}
	// A section is read as it stands, so that each name in it has its own place.
	if inside, ok := strings.CutPrefix(strings.TrimLeft(p.Text(), blanks), "<![CDATA["); ok {
		p.Start, p.InMarkup = p.End-len(inside), false
		p.End = min(p.End, t.find(p.Start, "]]>"))
	}
	if a := e.within("aa", "ba"); a != nil && e.is("refpath", "formula") {
		p.owner = a.parent.get("entity").value
	}
	return p
}

// formulaSubject returns where the path beside a formula ends.
func (t *xmlTable) formulaSubject(formula *element) value {
	p := t.path(formula)
	p.End = p.Start
	for _, e := range formula.parent.each("refpath") {
		p = t.path(e)
	}
	p.Owners = t.names.ownersOf(p.owner)
	var ends []*schema.Entity
	for _, at := range t.names.mapping.Positions(p.Path) {
		if at.Value != nil {
			at.Subject = view.Subject{Types: t.names.subject(value{static: at.Value}).Types}
		}
		ends = append(ends, at.Types.Leaves()...)
	}
	return value{static: instancesOf(ends)}
}

func (t *xmlTable) symbols() (all []Symbol) {
	for _, e := range t.all {
		if !e.is("ae", "be") {
			continue
		}
		var attributes []Symbol
		for _, a := range e.each("aa", "ba") {
			s := a.symbol("attribute", Attribute, nil)
			s.Detail = a.get("assertion_to").value
			attributes = append(attributes, s)
		}
		s := e.symbol("entity", View, attributes)
		s.Detail = strings.Join(e.texts(elementTags...), " ")
		all = append(all, s)
	}
	return all
}

// A table is a mapping table in HTML or YAML, as its own reader finds it.
type table struct {
	source  *diag.Source
	entries []draft.Entry
	names   *names
}

// paths returns those whose text is in the file as it stands.
func (t *table) paths() (all []path) {
	add := func(e draft.Entry, owner string) {
		for _, p := range e.Paths {
			if p.Source == t.source {
				all = append(all, path{p, owner, t.names})
			}
		}
	}
	for _, e := range t.entries {
		add(e, "")
		for _, a := range e.Attributes {
			add(a, e.Name.Text)
		}
	}
	return all
}

func (t *table) choices(offset int) *choices {
	text := t.source.Text()
	for _, p := range t.paths() {
		// A scalar of YAML leaves out the blanks at its end, where one may be typing.
		if p.Start <= offset && (offset <= p.End || strings.Trim(text[p.End:offset], " ") == "") {
			p.End = max(p.End, offset)
			return p.choices(offset)
		}
	}
	return wordAt(text, offset, "")
}

func (t *table) tokens() (all []Token) {
	for _, p := range t.paths() {
		all = append(all, p.tokens()...)
	}
	return all
}

func (t *table) symbols() []Symbol { return t.symbolsOf(t.entries, View) }

func (t *table) symbolsOf(entries []draft.Entry, kind Kind) (all []Symbol) {
	for _, e := range entries {
		at := e.Name.Span
		if at.Source != t.source || e.Name.Text == "" {
			continue
		}
		s := Symbol{e.Name.Text, e.Target.Text, kind, at.Start, at.End, at.Start, at.End, t.symbolsOf(e.Attributes, Attribute)}
		for _, p := range e.Paths {
			if p.Source == t.source {
				s.Start, s.End = min(s.Start, p.Start), max(s.End, p.End)
			}
		}
		for _, child := range s.Children {
			s.Start, s.End = min(s.Start, child.Start), max(s.End, child.End)
		}
		all = append(all, s)
	}
	slices.SortStableFunc(all, func(a, b Symbol) int { return a.Start - b.Start })
	return all
}
