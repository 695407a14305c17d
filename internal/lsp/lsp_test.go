package lsp_test

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/lsp"
	"github.com/qtrans/qtrans/internal/project"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
)

var plain protocol.ClientCapabilities

func offering(encodings ...protocol.PositionEncodingKind) protocol.ClientCapabilities {
	return protocol.ClientCapabilities{General: &protocol.GeneralClientCapabilities{PositionEncodings: encodings}}
}

func TestPositionsAreInTheUnitsThatAreAgreed(t *testing.T) {
	for _, c := range []struct {
		offered []protocol.PositionEncodingKind
		agreed  protocol.PositionEncodingKind
		wide    int
	}{
		{nil, "utf-16", 3}, {[]protocol.PositionEncodingKind{"ebcdic"}, "utf-16", 3},
		{[]protocol.PositionEncodingKind{"utf-8", "utf-16"}, "utf-8", 6}, {[]protocol.PositionEncodingKind{"utf-32"}, "utf-32", 2},
	} {
		e := newEditor(t, offering(c.offered...))
		assert.Equal(t, c.agreed, e.capabilities.PositionEncoding)
		for _, end := range []string{"\n", "\r\n", "\r"} {
			b := e.open("q.refpath", "\uFEFFpart"+end+"{part.name = 'é🚲'} part.nam")
			word := fmt.Sprintf("1:%d-1:%d", 22+c.wide, 25+c.wide)
			assert.Equal(t, []string{word + " unknown-attribute"}, b.found())
			items := b.complete(1, 24+c.wide)
			edit := items[slices.IndexFunc(items, func(item protocol.CompletionItem) bool { return item.Label == "name" })].TextEdit
			assert.Equal(t, word, describe(edit.(*protocol.TextEdit).Range))
			b.apply([]protocol.TextEdit{*edit.(*protocol.TextEdit)})
			assert.Empty(t, b.found())
		}
	}
}

func TestADeclaredEncodingDoesNotMoveAnything(t *testing.T) {
	text := `<?xml version="1.0" encoding="ISO-8859-1"?>` + "\n" + qtest.XMLQuery("workshop", `<!-- größe --><s:type ent="prt"/>`)
	found := newEditor(t, plain).open("q.xml", text).diagnostics()
	require.Len(t, found, 1)
	line := []rune(strings.Split(text, "\n")[found[0].Range.Start.Line])
	assert.Equal(t, "prt", string(line[found[0].Range.Start.Character:found[0].Range.End.Character]))
}

func TestHoverAndDefinitionLeadToTheSchema(t *testing.T) {
	markdown := protocol.ClientCapabilities{TextDocument: &protocol.TextDocumentClientCapabilities{
		Hover: &protocol.HoverClientCapabilities{ContentFormat: []protocol.MarkupKind{protocol.MarkupKindMarkdown}},
	}}
	b := newEditor(t, markdown).open("queries/q.refpath", "made_part.name")
	assert.True(t, strings.HasPrefix(b.hover(0, 2).Contents.(*protocol.MarkupContent).Value, "```express\nENTITY made_part"))
	assert.Equal(t, "made_part", textAt(t, b.definitions(0, 2)))
	assert.Equal(t, filepath.Join(b.folder, "workshop.exp"), b.definitions(0, 11)[0].URI.FsPath())
	b = newEditor(t, plain).open("q.refpath", "made_part.name")
	assert.True(t, strings.HasPrefix(b.hover(0, 2).Contents.(*protocol.MarkupContent).Value, "ENTITY made_part"))
}

func textAt(t *testing.T, found protocol.LocationSlice) string {
	require.Len(t, found, 1)
	at := found[0].Range
	return strings.Split(corpus.Read(t, found[0].URI.FsPath()), "\n")[at.Start.Line][at.Start.Character:at.End.Character]
}

