package mapping_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

var extensions = []string{"modules/item_remark/module.xml", "yaml/item_remark/mapping.yaml", "page/item_remark/sys/5_mapping.htm"}

func TestAModuleExtendsAnotherInEveryFormat(t *testing.T) {
	t.Parallel()
	for _, extension := range extensions {
		t.Run(extension, func(t *testing.T) {
			// The select has no choice but those that are added, and the crate is none of them.
			askAll(t, archive(t, extension, "modules/item", "modules/remark"), `
				Remark --show wording,subjects => #50 worn #1; #51 scratched #3; #52 heavy $
				Disc <- Remark.subjects => #51`)

			// Nothing says so here, but a sticker is only on the way.
			session := withoutARM(t, "item", "remark")
			require.NoError(t, session.LoadMapping(qtrans.Text("extension", corpus.Read(t, data+extension))))
			askAll(t, session, `Remark --show subjects => #50 #1; #51 #3; #52 #4`)
		})
	}
}

func TestAFolderOrAPatternGivesItsTables(t *testing.T) {
	t.Parallel()
	for _, path := range []string{"modules", "modules/*", "modules/*/*.xml", "{modules,yaml}/**/m*.{xml,yaml}"} {
		session := archive(t, path)
		m := qtest.Open(t, session, qtrans.File(data+"archive.stp"))
		qtest.AssertOutcome(t, "#50 Tides; #51 Gulls; #52 $",
			qtest.OutcomeOf(session, qtrans.Text("query", "Remark"), m, qtrans.Show("subjects.name")))
	}
	for path, want := range map[string]string{
		data + "modules/*.none": "no file has this name, or matches it", t.TempDir(): "there is no mapping table here",
		data + "modules/item_remark/arm.xml": "this is not a mapping table",
	} {
		assert.ErrorContains(t, archive(t).LoadMapping(qtrans.File(path)), want)
	}
}

func TestAnExtensionNeedsItsModule(t *testing.T) {
	t.Parallel()
	askAll(t, withoutARM(t, "item_remark"), `
		Remark => ## error \S*:2:13 untranslated: Remark is mapped in the module remark, which is not loaded`)
	askAll(t, specified(t, `<ae entity="Remark"><aimelt>note</aimelt><aa attribute="on" assertion_to="A">
		<refpath_extend extended_select="gone">noted_thing = thing</refpath_extend></aa></ae>`, ""), `
		Remark --show on => ## error \S*:3:36 untranslated: this continues the path of Remark.on to gone, which no table that is loaded has`)
}

func TestWhatAnExtensionContinues(t *testing.T) {
	t.Parallel()
	askAll(t, specified(t, `
		<ae entity="Link"><aimelt>tie</aimelt>
		<aa attribute="ends" assertion_to="s">
			<alt_map alt_map.inc="1"><aimelt>PATH</aimelt><refpath>tie.one -></refpath></alt_map>
			<alt_map alt_map.inc="2"><aimelt>PATH</aimelt><refpath>tie.other -></refpath></alt_map></aa>
		<aa attribute="ends" assertion_to="A">
			<alt_map alt_map.inc="2"><refpath_extend extended_select="s">thing</refpath_extend></alt_map></aa>
		<aa attribute="far" assertion_to="s"><aimelt>PATH</aimelt><refpath>tie</refpath></aa>
		<aa attribute="far" assertion_to="t"><refpath_extend extended_select="s">tie.other -> thing</refpath_extend></aa>
		<aa attribute="far" assertion_to="B"><refpath_extend extended_select="t">thing &lt;- sticker.on_thing</refpath_extend></aa>
		<aa attribute="loop" assertion_to="u"><refpath_extend extended_select="v">thing</refpath_extend></aa>
		<aa attribute="loop" assertion_to="v"><refpath_extend extended_select="u">thing</refpath_extend></aa>
		<aa attribute="some" assertion_to="s"><refpath>tie.one -> thing</refpath></aa>
		<aa attribute="some" assertion_to="C"><refpath_extend extended_select="s">thing => pump</refpath_extend></aa></ae>
		<ae entity="Copy"><aimelt>/SUPERTYPE(Link)/</aimelt>
		<aa attribute="some" assertion_to="B"><refpath_extend extended_select="s">thing &lt;- sticker.on_thing</refpath_extend></aa></ae>`, ""), `
		Link --show ends => #30 #2; #31 #3
		Link --show far => #30 #2; #31 #40
		Link --show loop => ## error .* cycle: loop is defined through itself
		Link --show some => #30 #1; #31 #3 ## warning .* untranslated: Link.some is taken without its path to C: .* "pump"
		Copy --show some => #30 #1; #31 (#3,#40) ## warning .* untranslated: without its path to C`)
}

