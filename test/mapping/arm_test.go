package mapping_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestWhatTheARMSaysOfItsEntities(t *testing.T) {
	t.Parallel()
	askAll(t, archive(t, "modules"), `
		# A population has its subtypes', and an attribute is inherited before the schema's is read.
		Item => #1; #2; #3
		Book --show serial,name,kind => #1 B1 Tides book; #2 A1 Coasts book
		Rare_book --show name => #1 Tides
		QUERY(b <* Book | b.name = 'Tides') => #1
		QUERY(b <* Book | b.name = 'raw one') =>
		Rare_book.name => Tides
		Rare_book thing.name => raw one

		# An instance has its own entity's mapping under either name, by whichever entity it is asked.
		Atlas --show region,name => #2 Coasts Coasts
		Item --show name,region => #1 Tides $; #2 Coasts Coasts; #3 Gulls $
		QUERY(i <* Item | i.name = 'unused') =>

		# No file can tell a Single from another Disc.
		Single --show name => #3 D1
		Disc --show name => #3 Gulls

		# An attribute leads to the ARM's type, which may be a select.
		medium --show name => #1 Tides; #2 Coasts; #3 Gulls
		Sequel --show earlier.name,later.name,later.across => #30 Tides Coasts 2.0; #31 Gulls Gulls $
		Shelf --show holds.serial => #10 (A1,B1); #11 D1
		QUERY(s <* Shelf | SIZEOF(QUERY(i <* s.holds | i.name = 'Gulls')) > 0) => #11

		# INVERSE and DERIVE
		Item --show sequels.later => #1 #2; #2 $; #3 #3
		Sequel --show later_name,first.serial => #30 Coasts B1; #31 Gulls D1
		Item --show caption => #1 B1: Tides; #2 A1: Coasts; #3 D1: Gulls
		Atlas --show area,is_large => #2 6.0 true
		QUERY(a <* Atlas | a.area > 5) => #2
		QUERY(a <* Atlas | a.area > 6) =>
		QUERY(i <* Item | i.caption LIKE 'B1*') => #1
		QUERY(a <* Atlas | a.is_large) => #2
		Sequel --show both.serial => #30 (A1,B1); #31 D1
		Atlas <- Sequel.both => #30
		Item --show is_flat => #1 false; #2 true; #3 false
		QUERY(i <* Item | NOT i.is_flat) => #1; #3

		# An instance of the schema has the attributes of the entities that it is.
		thing --show serial,sequels => #1 B1 #30; #2 A1 $; #3 D1 #31; #4 $ $

		# What cannot run says where and why.
		Book --show author => ## error \S*:15:3 untranslated: no table that is loaded maps Book.author
		Atlas --show weight => ## error \S*:23:20 untranslated: its formula needs weigh
		Atlas --show depth => ## error .* cycle: defined through itself
		Title => ## error .* untranslated: Title is mapped to label, a type of values
		Book --show namme => ## error --show:1:1 unknown-attribute: Book has no attribute "namme" did you mean "name"`)
}

func TestTheARMsNamesWorkInEverySyntax(t *testing.T) {
	t.Parallel()
	pmql := func(attribute, text string) string {
		return strings.ReplaceAll(qtest.PMQL(`<select><entity name="Item"/><where><eq>@`+attribute+`<string value="`+text+
			`"/></eq></where></select>`), "\n", "")
	}
	askAll(t, archive(t, "modules"), `
		Item {Item.name = 'Coasts'} => #2
		Item {Item.is_flat = .TRUE.} => #2
		Atlas {Atlas.area = 6} => #2
		Disc.sequels -> Sequel.later_name => Gulls
		?- instance_entity(X, item), instance_attribute_value(X, name, N). => #1 Tides; #2 Coasts; #3 Gulls
		?- instance_entity(X, atlas), instance_attribute_value(X, area, A). => #2 6.0
		?- instance_entity(X, sequel), instance_attribute_value(X, later, Y), instance_attribute_value(Y, name, 'Coasts'). => #30 #2
		`+pmql("name", "Coasts")+` => #2
		`+pmql("caption", "D1: Gulls")+` => #3
		<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:a="jsdai:mapping:any" query-element-prefixes="a"><result>`+
		`<a:type ent="Book"/><a:val attr="name"><eq>Coasts</eq></a:val><a:inv ent="Shelf" attr="holds"/></result></query> => #10`)
}

func TestWithoutAnARM(t *testing.T) {
	t.Parallel()
	askAll(t, withoutARM(t, "item"), `
		Book --show name => #1 raw one; #2 Coasts ## warning --show:1:1 ambiguous-attribute: `+
		`name is read as the schema's attribute, though Item has one
		QUERY(b <* Book | b.name = 'raw one') => #1 ## warning 1:21 ambiguous-attribute: nothing says whether Book inherits it
		Book.name => Coasts; raw one ## warning 1:6 ambiguous-attribute: --arm
		Book --show kind => #1 book; #2 book
		thing --show name => #1 raw one; #2 Coasts; #3 D1; #4 crate
		# A redeclaration names a supertype.
		Atlas --show serial => #2 A1`)
}

