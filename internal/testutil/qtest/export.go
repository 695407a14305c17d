package qtest

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
)

// Elements returns those of a document in order, as a parser of its own reads them.
func Elements(t *testing.T, text string) (elements []*etree.Element) {
	document := etree.NewDocument()
	require.NoError(t, document.ReadFromString(text))
	var visit func(e *etree.Element)
	visit = func(e *etree.Element) {
		elements = append(elements, e)
		for _, child := range e.ChildElements() {
			visit(child)
		}
	}
	visit(document.Root())
	return elements
}

// Outline has all that a document says, but for the order of attributes and the blanks between elements.
func Outline(t *testing.T, text string) (lines []string) {
	for _, e := range Elements(t, text) {
		attributes, content := map[string]string{}, e.Text()
		for _, a := range e.Attr {
			attributes[a.FullKey()] = regexp.MustCompile(`[\t\n]`).ReplaceAllString(a.Value, " ")
		}
		if len(e.ChildElements()) > 0 {
			content = strings.TrimSpace(content)
		}
		lines = append(lines, fmt.Sprintf("%s %q %q %d", e.FullTag(), attributes, content, len(e.ChildElements())))
	}
	return lines
}

// Ontology returns the pgraph of a session's XSD, under the name PRO.
func Ontology(t *testing.T, session *qtrans.Session) string {
	text, err := session.Ontology("PRO")
	require.NoError(t, err)
	return string(text)
}

// Exported returns a model as Part 21.
func Exported(t testing.TB, m *qtrans.Model) string {
	var text strings.Builder
	require.NoError(t, m.WritePart21(&text))
	return text.String()
}

// AsPart21 returns the partial model that a query selects.
func AsPart21(t testing.TB, session *qtrans.Session, in qtrans.Input, m *qtrans.Model) string {
	var out strings.Builder
	require.NoError(t, Run(t, session, in, m).WritePart21(&out))
	return out.String()
}

// NumbersIn lists a file's instances, then after a bar those that it leaves to its source.
func NumbersIn(file string) string {
	list := func(pattern string) (numbers string) {
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(file, -1) {
			numbers += match[1] + " "
		}
		return numbers
	}
	return strings.TrimSpace(list(`(?m)^#(\d+)=[^<]`) + "| " + list(`(?m)^#(\d+)=<`))
}

// Records returns the data section of a model.
func Records(t require.TestingT, m *qtrans.Model) string {
	var text strings.Builder
	require.NoError(t, m.WritePart21(&text))
	_, data, _ := strings.Cut(text.String(), "\nDATA;\n")
	return data
}

// XMLOf returns a model as an XML document.
func XMLOf(t require.TestingT, m *qtrans.Model) string {
	var text bytes.Buffer
	require.NoError(t, m.WriteXML(context.Background(), &text, ""))
	return text.String()
}

// AssertWrittenBack also goes through Part 21 and through the exported EXPRESS.
func AssertWrittenBack(t *testing.T, session *qtrans.Session, m *qtrans.Model) {
	written := XMLOf(t, m)
	again := Open(t, session, qtrans.Text("again.xml", written))
	assert.Equal(t, Records(t, m), Records(t, again))
	assert.Equal(t, written, XMLOf(t, again))

	var exchange strings.Builder
	require.NoError(t, m.WritePart21(&exchange))
	assert.Equal(t, written, XMLOf(t, Open(t, session, qtrans.Text("copy.stp", exchange.String()))))

	express, err := session.LongForm()
	require.NoError(t, err)
	plain := Session(t, qtrans.Text("exported.exp", string(express)))
	copied := Open(t, plain, qtrans.Text("copy.stp", exchange.String()))
	findings, err := copied.Check(context.Background(), qtrans.CheckOptions{SkipRules: true})
	require.NoError(t, err)
	assert.Empty(t, findings)
	assert.Empty(t, plain.Warnings())
	assert.Equal(t, m.Len(), copied.Len())
}
