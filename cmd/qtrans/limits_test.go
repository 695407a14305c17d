package main

import (
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func nested(opening, inner, closing string, depth int) string {
	return strings.Repeat(opening, depth) + inner + strings.Repeat(closing, depth)
}

func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func inQuery(body string) string {
	return `<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:workshop" xmlns:l="jsdai:query-lib:l" ` +
		`query-element-prefixes="s l">` + body + "</query>"
}

func inModel(data string) string {
	return "ISO-10303-21;HEADER;FILE_SCHEMA(('WORKSHOP'));ENDSEC;DATA;" + data + "ENDSEC;END-ISO-10303-21;"
}

func packedBlanks(t *testing.T, size int) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, strings.Repeat(" ", size))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func TestEachLimitIsRefusedWithinACap(t *testing.T) {
	t.Parallel()
	const (
		query, model = "run input bicycle.stp --schema workshop.exp", "run -e part.name input --schema workshop.exp"
		rules        = "run -e 'f(0)' bicycle.stp --schema workshop.exp --schema input"
		selection    = `<query><select><entity name="part"/><where><eq><attribute name="name"/>` +
			`<string value="${p0}"/></eq></where></select></query></sable_ql>`
	)
	for name, c := range map[string]struct{ args, content, want string }{
		"size of a text":  {query, strings.Repeat(" ", 32<<20+1), "32 MB"},
		"an endless text": {"lint - < /dev/zero", "", "32 MB"},
		"size of a query": {query, "1" + strings.Repeat(" ", 1<<20), "1 MB"},
		"unpacked text":   {query, packedBlanks(t, 32<<20+1), "unpacks to more than 32 MB"},
		"unpacked model":  {model, packedBlanks(t, 36<<20), "unpacks to more than 35 MB"},
		"XML nesting":     {query, inQuery("<result>" + nested("<not>", "", "</not>", 499) + "</result>"), "500 deep"},
		"XML entities": {query,
			`<!DOCTYPE q [<!ENTITY a0 "x">` + numbered(`<!ENTITY a%[2]d "&a%[1]d;&a%[1]d;">`, 40) + "]>" + inQuery("&a40;"), "never expanded"},
		"EXPRESS nesting": {query + " --from express", nested("(", "1", ")", 201), "200 deep"},
		"terms":           {query + " --from express", "1" + strings.Repeat("+1", 10_001), "10000"},
		"signs":           {query + " --from express", strings.Repeat("NOT ", 10_001) + "TRUE", "10000 terms"},
		"indexes":         {query + " --from express", "[1]" + strings.Repeat("[1]", 10_001), "10000 terms"},
		"path nesting":    {query + " --from refpath", nested("{", "part", "}", 201), "200 deep"},
		"parts of a path": {query + " --from refpath", strings.Repeat("part ", 20_001), "20000 parts"},
		"value nesting":   {model, inModel("#1=PART('a'," + nested("(", "", ")", 201) + ",$,$);"), "200 deep"},
		"inheritance": {"schema export input", "SCHEMA s; ENTITY e0; END_ENTITY;" +
			numbered("ENTITY e%[2]d SUBTYPE OF (e%[1]d); END_ENTITY;", 500) + "END_SCHEMA;", "500 entities deep"},
		"text of properties": {query, "<sable_ql>" + numbered(`<property name="p%d" value="${p%d}${p%[2]d}"/>`, 11) +
			`<property name="p11" value="` + strings.Repeat("x", 513) + `"/>` + selection, "1048576 bytes"},
		"parts of properties": {query, "<sable_ql>" + numbered(`<property name="p%d" value="${p%d}${p%[2]d}"/>`, 13) +
			`<property name="p13" value=""/>` + selection, "10000 parts"},
		"library expansion": {query, inQuery(`<query-lib id="l">` +
			numbered(`<query-ent name="e%d"><query-type><l:type ent="e%d"/><l:type ent="e%[2]d"/></query-type></query-ent>`, 16) +
			`<query-ent name="e16"><query-type><s:type ent="part"/></query-type></query-ent></query-lib><result><l:type ent="e0"/></result>`),
			"100000 steps"},
		"loop": {rules,
			"FUNCTION f(n : INTEGER) : INTEGER; REPEAT WHILE TRUE; n := 1; END_REPEAT; RETURN (n); END_FUNCTION;", "still running"},
		"recursion":        {rules, "FUNCTION f(n : INTEGER) : INTEGER; RETURN (f(n + 1)); END_FUNCTION;", "too deep"},
		"a long sum":       {query + " --from express", "1" + strings.Repeat("+1", 400_000) + " 'never read", "10000 terms"},
		"many groups":      {query + " --from refpath", "part" + strings.Repeat(" {part}", 100_000), "20000 parts"},
		"memory of values": {query + " --from express", "SIZEOF([[0:9000000],[0:9000000],[0:9000000],[0:9000000]])", "MiB of memory"},
		"memory of goals":  {query + " --max-memory 50MiB", "n(0). n(X) :- n(Y), X is Y+1. ?- n(X).", "50 MiB of memory"},
		"time of patterns": {"run input bicycle.stp --schema workshop.exp --timeout 100ms",
			inQuery(`<result><s:val ent="part" attr="name"><regex>(?=.)` + strings.Repeat("(.*)*", 40) + `x</regex></s:val></result>`),
			"more than 100ms"},
		"time of parsing": {query + " --from express --timeout 0.1", "SIZEOF([1" + strings.Repeat(",1", 400_000) + "])", "more than 100ms"},
		"time of reading": {"check - --timeout 50ms < <(yes '')", "", "more than 50ms"},
		"members":         {query + " --from express", "[0 : 10000001]", "10000000 members"},
		"pattern": {query, inQuery(`<result><s:val ent="part" attr="name"><regex>(?=.)` + strings.Repeat("(.*)*", 40) +
			`x</regex></s:val></result>`), "limit"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newWorkdir(t)
			w.write("input", c.content)
			// The cap on time is of the processor's, so a busy machine does not fail it.
			output, status := w.shell("ulimit -d 1000000 -t 20; qtrans " + c.args)
			assert.Regexp(t, `(?s)error\[(limit|syntax)\]`, output[:min(len(output), 1000)])
			assert.Contains(t, output[:min(len(output), 1000)], c.want)
			assert.Contains(t, []int{exitFindings, exitBadInput}, status)
		})
	}
}

// No one match reaches its own limit, and all of them would pass the cap many times over.
func TestARunStopsBetweenTwoMatchesOfAPattern(t *testing.T) {
	t.Parallel()
	w := newWorkdir(t)
	w.write("many.stp", inModel(numbered("#%[2]d=PART('a','"+strings.Repeat("a", 17)+"%[1]d',$,$);", 5000)))
	w.write("slow.xml", inQuery(`<result><s:val ent="part" attr="name"><regex>(?=a)(a|aa?)+x</regex></s:val></result>`))
	output, _ := w.shell("ulimit -t 10; qtrans run slow.xml many.stp --schema workshop.exp --timeout 300ms")
	assert.Contains(t, output, "more than 300ms")
}