func TestATemplateNamesASupertype(t *testing.T) {
	t.Parallel()
	askAll(t, specified(t, `
		<ae entity="View"><aimelt>thing</aimelt><aa attribute="name"><aimelt>thing.id</aimelt></aa></ae>
		<ae entity="Sub"><aimelt>/SUPERTYPE(View)/</aimelt><refpath>{thing.kind = 'packing'}</refpath></ae>
		<ae entity="Whole"><aimelt>/SUBTYPE(Piece)/</aimelt><aa attribute="name"><aimelt>place.code</aimelt></aa></ae>
		<ae entity="Piece"><aimelt>place</aimelt></ae>`, ""), `
		Sub --show name => #4 X1
		Piece --show name => #10 P1; #11 P2`)
}

func TestDoubtfulInheritanceWarns(t *testing.T) {
	t.Parallel()
	askAll(t, specified(t, `
		<ae entity="A"><aimelt>place</aimelt><aa attribute="tag"><aimelt>place.code</aimelt></aa></ae>
		<ae entity="B"><aimelt>place</aimelt><aa attribute="tag"><aimelt>place.name</aimelt></aa></ae>
		<ae entity="Both"><aimelt>place</aimelt></ae>
		<ae entity="C"><aimelt>place</aimelt><aa attribute="tag"><aimelt>place.code</aimelt></aa></ae>
		<ae entity="Odd"><aimelt>sticker</aimelt></ae>
		<ae entity="Orphan"><aimelt>place</aimelt></ae>
		<ae entity="Good"><aimelt>sticker</aimelt></ae><ae entity="Bad"><aimelt>stiker</aimelt></ae>
		<ae entity="Label"><aimelt>sticker</aimelt><aa attribute="on" assertion_to="Far"><aimelt>sticker.on_thing</aimelt></aa></ae>
		<ae entity="Ring"><aimelt>sticker</aimelt></ae>`, `
		ENTITY A; tag : STRING; END_ENTITY; ENTITY B; tag : STRING; END_ENTITY; ENTITY C; tag : STRING; END_ENTITY;
		ENTITY Both SUBTYPE OF (A, B); END_ENTITY; ENTITY Odd SUBTYPE OF (C); END_ENTITY;
		ENTITY Orphan SUBTYPE OF (Elsewhere); END_ENTITY;
		ENTITY Top; END_ENTITY; ENTITY Good SUBTYPE OF (Top); END_ENTITY; ENTITY Bad SUBTYPE OF (Top); END_ENTITY;
		ENTITY Ring SUBTYPE OF (Ring); END_ENTITY; ENTITY Lone; END_ENTITY;`), `
		Both --show tag => #10 (P1,attic); #11 (P2,cellar) ## warning .* ambiguous-attribute: Both inherits tag from both A and B
		Both --show A.tag => #10 P1; #11 P2
		Odd --show tag => #40 $ ## warning .* never-matches: Odd inherits this path, which cannot start from sticker
		Orphan --show name => #10 attic; #11 cellar ## warning --show:1:1 ambiguous-attribute: may inherit one from Elsewhere, which is not loaded
		Top => #40 ## warning own.xml:9:\d+ untranslated: Top is taken without Bad: archive has no entity or type "stiker"
		Label --show on.name => #40 D1 ## warning .* ambiguous-attribute: though Far, which is not loaded, may have one
		Ring => #40
		Lone => ## error .* untranslated: no table that is loaded maps Lone`)
}

func TestAProtocolsTablesSpellEntitiesInCapitals(t *testing.T) {
	t.Parallel()
	session := archive(t)
	const heading = "<table><tr><td>Element<td>AIM element<td>Source<td>Reference path"
	for name, rows := range map[string]string{
		"1.htm": "<tr><td>place to thing (as first)<td>PATH<td><td>place &lt;- stock.at_place stock.things[i] -&gt; thing {thing.id = 'B1'}",
		"2.htm": "<tr><td>PLACE<td>place<td><td>{place.code = 'P1'}<tr><td>name<td>place.code<td><td><tr><td>THING<td>thing<td><td>" +
			"<tr><td>name<td>thing.id<td><td>",
	} {
		require.NoError(t, session.LoadMapping(qtrans.Text(name, heading+rows+"</table>")))
	}
	require.NoError(t, session.LoadARM(qtrans.Text("arm.exp",
		"SCHEMA a; ENTITY place; name : STRING; first : thing; END_ENTITY; ENTITY thing; name : STRING; END_ENTITY; END_SCHEMA;")))
	askAll(t, session, `
		PLACE --show name,first.name => #10 P1 B1
		place --show name => #10 attic; #11 cellar
		Place --show name => #10 P1; #11 P2 ## warning 1:1 ambiguous-path: Place is read as all the instances of the schema's place.* write PLACE
		QUERY(t <* Thing | t.name = 'X1') => #4`)
}

