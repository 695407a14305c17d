package corpus_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// pathWords finds the names of a path, in its group, without the product's help. The rest are comments, labels, strings and indexes.
var pathWords = regexp.MustCompile("(?s)\\(\\*[^>{].*?\\*\\)|--[^\n]*|#\\d*:?(?: *(?i:if|when)\\b[^\n]*)?|[`'‘\"“][^\n]*?['’\"”]|" +
	`\[ *[a-z0-9] *\]|\d[\w.]*|([A-Za-z]\w*)`)

func TestCorpusCompletionOffersTheTrueName(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", ap210)))
	paths := slices.DeleteFunc(jsonLines[realPath](t, "corpus.jsonl"), func(p realPath) bool { return !p.Wellformed || p.Schema != ap210 })
	rand.New(rand.NewPCG(20, 3)).Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
	var lengths, ranks []int
	for _, p := range paths[:500] {
		for _, match := range pathWords.FindAllStringSubmatchIndex(p.Path, -1) {
			if match[2] < 0 {
				continue
			}
			prefix, name := p.Path[:match[2]], p.Path[match[2]:match[3]]
			offered := session.Assist(t.Context(), qtrans.Text("path.refpath", prefix)).Complete(len(prefix)).Candidates
			lengths = append(lengths, len(offered))
			if rank := slices.IndexFunc(offered, func(c assist.Candidate) bool { return strings.EqualFold(c.Label, name) }); rank >= 0 {
				ranks = append(ranks, rank+1)
			} else {
				t.Logf("%s: %s is not among %d after %q", p.ID, name, len(offered), prefix[max(0, len(prefix)-90):])
			}
		}
	}
	slices.Sort(lengths)
	slices.Sort(ranks)
	median := lengths[len(lengths)/2]
	t.Logf("%d of %d names are offered (%.1f%%); the median list has %d, the 90th percentile %d, and the median rank is %d",
		len(ranks), len(lengths), 100*float64(len(ranks))/float64(len(lengths)), median, lengths[len(lengths)*9/10], ranks[len(ranks)/2])
	assert.GreaterOrEqual(t, 100*len(ranks), 98*len(lengths))
	assert.LessOrEqual(t, median, 30)
}

// Assistance reads a schema by its keywords alone, so that a fault spoils nothing. On a sound one it must find what the grammar does.
func TestCorpusSymbolsAgreeWithTheDictionary(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"AP214E3_2010.exp", "IFC4_ADD2_TC1.exp"} {
		file := qtrans.File(corpus.Path(t, "schemas", name))
		dictionary := qtest.Must(qtest.Session(t, file).Schema(""))
		symbols := qtrans.NewSession().Assist(t.Context(), file).Symbols()[0].Children
		require.Len(t, symbols, len(dictionary.Objects))
		for _, s := range symbols {
			if s.Kind != assist.Entity {
				continue
			}
			var want, got []string
			for _, a := range qtest.Must(dictionary.Entity(s.Name).Body()).Attributes {
				want = append(want, a.Name.Text)
			}
			for _, child := range s.Children {
				got = append(got, child.Name)
			}
			assert.Equal(t, want, got, s.Name)
		}
	}
}

func TestCorpusCompletionWorksInPublishedTables(t *testing.T) {
	t.Parallel()
	session := qtest.Session(t, qtrans.File(corpus.Path(t, "schemas", ap210)))
	all, offered := 0, 0
	for _, path := range corpus.Glob(t, "cases/refpath/tables/*.htm") {
		text := corpus.Read(t, path)
		d := session.Assist(t.Context(), qtrans.Text(path, text))
		for i, token := range d.Tokens() {
			if i%10 > 0 || token.Kind != assist.Entity && token.Kind != assist.Attribute && token.Kind != assist.Type {
				continue
			}
			c := d.Complete(token.Start)
			name := text[c.Start:c.End]
			if all++; slices.ContainsFunc(c.Candidates, func(own assist.Candidate) bool { return strings.EqualFold(own.Label, name) }) {
				offered++
			}
		}
	}
	assert.Greater(t, all, 200)
	assert.GreaterOrEqual(t, 100*offered, 98*all)
}
