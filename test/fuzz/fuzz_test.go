package fuzz_test

import (
	"context"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// seed adds each input of some files, whole and cut short.
func seed(f *testing.F, wrap func(string) string, patterns ...string) {
	for _, pattern := range patterns {
		paths := qtest.Must(filepath.Glob(pattern))
		require.NotEmpty(f, paths)
		for _, path := range paths {
			for chunk := range strings.SplitSeq(corpus.Read(f, path), "\n---\n") {
				var lines []string
				for line := range strings.SplitSeq(chunk, "\n") {
					line, _, _ = strings.Cut(line, " ### ")
					lines = append(lines, line)
				}
				text := wrap(strings.Join(lines, "\n"))
				f.Add(text)
				f.Add(text[:len(text)*2/3])
			}
		}
	}
}

func bare(text string) string { return text }

// requireLocated demands that an error is one of ours, which names its file.
func requireLocated(t *testing.T, err error) {
	for _, fault := range diag.From(err) {
		require.NotEmpty(t, fault.File, "%v", fault)
	}
}

// fuzzQueries requires three things of a syntax: nothing panics, errors are located, and formatting keeps the meaning.
func fuzzQueries(f *testing.F, syntax qtrans.Syntax) {
	session := qtest.Session(f, qtrans.File("testdata/lint/shop.exp"))
	m := qtest.Open(f, session, qtrans.Text("shop.stp", qtest.Part21("SHOP",
		"#1=MAKER('a');#2=BOLT('a',#1,.RAW.,1.,LENGTH(2.),(1.,2.));#3=KIT('b',#1,.PAINTED.,2.,LABEL('x'),(1.,2.,3.),(#2,#3));#4=NOTE(#3,'n');")))
	f.Fuzz(func(t *testing.T, text string) {
		in := qtrans.Text("fuzz", text).As(syntax)
		requireLocated(t, qtest.Must(session.Lint(t.Context(), qtrans.LintOptions{JSDAI: true}, in)))
		translation, err := session.Translate(in, qtrans.TranslateOptions{})
		requireLocated(t, err)
		if formatted, formatErr := qtrans.Format(in); formatErr == nil {
			again := qtrans.Text("fuzz", string(formatted)).As(syntax)
			require.Equal(t, string(formatted), string(qtest.Must(qtrans.Format(again))))
			if err == nil {
				require.Equal(t, string(translation.Text), qtest.Translate(t, session, again, qtrans.TranslateOptions{}))
			}
		}
		if q, err := session.Compile(in); err == nil {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			_, _ = q.Explain(ctx, qtrans.Models{m}, nil, qtrans.SVG)
		}
	})
}

func FuzzXML(f *testing.F) {
	seed(f, func(text string) string { return qtest.XMLQuery("shop", text) }, "testdata/lint/xml.txt", "testdata/lint/jsdai.txt")
	seed(f, bare, "examples/bo*.xml", "examples/legacy/*")
	fuzzQueries(f, qtrans.XML)
}

func FuzzPMQL(f *testing.F) {
	seed(f, func(text string) string { return "<sable_ql>" + text + "</sable_ql>" }, "testdata/lint/pmql.txt")
	fuzzQueries(f, qtrans.SABLE)
}

func FuzzReferencePath(f *testing.F) {
	seed(f, bare, "testdata/lint/refpath.txt", "examples/*.refpath")
	f.Add("part [<- kit.parts[i]] [part.made_by ->] !{|bolt|} {kit.parts[i] -> kit}* #1: (part.size = length = 2.0) #2: (part)")
	fuzzQueries(f, qtrans.RefPath)
}

func FuzzExpression(f *testing.F) {
	seed(f, bare, "testdata/lint/express.txt")
	f.Add("[SIZEOF(USEDIN(part[1], '')) ** 2 : 2, 'a'[1:1] LIKE \"00000041\", %01, {1 < PI <= 4}, maker('m') || note(?, 'n')]")
	fuzzQueries(f, qtrans.EXPRESS)
}

func FuzzProlog(f *testing.F) {
	seed(f, bare, "testdata/lint/prolog.txt", "testdata/prolog/yard.pl")
	f.Add(`in(X, Y) :- instance_attribute_value(X, parts, [Y|_]) ; in(X, Z), in(Z, Y). ?- in('#3', Y), \+ ` +
		`instance_attribute_value(Y, weight, 0x1).`)
	f.Add(`instance_attribute_value(X, at, _L), nth1(I, _L, _V), W is -_V ** 2, W =< 1.5e3, forall(member(A, ["a", 'b\n']), A @< c)`)
	fuzzQueries(f, qtrans.Prolog)
}

func FuzzMappingTable(f *testing.F) {
	seed(f, bare, "testdata/lint/tables.txt", "testdata/paths/pilots.htm", "examples/*mapping.xml")
	seed(f, bare, "test/mapping/testdata/modules/*/module.xml", "test/mapping/testdata/page/*/sys/*", "test/mapping/testdata/yaml/*/*")
	fuzzQueries(f, "")
}

func FuzzSchema(f *testing.F) {
	seed(f, bare, "testdata/*.exp", "testdata/*/*.exp")
	f.Fuzz(func(t *testing.T, text string) {
		session := qtrans.NewSession()
		err := session.LoadSchema(qtrans.Text("fuzz.exp", text))
		if requireLocated(t, err); err != nil {
			return
		}
		if long, err := session.LongForm(); err == nil {
			require.NoError(t, qtrans.NewSession().LoadSchema(qtrans.Text("long.exp", string(long))))
		}
	})
}

func FuzzModel(f *testing.F) {
	seed(f, bare, "examples/bicycle.stp")
	seed(f, qtest.Gzipped, "examples/bicycle.stp")
	seed(f, func(text string) string { return qtest.Zipped("a.stp", text) }, "examples/bicycle.stp")
	session := qtest.Session(f, qtrans.File("examples/workshop.exp"))
	all := qtest.Must(session.Compile(qtrans.Text("all", "part")))
	f.Fuzz(func(t *testing.T, text string) {
		m, err := session.Open(qtrans.Text("fuzz.stp", text))
		if requireLocated(t, err); err != nil {
			return
		}
		_, err = m.Check(t.Context(), qtrans.CheckOptions{SkipRules: true})
		requireLocated(t, err)
		requireLocated(t, qtest.Must(all.Run(t.Context(), m, nil)).WritePart21(io.Discard))
	})
}

func FuzzXSD(f *testing.F) {
	seed(f, bare, "examples/*.xsd", "testdata/xml/names.xsd", "testdata/xml/people.xsd", "testdata/xml/parts/*.xsd")
	seed(f, func(text string) string { return qtest.SchemaOpening + text + "</schema>" }, "testdata/xml/schemas.txt")
	f.Fuzz(func(t *testing.T, text string) {
		session := qtrans.NewSession()
		err := session.LoadSchema(qtrans.Text("fuzz.xsd", "<"+strings.TrimPrefix(text, "<")))
		if requireLocated(t, err); err != nil {
			return
		}
		qtest.Ontology(t, session)
		require.NoError(t, qtrans.NewSession().LoadSchema(qtrans.Text("long.exp", string(qtest.Must(session.LongForm())))))
	})
}

func FuzzDocument(f *testing.F) {
	seed(f, bare, "examples/plant.xml", "testdata/xml/*.xml", "testdata/xml/documents.txt")
	session := qtest.Session(f, qtrans.File("examples/plant.xsd"), qtrans.File("testdata/xml/names.xsd"),
		qtrans.File("testdata/xml/library.xsd"))
	f.Fuzz(func(t *testing.T, text string) {
		m, err := session.Open(qtrans.Text("fuzz.xml", text))
		if requireLocated(t, err); err != nil || m.Documents() == nil {
			return
		}
		qtest.Must(m.Check(t.Context(), qtrans.CheckOptions{}))
		require.Equal(t, qtest.Records(t, m), qtest.Records(t, qtest.Open(t, session, qtrans.Text("again.xml", qtest.XMLOf(t, m)))))
	})
}