func TestABuiltInDefinitionIsAFileWhileTheServerRuns(t *testing.T) {
	var path string
	t.Run("server", func(t *testing.T) {
		b := connect(t, lsp.Options{Load: func(_ context.Context, s *qtrans.Session, _ project.Settings) error { return s.UseSchema("IFC4") }}).
			greet(plain).open("q.refpath", "IfcWall.Name")
		found := b.definitions(0, 2)
		assert.Equal(t, "IfcWall", textAt(t, found))
		path = found[0].URI.FsPath()
	})
	assert.NoFileExists(t, path)
}

func TestALongListIsCutToWhatFitsTheLettersTyped(t *testing.T) {
	e := connect(t, lsp.Options{Load: func(_ context.Context, s *qtrans.Session, _ project.Settings) error { return s.UseSchema("IFC4") }})
	b := e.greet(plain).open("q.refpath", "")
	all := qtest.Must(b.Completion(t.Context(), &protocol.CompletionParams{TextDocumentPositionParams: b.at(0, 0)})).(*protocol.CompletionList)
	assert.True(t, all.IsIncomplete)
	assert.Len(t, all.Items, 200)
	for typed, first := range map[string]string{"ifczo": "IfcZone", "Zone": "IfcSpatialZone", "zshpprof": "IfcZShapeProfileDef"} {
		b.retype(typed)
		assert.Equal(t, first, b.complete(0, len(typed))[0].Label)
	}
}

func TestSymbolsAreATreeOnlyForAClientThatTakesOne(t *testing.T) {
	const text = "SCHEMA s;\nENTITY a;\n  x : INTEGER;\nEND_ENTITY;\nEND_SCHEMA;"
	trees := protocol.ClientCapabilities{TextDocument: &protocol.TextDocumentClientCapabilities{
		DocumentSymbol: &protocol.DocumentSymbolClientCapabilities{HierarchicalDocumentSymbolSupport: new(true)},
	}}
	tree := newEditor(t, trees).open("s.exp", text).symbols().(protocol.DocumentSymbolSlice)
	require.Len(t, tree, 1)
	assert.Equal(t, "1:7-1:8", describe(tree[0].Children[0].SelectionRange))
	flat := newEditor(t, plain).open("s.exp", text).symbols().(protocol.SymbolInformationSlice)
	assert.Equal(t, []string{"s", "a", "s"}, []string{flat[0].Name, flat[1].Name, *flat[1].ContainerName})
}

func TestTokensEndWithTheirLines(t *testing.T) {
	e := newEditor(t, plain)
	legend := e.capabilities.SemanticTokensProvider.(*protocol.SemanticTokensOptions).Legend.TokenTypes
	assert.Len(t, legend, len(assist.Kinds))
	var got []string
	for token := range slices.Chunk(e.open("q.refpath", "(* 🚲\r\n\r\n b *) part.name").tokens(), 5) {
		got = append(got, fmt.Sprint(token[:3], legend[token[3]]))
	}
	assert.Equal(t, []string{"[0 0 5]comment", "[2 0 5]comment", "[0 6 4]class", "[0 5 4]property"}, got)
}

func TestAGuessIsOfferedAndOnlyWhatIsCertainIsAppliedAtOnce(t *testing.T) {
	b := newEditor(t, plain).open("q.refpath", "part {part.nme = 'a'}\npart <= made_part\nmade_part => part\n")
	guesses := b.actions(0, protocol.CodeActionKindQuickFix)
	require.Len(t, guesses, 1)
	assert.False(t, *guesses[0].IsPreferred)
	assert.True(t, *b.actions(1)[0].IsPreferred)
	all := b.actions(0, protocol.CodeActionKindSource)
	require.Len(t, all, 1)
	b.apply(all[0].Edit.Changes[b.id.URI])
	assert.Equal(t, []string{"0:11-0:14 unknown-attribute"}, b.found())
	b.apply(guesses[0].Edit.Changes[b.id.URI])
	assert.Empty(t, b.found())
	assert.Empty(t, b.actions(0))
}

