package cores_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const size = 9000

// net has one node to a line, in short chains. The changes replace the values of some.
func net(changes map[int]string) string {
	var data strings.Builder
	for n := 1; n <= size; n++ {
		values, isChanged := changes[n]
		if !isChanged && n%4 == 0 {
			values = fmt.Sprintf("'n%d',%d.,()", n, n%997+1)
		} else if !isChanged {
			values = fmt.Sprintf("'n%d',%d.,(#%d)", n, n%997+1, n+1)
		}
		fmt.Fprintf(&data, "\n#%d=NODE(%s);", n, values)
	}
	return qtest.Part21("NET", data.String())
}

// flaws are more broken escapes than are warned of, and references to one missing instance from all over the file.
func flaws() map[int]string {
	changes := map[int]string{}
	for n := 2500; n < size; n += 200 {
		changes[n], changes[n+100] = fmt.Sprintf(`'\X2\%d',1.,()`, n+1e5), fmt.Sprintf("'d%d',1.,(#99999)", n)
	}
	return changes
}

// onAnyCores returns what ask gives on one core, which must be what it gives on several.
func onAnyCores[T any](t *testing.T, text string, ask func(*qtrans.Session, *qtrans.Model) T) (answer T, warnings diag.List) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(cores)
		session := qtest.Session(t, qtrans.File("testdata/cores/net.exp"))
		m := qtest.Open(t, session, qtrans.Text("net.stp", text))
		if got := ask(session, m); cores == 1 {
			answer, warnings = got, m.Warnings()
		} else {
			require.Equal(t, answer, got, "%d cores", cores)
			require.Equal(t, warnings, m.Warnings(), "%d cores", cores)
		}
	}
	return answer, warnings
}

func check(t *testing.T, changes map[int]string) (byRule map[string][]qtrans.Finding, warnings diag.List) {
	t.Helper()
	findings, warnings := onAnyCores(t, net(changes), func(_ *qtrans.Session, m *qtrans.Model) []qtrans.Finding {
		return qtest.Findings(t, m, qtrans.CheckOptions{})
	})
	assert.True(t, slices.IsSortedFunc(findings, func(a, b qtrans.Finding) int { return a.Line - b.Line }))
	byRule = map[string][]qtrans.Finding{}
	for _, f := range findings {
		byRule[f.Rule] = append(byRule[f.Rule], f)
	}
	return byRule, warnings
}

func firstInstances(findings []qtrans.Finding) (numbers []uint64) {
	for _, f := range findings {
		numbers = append(numbers, f.Instances[0])
	}
	return numbers
}

func TestCheckFindsTheSameOnAnyNumberOfCores(t *testing.T) {
	changes := flaws()
	changes[8004], changes[8999] = "'n1',1.,(#8001)", "'short',1."
	found, warnings := check(t, changes)
	assert.Len(t, found["node.light"], 875)
	assert.Equal(t, []uint64{8001, 8002, 8003, 8004}, firstInstances(found["node.no_loop"]))
	assert.Equal(t, []uint64{8004}, firstInstances(found["node.one_name"]))
	assert.Equal(t, []uint64{12, 1009, 2006, 3003, 4997, 5994, 6991, 7988, 8985}, firstInstances(found["weights.even"]))
	assert.Len(t, found["weights.few"], 1)
	assert.Equal(t, []uint64{8999}, firstInstances(found["node"]))
	escapes := slices.DeleteFunc(warnings, func(w diag.Diagnostic) bool { return w.Code != diag.BadEscape })
	require.Len(t, escapes, 21)
	for i, w := range escapes {
		assert.Equal(t, 2501+200*i, w.Line)
	}
}

func TestARunawayRuleIsDroppedFromItsFirstInstanceOn(t *testing.T) {
	found, _ := check(t, map[int]string{3072: "'endless1',1.,()", 3073: "'endless2',1.,()", 8000: "'endless3',1.,()"})
	require.Equal(t, []uint64{3072}, firstInstances(found["node.ends"]))
	assert.Contains(t, found["node.ends"][0].Message, "and no later instance was")
}

func TestAnErrorInAGlobalRuleReplacesAllItsFindings(t *testing.T) {
	found, _ := check(t, nil)
	assert.Len(t, found["weights.shares"], 18)
	found, _ = check(t, map[int]string{5000: "'a',0.,()", 8000: "'b','heavy',()"})
	require.Len(t, found["weights.shares"], 1)
	assert.Equal(t, diag.Unevaluated, found["weights.shares"][0].Code)
	assert.Contains(t, found["weights.shares"][0].Message, "division by zero")
}

func TestCheckReportsItsProgress(t *testing.T) {
	m := qtest.Open(t, qtest.Session(t, qtrans.File("testdata/cores/net.exp")), qtrans.Text("net.stp", net(nil)))
	var shares []float64
	qtest.Findings(t, m, qtrans.CheckOptions{Progress: func(done, total int) { shares = append(shares, float64(done)/float64(total)) }})
	require.Greater(t, len(shares), 10)
	assert.True(t, slices.IsSorted(shares))
	assert.InDelta(t, 1, shares[len(shares)-1], 0)
}

// An answer is the rows up to any error, and the run's warnings.
type answer struct {
	rows     []string
	failure  string
	warnings diag.List
}

func run(t *testing.T, changes map[int]string, query string, options ...qtrans.CompileOption) answer {
	t.Helper()
	a, _ := onAnyCores(t, net(changes), func(session *qtrans.Session, m *qtrans.Model) (a answer) {
		result := qtest.Run(t, session, qtrans.Text("query", query), m, options...)[0]
		for row, err := range result.Rows() {
			if err != nil {
				a.failure = err.Error()
				break
			}
			a.rows = append(a.rows, fmt.Sprint(row.Items))
		}
		a.warnings = m.Warnings()
		return a
	})
	return a
}

func TestATestOfManyInstancesGivesTheSameOnAnyNumberOfCores(t *testing.T) {
	for _, options := range [][]qtrans.CompileOption{nil, {qtrans.AsWritten()}} {
		assert.Len(t, run(t, nil, "QUERY(n <* node | n.weight * 2 > 1990)", options...).rows, 18)
		assert.Len(t, run(t, nil, "node {node.name = 'n8191'}", options...).rows, 1)
	}
	flawed := run(t, flaws(), "QUERY(n <* node | LENGTH(n.name) + SIZEOF(n.links) > 6)")
	assert.NotEmpty(t, flawed.rows)
	assert.Len(t, flawed.warnings, 21+1)
	failed := run(t, map[int]string{4000: "'a',0.,()", 4200: "'b',0.,()", 8500: `'\X2\1',1.,()`},
		"QUERY(n <* node | n.share > LENGTH(n.name))")
	assert.Contains(t, failed.failure, "division by zero (for #4000 of net.stp)")
	assert.Empty(t, failed.warnings, "a flaw past the error is never met")
}

func TestColumnsAreTheSameOnAnyNumberOfCores(t *testing.T) {
	columns := qtrans.Show("name", "links.links.name", "share")
	flawed := run(t, flaws(), "node", columns)
	assert.Len(t, flawed.rows, size)
	assert.Len(t, flawed.warnings, 21+1)
	failed := run(t, map[int]string{4000: "'a',0.,()", 4700: `'\X2\1',0.,()`}, "node", columns)
	assert.Contains(t, failed.failure, "for #4000")
	assert.Len(t, failed.rows, 4000/256*256)
	assert.Empty(t, failed.warnings)
}