func TestAPathThatNeverMoves(t *testing.T) {
	t.Parallel()
	askAll(t, specified(t, `
		<ae entity="Piece"><aimelt>thing</aimelt></ae>
		<ae entity="Flat"><aimelt>flat_thing</aimelt></ae>
		<ae entity="Holder"><aimelt>thing</aimelt>
		<aa attribute="stub" assertion_to="s"><aimelt>PATH</aimelt><refpath>thing</refpath></aa>
		<aa attribute="own" assertion_to="Flat"><aimelt>PATH</aimelt><refpath>thing => flat_thing</refpath></aa>
		<aa attribute="own" assertion_to="Piece"><aimelt>PATH</aimelt><refpath>thing &lt;- tie.one tie.other -> thing</refpath></aa>
		<aa attribute="same" assertion_to="s"><aimelt>IDENTICAL MAPPING</aimelt></aa>
		<aa attribute="mixed"><refpath>thing &lt;- sticker.on_thing</refpath></aa>
		<aa attribute="mixed" assertion_to="Piece"><refpath>thing &lt;- tie.one tie.other -> thing</refpath></aa></ae>`, ""), `
		Holder --show stub => #1 $; #2 $; #3 $; #4 $ ## warning .* never-matches: the path of Holder.stub never moves
		Holder --show own => #1 #2; #2 #2; #3 #3; #4 $
		Holder --show same => #1 #1; #2 #2; #3 #3; #4 #4
		Holder --show mixed => #1 #2; #2 $; #3 (#3,#40); #4 $`)
}

func TestFaultsInAPageOrYAMLAreLocated(t *testing.T) {
	t.Parallel()
	page, yaml := corpus.Read(t, data+extensions[2]), corpus.Read(t, data+extensions[1])
	for text, want := range map[string]string{
		page[:strings.Index(page, "<h2>5.1.1.2")]:                            "15:1: error[truncated]",
		strings.Replace(page, "Remark to Disc (as", "Remark to Disc (by", 1): "15:13: error[structure]",
		"<table><tr><td>MIM element:</td><td>note</td></tr></table>":         "1:37: error[structure]",
		strings.Replace(yaml, "  aa:", "  aa", 1):                            "error[syntax]: malformed YAML",
		"ae:\n- aimelt: note\n":                                              `2:3: error[structure]: this entry needs the attribute "entity"`,
		"ae: &all\n- entity: A\n  alt_map: *all\n":                           "error[limit]",
		"ae: []\nsc: []\n":                                                   "the mapping table has no entries",
	} {
		assert.ErrorContains(t, archive(t).LoadMapping(qtrans.Text("table", text)), want)
	}
	found, err := archive(t, "modules/remark").Lint(t.Context(), qtrans.LintOptions{},
		qtrans.Text("mapping.yaml", strings.Replace(yaml, "thing.kind", "thing.knid", 1)))
	require.NoError(t, err)
	fault := found[slices.IndexFunc(found, func(d diag.Diagnostic) bool { return d.Severity == diag.Error })]
	assert.Equal(t, []any{diag.UnknownAttribute, 18, 16}, []any{fault.Code, fault.Line, fault.Column})
}

func TestAPageOrYAMLIsNamedAfterItsModuleAndLeftUnformatted(t *testing.T) {
	t.Parallel()
	for _, path := range extensions[1:] {
		in := qtrans.File(data + path)
		assert.Contains(t, qtest.Translate(t, archive(t, "modules/remark"), in, qtrans.TranslateOptions{}), `id="item_remark"`)
		assert.Equal(t, corpus.Read(t, data+path), string(qtest.Must(qtrans.Format(in))))
	}
}