func TestAnARMIsFoundBesideItsTableWithItsImports(t *testing.T) {
	t.Parallel()
	askAll(t, archive(t, "modules/shelving/module.xml"), `
		Rare_book --show name => ## error \S*:7:3 untranslated: no table that is loaded maps Item.name`)
	for _, path := range []string{"modules", "modules/*/arm.exp", "modules/shelving/arm.exp"} {
		session := withoutARM(t, "item", "shelving")
		require.NoError(t, session.LoadARM(qtrans.File(data+path)))
		m := qtest.Open(t, session, qtrans.File(data+"archive.stp"))
		qtest.AssertOutcome(t, "#1 Tides", qtest.OutcomeOf(session, qtrans.Text("query", "Rare_book"), m, qtrans.Show("name")))
	}
}

func TestAnARMThatCannotBeRead(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for name, text := range map[string]string{
		"arm.exp": "SCHEMA a;\nENTITY ;", "t.xml": `<mapping_table><ae entity="A"><aimelt>place</aimelt></ae></mapping_table>`,
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	session := archive(t)
	fault := diag.From(session.LoadARM(qtrans.File(folder)))[0]
	assert.Equal(t, []any{diag.Syntax, 2, 8}, []any{fault.Code, fault.Line, fault.Column})
	require.NoError(t, session.LoadMapping(qtrans.File(folder)), "nobody has named it")
	assert.Contains(t, session.Warnings()[0].Message, "this ARM is left out")
	assert.ErrorContains(t, session.LoadARM(qtrans.File(t.TempDir())), "the folder holds no .exp file")
	askAll(t, specified(t, `<ae entity="A"><aimelt>place</aimelt></ae>`, "ENTITY A; tag STRING; END_ENTITY;"), `
		A => ## error \S*:2:15 syntax: unexpected "STRING"`)
}

func TestATranslatedTableHasWhatItsEntitiesInherit(t *testing.T) {
	t.Parallel()
	library := qtest.TranslateStably(t, archive(t, "modules/item"), qtrans.File(data+"modules/shelving/module.xml"), qtrans.TranslateOptions{})
	session := archive(t, "modules/item")
	require.NoError(t, session.LoadLibrary(qtrans.Text("shelving.xml", library)))
	askAll(t, session, `Rare_book --show name,sequels,caption => #1 Tides #30 B1: Tides`)
}

func TestWhatCannotSayAComputedValueRefuses(t *testing.T) {
	t.Parallel()
	for _, to := range []qtrans.Syntax{qtrans.RefPath, qtrans.Prolog} {
		_, err := archive(t, "modules").Translate(qtrans.Text("query", "Atlas.area"), qtrans.TranslateOptions{To: to})
		assert.ErrorContains(t, err, "cannot say a value that is computed")
	}
	_, err := archive(t, "modules").Translate(qtrans.Text("query", "Atlas.area"), qtrans.TranslateOptions{Strict: true})
	assert.ErrorContains(t, err, "plain V1.1 cannot say a value that is computed")
}

func TestInspectCountsTheARMsEntities(t *testing.T) {
	t.Parallel()
	info, err := archive(t, "modules").Inspect(qtrans.File(data + "archive.stp"))
	require.NoError(t, err)
	assert.Equal(t, []qtrans.TypeCount{
		{Type: "Item", Count: 3}, {Type: "Remark", Count: 3}, {Type: "Book", Count: 2}, {Type: "Sequel", Count: 2}, {Type: "Shelf", Count: 2},
		{Type: "Atlas", Count: 1}, {Type: "Disc", Count: 1}, {Type: "Rare_book", Count: 1}, {Type: "Single", Count: 1},
	}, info.ARM)
	assert.Empty(t, info.Warnings)

	info, err = specified(t, `<ae entity="A"><aimelt>plaec</aimelt></ae>`, "").Inspect(qtrans.File(data + "archive.stp"))
	require.NoError(t, err)
	assert.Equal(t, []qtrans.TypeCount{}, info.ARM)
	assert.Contains(t, info.Warnings[0].Message, "A is not counted")
	assert.Nil(t, qtest.Must(archive(t).Inspect(qtrans.File(data+"archive.stp"))).ARM)

	schemaless := qtrans.NewSession()
	require.NoError(t, schemaless.LoadMapping(qtrans.File(data+"modules")))
	_, err = schemaless.Inspect(qtrans.File(data + "archive.stp"))
	assert.ErrorContains(t, err, "the mapping needs the model's schema")
}
