package assist_test

import (
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestMain(m *testing.M) { qtest.Main(m) }

// ask calls all the methods, and checks what holds of any answer.
func ask(t *testing.T, d *assist.Document, text string, offsets ...int) {
	for _, offset := range offsets {
		if c := d.Complete(offset); c.Start < 0 || c.Start > offset || c.End < offset || c.End > len(text) ||
			slices.ContainsFunc(c.Candidates, func(c assist.Candidate) bool { return c.Label == "" || !slices.Contains(assist.Kinds, c.Kind) }) {
			t.Fatalf("a bad completion at %d of %q: %v", offset, text, c)
		}
		if h, ok := d.Hover(offset); ok && (h.Start > offset || h.End < offset || h.End > len(text)) {
			t.Fatalf("a bad hover at %d of %q: %v", offset, text, h)
		}
		if at, ok := d.Definition(offset); ok && (at.Start > at.End || at.End > len(at.Source.Text())) {
			t.Fatalf("a bad definition at %d of %q: %v", offset, text, at)
		}
	}
	end := 0
	for _, token := range d.Tokens() {
		if token.Start < end || token.End <= token.Start || token.End > len(text) || !slices.Contains(assist.Kinds, token.Kind) {
			t.Fatalf("a bad token in %q: %v", text, token)
		}
		end = token.End
	}
	checkSymbols(t, text, d.Symbols(), 0, len(text))
}

func checkSymbols(t *testing.T, text string, symbols []assist.Symbol, start, end int) {
	for _, s := range symbols {
		if s.Name == "" || !slices.IsSorted([]int{start, s.Start, s.NameStart, s.NameEnd, s.End, end}) {
			t.Fatalf("a bad symbol in %q: %v", text, s)
		}
		checkSymbols(t, text, s.Children, s.Start, s.End)
	}
}

func examples(t *testing.T) map[string]string {
	texts := map[string]string{}
	require.NoError(t, filepath.WalkDir("examples", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			texts[path] = corpus.Read(t, path)
		}
		return err
	}))
	require.Greater(t, len(texts), 20)
	return texts
}

func isForSTEP(path string) bool {
	return strings.HasSuffix(path, ".pl") || strings.Contains(path, "step-parts") || strings.Contains(path, "legacy")
}

func TestEveryPrefixOfEachExample(t *testing.T) {
	t.Parallel()
	session, step := workshop(t), builtIn(t, "AP214")
	for path, text := range examples(t) {
		session := session
		if isForSTEP(path) {
			session = step
		}
		for end := range len(text) + 1 {
			ask(t, session.Assist(t.Context(), qtrans.Text(path, text[:end])), text[:end], end)
		}
	}
}

func TestPrefixesOfTablesInHTMLAndYAML(t *testing.T) {
	t.Parallel()
	session := builtIn(t, "AP214")
	for _, path := range []string{
		"testdata/paths/pilots.htm", "test/mapping/testdata/page/item_remark/sys/5_mapping.htm",
		"test/mapping/testdata/yaml/item_remark/mapping.yaml",
	} {
		text := corpus.Read(t, path)
		for end := 0; end <= len(text); end += 3 {
			ask(t, session.Assist(t.Context(), qtrans.Text(path, text[:end])), text[:end], end)
		}
	}
}

// Someone who types in the middle of a text leaves all that follows in place.
func TestEachExampleWithAGapAndNoSchema(t *testing.T) {
	t.Parallel()
	sessions := []*qtrans.Session{workshop(t), qtrans.NewSession()}
	for path, text := range examples(t) {
		for at := 0; at < len(text) && !strings.HasPrefix(text, "ISO-10303"); at += 3 {
			gapped := text[:at] + text[min(at+1+at%17, len(text)):]
			ask(t, sessions[at%2].Assist(t.Context(), qtrans.Text(path, gapped)), gapped, at)
		}
	}
}

func FuzzAssist(f *testing.F) {
	names := []string{"q", "q.refpath", "q.exp", "r.exp", "s.exp", "q.xml", "m.xml", "q.pl", "mapping.yaml", "q.htm"}
	for _, c := range completions {
		f.Add(c.text, uint8(slices.Index(names, c.name)), uint16(strings.Index(c.text, cursor)))
	}
	session := workshop(f)
	f.Fuzz(func(t *testing.T, text string, name uint8, offset uint16) {
		text = strings.Replace(text, cursor, "", 1)
		ask(t, session.Assist(t.Context(), qtrans.Text(names[int(name)%len(names)], text)), text, int(offset)%(len(text)+1))
	})
}

// Words from one text, in any order, come nearer to the parsers' corners than random bytes do.
func TestShuffledTexts(t *testing.T) {
	t.Parallel()
	session, random, words := workshop(t), rand.New(rand.NewPCG(20, 4)), regexp.MustCompile(`\w+|<\*|:=|:-|->|<-|(?s:.)`)
	for range corpus.Rounds(40, 10) {
		for _, c := range completions {
			parts := words.FindAllString(strings.Replace(c.text, cursor, "", 1), -1)
			for i := random.IntN(6); i >= 0 && len(parts) > 0; i-- {
				// The end of a text is where its case lies.
				at, other := len(parts)-1-random.IntN(min(len(parts), 40)), parts[random.IntN(len(parts))]
				if parts = slices.Insert(parts, at, other); random.IntN(2) == 0 {
					parts = slices.Delete(parts, at+random.IntN(2), at+2)
				}
			}
			text := strings.Join(parts, "")
			ask(t, session.Assist(t.Context(), qtrans.Text(c.name, text)), text, len(text), len(text)-random.IntN(min(len(text), 80)+1))
		}
	}
}

func TestDeepAndLongTexts(t *testing.T) {
	t.Parallel()
	session := workshop(t)
	for _, c := range []struct{ name, start, repeated string }{
		{"q.refpath", "part", "{("}, {"q.refpath", "part ", "(part.name) (part.id) "}, {"q.refpath", "", "usage.parent.usages."},
		{"q.exp", "", "QUERY(p <* part | "}, {"q.exp", "", "part.uses[1]."}, {"q.exp", "", "(*"}, {"q.exp", "", "'\n'a"},
		{"r.exp", "", "FUNCTION f(a : part) : REAL; "}, {"r.exp", "FUNCTION f : REAL; LOCAL a : ", "SET OF "},
		{"r.exp", "FUNCTION f(a : part) : REAL;", "ALIAS a FOR a.uses; "}, {"s.exp", "", "SCHEMA a; USE FROM a; ENTITY e; "},
		{"q.xml", result, `<s:fwd attr="uses">`}, {"q.xml", result, "<x:filter>"}, {"q.xml", result, "</a"},
		{"q.xml", selection, `<attribute name="child.uses">`}, {"m.xml", mapping, "<refpath>a "},
		{"q.pl", "", "a(X, "}, {"q.pl", "a(X) :- ", "a(X), member(X, X), "},
	} {
		text := c.start + strings.Repeat(c.repeated, 1000)
		ask(t, session.Assist(t.Context(), qtrans.Text(c.name, text)), text, len(text)-3)
	}
}
