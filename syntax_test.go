package qtrans_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/internal/syntax/all"
	"github.com/qtrans/qtrans/ir"
)

// toy is a syntax of one sentence: "every ENTITY!".
type toy struct{}

func init() {
	all.Syntaxes = slices.Insert(all.Syntaxes, 0, syntax.Entry{Name: "toy", FrontEnd: toy{}, Extensions: []string{".toy"}})
}

func (toy) Detect(in syntax.Input) syntax.Match {
	return syntax.When(strings.HasPrefix(in.Source.Text(), "every "))
}

func (toy) Parse(in syntax.Input) (syntax.Text, diag.List) {
	text := in.Source.Text()
	words := strings.Fields(strings.TrimSuffix(text, "!"))
	if len(words) != 2 || !strings.HasSuffix(text, "!") {
		return nil, diag.List{diag.Errorf(in.Source.Span(len(text), len(text)), diag.Truncated, "expected: every ENTITY!")}
	}
	start := strings.LastIndex(text, words[1])
	at := ir.At{Span: in.Source.Span(start, start+len(words[1]))}
	path := ir.Path{&ir.Type{At: at, Entities: []ir.Name{{Text: words[1], Span: at.Span}}}}
	format := func(*diag.Source) (string, error) { return "every " + words[1] + "!", nil }
	return syntax.Document{IR: &ir.Query{At: at, Results: []*ir.Result{{At: at, Path: path}}}, Source: in.Source, Formatter: format}, nil
}

func TestANewSyntaxIsOneEntryInTheTable(t *testing.T) {
	ctx, session := context.Background(), qtrans.NewSession()
	require.NoError(t, session.LoadSchema(qtrans.File("examples/workshop.exp")))
	model, err := session.Open(qtrans.File("examples/bicycle.stp"))
	require.NoError(t, err)
	defer func() { require.NoError(t, model.Close()) }()
	instances := func(in qtrans.Input) qtrans.Instances {
		query, err := session.Compile(in)
		require.NoError(t, err)
		results, err := query.Run(ctx, model, nil)
		require.NoError(t, err)
		found, err := results[0].Instances()
		require.NoError(t, err)
		return found
	}
	want := instances(qtrans.Text("q", "supplier"))
	require.NotEmpty(t, want)

	t.Run("run", func(t *testing.T) {
		require.Equal(t, want, instances(qtrans.Text("by content", "every supplier!")))
		require.Equal(t, want, instances(qtrans.Text("by-extension.toy", " each supplier!")))
		require.Equal(t, want, instances(qtrans.Text("by name", " each supplier!").As("toy")))
	})
	t.Run("translate", func(t *testing.T) {
		translated, err := session.Translate(qtrans.Text("q", "every supplier!"), qtrans.TranslateOptions{})
		require.NoError(t, err)
		require.Equal(t, want, instances(qtrans.Text("q.xml", string(translated.Text))))
	})
	t.Run("lint", func(t *testing.T) {
		found, err := session.Lint(ctx, qtrans.LintOptions{}, qtrans.Text("a", "every suplier!"), qtrans.Text("b", "every supplier"))
		require.NoError(t, err)
		require.Len(t, found, 2)
		require.Equal(t, []diag.Code{diag.UnknownEntity, diag.Truncated}, []diag.Code{found[0].Code, found[1].Code})
		require.Equal(t, 7, found[0].Column)
		require.Contains(t, found[0].Hint, "supplier")
	})
	t.Run("format", func(t *testing.T) {
		formatted, err := qtrans.Format(qtrans.Text("q", "every   supplier!"))
		require.NoError(t, err)
		require.Equal(t, "every supplier!", string(formatted))
	})
}