func TestFormattingReplacesOnlyWhatChanges(t *testing.T) {
	b := newEditor(t, plain).open("q.refpath", "part\r\n{part.name='é'}\r\npart.id\r\n")
	edits := b.format()
	require.Len(t, edits, 1)
	assert.Equal(t, "1:0-2:0 {part.name = 'é'}\r\n", describe(edits[0].Range)+" "+edits[0].NewText)
	b.apply(edits)
	assert.Empty(t, b.format())
	b.retype("part {{  ")
	assert.Empty(t, b.format())
}

func TestNothingIsSaidOfOtherXML(t *testing.T) {
	e := newEditor(t, plain)
	for _, text := range []string{"<project><name>a</name>\n</project>", "<project><name>a</nme", corpus.Read(t, "examples/plant.xml"), ""} {
		b := e.open("pom.xml", text)
		assert.Empty(t, b.found())
		assert.Empty(t, b.complete(0, 1))
		assert.Empty(t, b.tokens())
		assert.Empty(t, b.format())
		assert.Nil(t, b.hover(0, 2))
	}
}

func hasSoMany(count int) func([]protocol.Diagnostic) bool {
	return func(found []protocol.Diagnostic) bool { return len(found) == count }
}

func TestAChangedProjectIsReadAgain(t *testing.T) {
	e := newEditor(t, plain)
	path, xml := e.open("q.refpath", "part.colour"), e.open("where-used.xml", corpus.Read(t, "examples/where-used.xml"))
	assert.Len(t, path.found(), 1)
	assert.Empty(t, xml.found())

	// No editor tells of this one.
	e.save("workshop.exp", strings.Replace(corpus.Read(t, "examples/workshop.exp"), "finish : OPTIONAL", "colour, finish : OPTIONAL", 1))
	path.await(hasSoMany(0))

	saved := func(name, text string) {
		e.save(name, text)
		require.NoError(t, e.DidSave(t.Context(), &protocol.DidSaveTextDocumentParams{TextDocument: path.id}))
	}
	saved("bom-library.xml", "<query-lib id='bom'>\n<oops")
	fault := xml.await(func(found []protocol.Diagnostic) bool { return len(found) > 0 })[0]
	assert.Contains(t, fault.Message, "bom-library.xml:")
	assert.Equal(t, filepath.Join(e.folder, "bom-library.xml"), fault.RelatedInformation[0].Location.URI.FsPath())

	saved(project.FileName, "schemas = ['workshop.exp']\ndisable = ['unknown-attribute']")
	path.retype("part.weight")
	assert.Empty(t, path.found())
}

func TestEachDocumentHasTheProjectThatIsNearestToIt(t *testing.T) {
	e := newEditor(t, plain)
	e.save("other/s.exp", "SCHEMA s; ENTITY boat; END_ENTITY; END_SCHEMA;")
	e.save("other/"+project.FileName, "schemas = ['s.exp']")
	assert.Empty(t, e.open("other/deep/q.refpath", "boat").found())
	assert.Len(t, e.open("q.refpath", "boat").found(), 1)
	without := connect(t, lsp.Options{IgnoresProjects: true}).greet(plain).open("q.refpath", "boat").diagnostics()
	require.Len(t, without, 1)
	assert.Equal(t, protocol.DiagnosticSeverityInformation, without[0].Severity)
}

func TestTheFilesOfAProjectAreLintedAsTheyAreEdited(t *testing.T) {
	e := newEditor(t, plain)
	for name, slip := range map[string][2]string{
		"bom-library.xml": {`"usage"`, `"usge"`}, "workshop.exp": {"quantity >=", "quantty >="},
		"workshop-mapping.xml": {"part.name", "part.nme"},
	} {
		text := corpus.Read(t, "examples/"+name)
		require.Contains(t, text, slip[0])
		b := e.open(name, text)
		assert.Empty(t, b.found(), name)
		b.retype(strings.ReplaceAll(text, slip[0], slip[1]))
		assert.NotEmpty(t, b.found(), name)
	}
}

