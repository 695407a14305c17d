package qtest

import (
	"slices"
	"strings"

	"github.com/beevik/etree"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
)

// ThroughPath checks that XML, written as a path and read again, is the same XML.
func ThroughPath(t require.TestingT, session *qtrans.Session, xml string, rows qtrans.PathRows) {
	path := Translate(t, session, qtrans.Text("path.xml", xml), qtrans.TranslateOptions{To: qtrans.RefPath})
	require.Equal(t, xml, Translate(t, session, qtrans.Text("path.refpath", path), qtrans.TranslateOptions{Rows: rows}), path)
}

// Translate returns the text of a translation.
func Translate(t require.TestingT, session *qtrans.Session, in qtrans.Input, options qtrans.TranslateOptions) string {
	translation, err := session.Translate(in, options)
	require.NoError(t, err)
	return string(translation.Text)
}

// TranslateStably also checks that translating again changes nothing.
func TranslateStably(t require.TestingT, session *qtrans.Session, in qtrans.Input, options qtrans.TranslateOptions) string {
	once := Translate(t, session, in, options)
	require.Equal(t, once, Translate(t, session, qtrans.Text("translated.xml", once), options))
	return once
}

// AssertJSDAIAccepts checks XML against the rules that JSDAI puts on a query's shape.
func AssertJSDAIAccepts(t require.TestingT, xml string) {
	document := etree.NewDocument()
	document.ReadSettings.PreserveCData = true
	require.NoError(t, document.ReadFromString(xml))
	root := document.Root()
	prefixes := strings.Fields(root.SelectAttrValue("query-element-prefixes", ""))
	require.NotEmpty(t, prefixes)
	for _, prefix := range prefixes {
		assert.NotNil(t, root.SelectAttr("xmlns:"+prefix))
	}
	for _, child := range root.ChildElements() {
		assert.Contains(t, []string{"result", "domain"}, child.Tag)
	}
	for _, e := range root.FindElements("//*") {
		children := e.ChildElements()
		switch e.Tag {
		case "type", "inv":
			assert.Contains(t, prefixes, e.Space)
		case "fwd", "val":
			assert.Contains(t, prefixes, e.Space)
			assert.NotNil(t, e.SelectAttr("ent"), "%s has no ent in\n%s", e.Tag, xml)
			if e.Space == "s" {
				assert.True(t, followsType(e), "%s follows no type in\n%s", e.Tag, xml)
				assert.Nil(t, e.SelectAttr("target"))
			}
			assert.LessOrEqual(t, len(children), 1)
			if e.SelectAttr("aggr") == nil && e.SelectAttr("aggr-size") == nil && e.Space == "s" {
				assert.Empty(t, e.FindElements(".//and"), xml)
			}
		case "eq", "neq":
			assert.NotEmpty(t, e.Child, "an empty comparison needs a CDATA section")
		case "grp":
			assert.Contains(t, []string{"union", "intersect", "and", "or", "items"}, e.Parent().Tag)
			assert.NotEqual(t, 1, len(children), "a needless grp in\n%s", xml)
		case "and":
			assert.NotEmpty(t, children)
		case "items":
			assert.Same(t, e, e.Parent().ChildElements()[len(e.Parent().ChildElements())-1])
		}
	}
}

// followsType reports whether a type or an inv has set the type since the last fwd.
func followsType(e *etree.Element) bool {
	for ; e.Tag != "result"; e = e.Parent() {
		siblings := e.Parent().ChildElements()
		if !slices.Contains([]string{"result", "grp", "not"}, e.Parent().Tag) {
			continue
		}
		for _, before := range slices.Backward(siblings[:slices.Index(siblings, e)]) {
			switch {
			case before.Space == "s" && (before.Tag == "type" || before.Tag == "inv"):
				return true
			case before.Tag == "fwd" || before.Tag == "union" || before.Tag == "intersect":
				return false
			}
		}
	}
	return false
}
