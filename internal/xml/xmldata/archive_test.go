package xmldata

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/frontend/xsd"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

const items = `<xsd:complexType name="Item" mixed="true"><xsd:sequence>
		<xsd:element name="Twin" type="Item" minOccurs="0"/><xsd:element ref="Part" minOccurs="0" maxOccurs="unbounded"/></xsd:sequence>
		<xsd:attribute name="id" type="xsd:ID"/><xsd:attribute name="ref" type="xsd:IDREF"/>
		<xsd:attribute name="Size" type="xsd:double" default="1"/></xsd:complexType>
	<xsd:element name="Part" type="Item"/><xsd:element name="ifcXML" type="Item"/>`

func dictionaryOf(t *testing.T, body string) *schema.Schema {
	files, err := xsd.Gather(diag.NewSource("made.xsd", `<xsd:schema xmlns:xsd="http://www.w3.org/2001/XMLSchema">`+body+"</xsd:schema>"))
	require.NoError(t, err)
	module, err := files.Module(nil, func(diag.Diagnostic) {})
	require.NoError(t, err)
	dictionary, err := schema.Link(module, nil)
	require.NoError(t, err)
	return dictionary
}

func read(t *testing.T, dictionary *schema.Schema, texts ...string) *Data {
	var sources []*diag.Source
	for i, text := range texts {
		sources = append(sources, diag.NewSource(fmt.Sprint(i, ".xml"), text))
	}
	d, err := Read(t.Context(), sources, dictionary)
	require.NoError(t, err)
	return d
}

// randomDocument has a root and as many other elements as are asked for.
func randomDocument(random *rand.Rand, elements int) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	text, open := &strings.Builder{}, []string{"ifcXML"}
	text.WriteString("<ifcXML>")
	for range elements {
		id := fmt.Sprint(`"i`, random.IntN(elements), `"`)
		name := pick("Part", "Part", "Twin", "Odd")
		text.WriteString(pick("", "\r\n ", "a&lt;", "<!-- c -->", "<![CDATA[ü]]>") + "<" + name +
			pick("", " id="+id, " ref="+id) + pick("", ` Size="2.50"`, ` Size = 'x'`))
		if random.IntN(2) == 0 {
			text.WriteString("/>")
		} else {
			text.WriteString(">")
			open = append(open, name)
		}
		for len(open) > 1 && random.IntN(2) == 0 {
			text.WriteString("</" + open[len(open)-1] + ">")
			open = open[:len(open)-1]
		}
	}
	for _, name := range slices.Backward(open) {
		text.WriteString("</" + name + ">")
	}
	return text.String()
}

// instance has all that a model can say of one.
type instance struct {
	number    uint64
	typeIndex int
	where     string
	values    []string
	targets   [][]model.Index
}

func instanceOf(t *testing.T, m *model.Model, i model.Index) instance {
	found := instance{number: m.Number(i), typeIndex: m.TypeIndex(i), where: diag.Errorf(m.Span(i), diag.Failed, "here").Error()}
	assert.NoError(t, p21.Values(m, i, func(a *schema.Attribute, v model.Value) {
		text := a.String() + "="
		v.Leaves(func(leaf model.Value) {
			if text += leaf.ScalarText() + ","; leaf.Kind() == model.Instance {
				text += fmt.Sprint("#", leaf.Index())
			}
		})
		found.values = append(found.values, text)
		targets, _, err := m.References(t.Context(), []model.Index{i}, a)
		assert.NoError(t, err)
		if !m.TypeOf(i).Complex {
			found.targets = append(found.targets, nil)
			for _, edge := range targets {
				found.targets[len(found.targets)-1] = append(found.targets[len(found.targets)-1], model.Index(edge))
			}
		}
	}))
	return found
}

func textOf(m *model.Model) string {
	var text strings.Builder
	for block := range p21.Blocks(m) {
		text.WriteString(block.Text)
	}
	return text.String()
}