func TestStaleWorkIsNotShown(t *testing.T) {
	loading, proceed := make(chan struct{}), make(chan struct{})
	e := connect(t, lsp.Options{Load: func(ctx context.Context, s *qtrans.Session, settings project.Settings) error {
		close(loading)
		<-proceed
		return load(ctx, s, settings)
	}}).greet(plain)
	b := e.open("q.refpath", "part.first")
	<-loading
	// The request waits for the project too. Its id is the second.
	cancelled, sent := make(chan error), make(chan struct{}, 1)
	e.sent = sent
	go func() {
		_, err := b.CodeAction(t.Context(), &protocol.CodeActionParams{TextDocument: b.id})
		cancelled <- err
	}()
	<-sent
	require.NoError(t, e.conn.Notify(t.Context(), protocol.MethodCancelRequest, &protocol.CancelParams{ID: protocol.Integer(2)}))
	b.retype("part.second")
	b.retype("part.third")
	// The answer shows that the server has had the edits.
	_, err := e.Initialize(t.Context(), &protocol.InitializeParams{})
	require.Error(t, err)
	e.mu.Lock()
	first := e.changed
	e.mu.Unlock()
	close(proceed)
	require.ErrorIs(t, <-cancelled, protocol.ErrRequestCancelled)
	<-first
	e.mu.Lock()
	assert.Equal(t, b.latest, value(e.published[b.id.URI].Version))
	e.mu.Unlock()
	require.NoError(t, e.DidClose(t.Context(), &protocol.DidCloseTextDocumentParams{TextDocument: b.id}))
	b.latest = 0
	b.await(hasSoMany(0))
	assert.Empty(t, b.complete(0, 5))
}

func TestOnlyTheFirstMessageMayInitialise(t *testing.T) {
	e := connect(t, lsp.Options{})
	_, err := e.Hover(t.Context(), &protocol.HoverParams{})
	require.ErrorContains(t, err, "not been initialised")
	require.NoError(t, e.greet(plain).conn.Notify(t.Context(), "$/unheardOf", nil))
	require.NoError(t, e.Shutdown(t.Context()))
	_, err = e.Hover(t.Context(), &protocol.HoverParams{})
	require.Error(t, err)
}

// A panic would be logged, which the editor takes as an error, or else fail its request.
func TestEveryPrefixOfEachExampleIsServed(t *testing.T) {
	e, served := newEditor(t, plain), 0
	require.NoError(t, fs.WalkDir(os.DirFS("examples"), ".", func(name string, _ fs.DirEntry, err error) error {
		if !slices.Contains([]string{".xml", ".refpath", ".exp", ".pl", ".htm", ".html", ".yaml"}, filepath.Ext(name)) {
			return err
		}
		b, line, character := e.open(name, ""), 0, 0
		// Without the corpus, as in a fresh clone, only some of the prefixes are waited for.
		stride := corpus.Rounds(1, 16)
		for at, r := range corpus.Read(t, filepath.Join("examples", name)) {
			end := b.at(line, character).Position
			b.apply([]protocol.TextEdit{{Range: protocol.Range{Start: end, End: end}, NewText: string(r)}})
			if character += 1 + utf8.RuneLen(r)/4; r == '\n' {
				line, character = line+1, 0
			}
			if at%stride == 0 {
				b.diagnostics()
				b.complete(line, character)
				served++
			}
			if at%(16*stride) == 0 {
				b.tokens()
				b.symbols()
				b.hover(line, max(character-1, 0))
				b.definitions(line, max(character-1, 0))
				b.actions(line)
				b.format()
			}
		}
		return e.DidClose(t.Context(), &protocol.DidCloseTextDocumentParams{TextDocument: b.id})
	}))
	assert.Greater(t, served, 500)
}
