package p21

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// requireSameAsCareful compares the parallel fast path with the cursor alone.
func requireSameAsCareful(t *testing.T, s *schema.Schema, text string) {
	outcome := func(how tuning) (lines []string, faults diag.List) {
		table := newTable(diag.NewSource("m.stp", text), strings.NewReader(text), how)
		if how.careful {
			table.mentions.unsure = true
		}
		m, err := read(table, s)
		if err != nil {
			return nil, diag.From(err)
		}
		faults = m.Warnings()
		lines, err = dump(m)
		for i := range model.Index(m.Len()) {
			requireSameTargets(t, m, i)
		}
		return lines, append(faults, diag.From(err)...)
	}
	wantLines, wantFaults := outcome(tuning{chunkSize: len(text) + 1, lowBits: 32, careful: true})
	for _, fault := range wantFaults {
		require.Positive(t, fault.Line, fault.Render())
	}
	for _, how := range []tuning{usualTuning, {chunkSize: 23, slack: 40, lowBits: 7}, {chunkSize: 200, slack: 3, lowBits: 32}} {
		lines, faults := outcome(how)
		require.Equal(t, wantFaults, faults, text)
		require.Equal(t, wantLines, lines, text)
	}
}

func requireSameTargets(t *testing.T, m *model.Model, i model.Index) {
	if m.TypeOf(i).Combination == nil {
		return
	}
	table, err := m.TypeOf(i).Combination.Attributes()
	require.NoError(t, err)
	for _, a := range table.Stored {
		if targets, plain := m.Targets(nil, i, a); plain {
			var want []model.Index
			value, err := m.Stored(i, a)
			require.NoError(t, err)
			value.Leaves(func(leaf model.Value) { want = append(want, leaf.Index()) })
			require.Equal(t, want, targets)
		}
	}
}

func TestTheFastScanAgreesWithTheCarefulOneOnDamagedFiles(t *testing.T) {
	s, random := testSchema(t), rand.New(rand.NewPCG(3, 4))
	records := []string{
		"TEXT('a;=/')", "TEXT('it''s')", "TEXT('')", `TEXT('\S\',')`, `TEXT('\X2\00E9\X0\')`, "TEXT('#77')", " WHOLE (1)", "WHOLE(/*'*/1)",
		"(BASE(1)RIGHT(2))", " ( BASE(')(')\nRIGHT((2,3)) )", "NESTED(((#1,#2),()))", "CHOSEN(#3)", "CHOSEN($)",
	}
	const damage = "'();=/#\n <>\\&,9S"
	for range corpus.Rounds(3000, 300) {
		body := ""
		for range 12 {
			number := []int{random.IntN(14), random.IntN(14), 20_000 + random.IntN(3)}[random.IntN(3)]
			body += fmt.Sprintf("#%d=%s;\n", number, records[random.IntN(len(records))])
		}
		for range random.IntN(3) {
			at := random.IntN(len(body))
			body = body[:at] + string(damage[random.IntN(len(damage))])[:random.IntN(2)] + body[at+random.IntN(2):]
		}
		requireSameAsCareful(t, s, header+"DATA;"+body+closing)
	}
}

func TestNumbersInAnyOrderAndSpreadFindTheirInstances(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var text strings.Builder
	var numbers []uint64
	for _, n := range random.Perm(60_000) {
		// A full stretch, one with gaps, whole pages unused, and numbers too large for a page.
		number := uint64([]int{n, 20_000 + 2*(n-20_000), 100_000 + n*n}[n/20_000])
		if n/1000 == 39 {
			number += 40_000
		}
		numbers = append(numbers, number)
		fmt.Fprintf(&text, "#%d=WHOLE(%[1]d);\n", number)
	}
	lines, err := dump(mustRead(t, header+"DATA;"+text.String()+closing))
	require.NoError(t, err)
	slices.Sort(numbers)
	require.Len(t, lines, len(numbers))
	pattern := regexp.MustCompile(`^#(\d+) whole\D+(\d+)\D*$`)
	for i, number := range numbers {
		want := fmt.Sprint(number)
		require.Equal(t, []string{lines[i], want, want}, pattern.FindStringSubmatch(lines[i]))
	}
}

func TestTooManyTypesAreRefused(t *testing.T) {
	var text strings.Builder
	for n := range 1 << 16 {
		fmt.Fprintf(&text, "#%d=T%[1]d();", n)
	}
	_, err := Read(diag.NewSource("m.stp", header+"DATA;"+text.String()+closing), nil)
	assert.ErrorContains(t, err, "more than 65535 different types")
}

func FuzzRead(f *testing.F) {
	s := testSchema(f)
	f.Add(header + "DATA;#1=NESTED(((#1,LENGTH(1.)),()));#2=(BASE(1)RIGHT(3));#3=TEXT('\\X2\\00E9\\X0\\\\S\\'');#4=BITS(\"0F\");" + closing)
	f.Add(header + "ANCHOR;<a>=#1;ENDSEC;REFERENCE;#9=<#a>;ENDSEC;DATA;#1=&SCOPE #2=WHOLE(@A);ENDSCOPE/#2/CHOSEN(#9);" + closing)
	f.Fuzz(func(t *testing.T, text string) {
		requireSameAsCareful(t, s, text)
	})
}