// The sizes lie at the ends of the words and pages that elements are kept in.
func TestAModelOnDemandIsThatOfItsWholeText(t *testing.T) {
	dictionary, random := dictionaryOf(t, items), rand.New(rand.NewPCG(3, 4))
	for _, size := range []int{2, 63, 64, 65, linesPerPage, nodesPerPage, nodesPerPage + 1, model.PageSize + 1} {
		d := read(t, dictionary, randomDocument(random, size/2-1), randomDocument(random, size-size/2-1))
		whole, err := d.Whole(t.Context())
		require.NoError(t, err)
		require.Equal(t, size, d.Model.Len())
		require.Equal(t, whole.Types, d.Model.Types)
		require.Equal(t, whole.Header.Sections, d.Model.Header.Sections)
		require.Equal(t, Documents(whole), Documents(d.Model))
		require.Equal(t, whole.Warnings(), d.Model.Warnings())
		var readers sync.WaitGroup
		for range 3 {
			order := random.Perm(size)
			readers.Go(func() {
				for _, i := range order[:min(size, 2000)] {
					assert.Equal(t, instanceOf(t, whole, model.Index(i)), instanceOf(t, d.Model, model.Index(i)))
				}
			})
		}
		readers.Wait()
		require.Equal(t, textOf(whole), textOf(d.Model))
	}
}

func TestALineIsKeptOnlyIfItIsMadeAgain(t *testing.T) {
	a := newArchive(read(t, dictionaryOf(t, items), "<Part>"+strings.Repeat("<Part/>", 600)+"</Part>").text, nil)
	pass := func() (lines []*diag.Source) {
		for i := range int(a.count) {
			lines = append(lines, a.line(i))
			require.Same(t, lines[i], a.line(i))
		}
		return lines
	}
	first, second, third := pass(), pass(), pass()
	assert.NotSame(t, first[0], second[0])
	assert.Same(t, second[0], third[0])
}

func TestParentsAreFoundWithoutMakingLines(t *testing.T) {
	d := read(t, dictionaryOf(t, items), "<Part><Part><Part/></Part><Twin/></Part>")
	// No line can be made without the text.
	d.text.documents = nil
	children := d.text.kindOf(1).instance.children
	users, err := d.Model.Users(children.Entity, children)
	require.NoError(t, err)
	for child, parents := range [][]model.Index{nil, {0}, {1}, {0}} {
		assert.Equal(t, parents, slices.Collect(users.Of(model.Index(child))))
	}
}

func TestElementsThatRepeatADeclarationAreOfOneKind(t *testing.T) {
	d := read(t, dictionaryOf(t, items), "<Part>"+strings.Repeat(`<Part xmlns:p="u" p:a="1"/>`, 50)+"</Part>")
	assert.Len(t, d.text.kinds, 2)
}

func TestReadingAndConvertingEndWithTheirContext(t *testing.T) {
	d := read(t, dictionaryOf(t, items), "<Part/>")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := d.Whole(ctx)
	require.ErrorIs(t, err, context.Canceled)
	_, err = Read(ctx, d.Sources, d.Model.Schema)
	require.ErrorIs(t, err, context.Canceled)
}

func TestMoreTypesThanAModelCanHaveAreRefused(t *testing.T) {
	const each = 257
	var declarations, content strings.Builder
	for i := range each {
		fmt.Fprintf(&declarations, `<xsd:element name="e%d"/><xsd:complexType name="t%d"/>`, i, i)
		for j := range each {
			fmt.Fprintf(&content, `<e%d i:type="t%d"/>`, i, j)
		}
	}
	text := `<e0 xmlns:i="http://www.w3.org/2001/XMLSchema-instance">` + content.String() + "</e0>"
	_, err := Read(t.Context(), []*diag.Source{diag.NewSource("a.xml", text)}, dictionaryOf(t, declarations.String()))
	require.ErrorContains(t, err, "more than 65535 different types")
}
