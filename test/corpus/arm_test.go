package corpus_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// board opens the circuit board, with AP210's tables and its ARM.
func board(t *testing.T) (*qtrans.Session, *qtrans.Model) {
	session := qtest.Session(t, qtrans.File(corpus.Glob(t, "schemas/electronic_*_wd1_35.exp")[0]))
	require.NoError(t, session.LoadMapping(qtrans.File(corpus.Path(t, "cases/arm/tables"))))
	require.NoError(t, session.LoadARM(qtrans.File(corpus.Path(t, "cases/arm/arm.exp"))))
	return session, qtest.Open(t, session, qtrans.File(corpus.Path(t, "cases/arm/flasher.stp")))
}

func TestCorpusEveryAttributeOfTheARMRunsOrSaysWhy(t *testing.T) {
	t.Parallel()
	session, m := board(t)
	arm := qtest.Must(qtest.Session(t, qtrans.File(corpus.Path(t, "cases/arm/arm.exp"))).Schema(""))
	var mu sync.Mutex
	outcomes := map[string]int{}
	t.Run("entities", func(t *testing.T) {
		for entities := range slices.Chunk(arm.Entities, len(arm.Entities)/4+1) {
			t.Run(entities[0].Name, func(t *testing.T) {
				t.Parallel()
				for _, e := range entities {
					names := map[string]bool{}
					for _, a := range qtest.Must(arm.Combine(e).Attributes()).All {
						names[a.Name.Key()] = true
					}
					for _, outcome := range outcomesOf(t, session, m, strings.ToUpper(e.Name), slices.Sorted(maps.Keys(names))) {
						mu.Lock()
						outcomes[outcome]++
						mu.Unlock()
					}
				}
			})
		}
	})
	page, total := corpus.Read(t, "docs/mapping-specifications.md"), 0
	for outcome, count := range outcomes {
		total += count
		assert.Contains(t, page, fmt.Sprintf("| %s | %d |", outcome, count))
	}
	assert.Contains(t, page, fmt.Sprintf("the %d attributes of its %d entities", total, len(arm.Entities)))
}

// outcomesOf asks for all the attributes at once, and for halves of them only where that fails.
func outcomesOf(t *testing.T, session *qtrans.Session, m *qtrans.Model, entity string, attributes []string) []string {
	faults := qtest.OutcomeOf(session, qtrans.Text("query", entity), m, qtrans.Show(attributes...)).Faults
	at := slices.IndexFunc(faults, func(d diag.Diagnostic) bool { return d.Severity == diag.Error })
	switch half := len(attributes) / 2; {
	case at < 0 || len(attributes) == 0:
		assert.Negative(t, at, "%s: %v", entity, faults)
		return slices.Repeat([]string{"Runs"}, len(attributes))
	case half > 0:
		return append(outcomesOf(t, session, m, entity, attributes[:half]), outcomesOf(t, session, m, entity, attributes[half:])...)
	}
	fault := faults[at]
	assert.Positive(t, fault.Line, "%s.%s: %v", entity, attributes[0], fault)
	assert.Contains(t, []string{".htm", ".exp"}, filepath.Ext(fault.File), "%s.%s: %v", entity, attributes[0], fault)
	switch {
	case strings.Contains(fault.Message, "its formula needs"):
		return []string{"Its formula needs a function of the ARM, or `USEDIN`"}
	case strings.Contains(fault.Message, "no table that is loaded maps"):
		return []string{"No table maps it, or an attribute that it is derived from"}
	}
	t.Logf("%s.%s: %v", entity, attributes[0], fault)
	return []string{"`" + string(fault.Code) + "`"}
}

func TestCorpusOnlyErrorsOfTheTablesTextAreLeftOut(t *testing.T) {
	t.Parallel()
	session, _ := board(t)
	var inputs []qtrans.Input
	for _, path := range corpus.Glob(t, "cases/arm/tables/*.htm") {
		inputs = append(inputs, qtrans.File(path))
	}
	var left []string
	for _, d := range qtest.Must(session.Lint(t.Context(), qtrans.LintOptions{}, inputs...)) {
		assert.NotEqual(t, diag.Error, d.Severity, "%v", d)
		switch d.Code {
		case diag.Untranslated:
			left = append(left, fmt.Sprintf("%s:%d", filepath.Base(d.File), d.Line))
		case diag.Coverage:
			assert.Contains(t, corpus.Read(t, "docs/mapping-specifications.md"), d.Message)
		}
	}
	// Each is an assertion about an entity that neither the ARM nor any table has.
	assert.Equal(t, []string{"19.htm:696", "55.htm:105", "60.htm:4027", "64.htm:840", "79.htm:883"}, left)
}

// A plainRecord is an instance as a few lines of code read it, which know nothing of qtrans.
type plainRecord struct {
	number int
	entity string
	fields []string
}

func plainRecords(text string) map[string]plainRecord {
	records := map[string]plainRecord{}
	field := regexp.MustCompile(`'(?:[^']|'')*'|\w*\((?:[^()]|\([^()]*\))*\)|[^,\s]+`)
	for _, match := range regexp.MustCompile(`(?s)(#(\d+))=(\w+)\((.*?)\);\r?\n`).FindAllStringSubmatch(text, -1) {
		fields := field.FindAllString(strings.NewReplacer("\r", "", "\n", "").Replace(match[4]), -1)
		records[match[1]] = plainRecord{qtest.Must(strconv.Atoi(match[2])), match[3], fields}
	}
	return records
}

func TestCorpusAnswersByTheARMAreThoseOfAPlainReading(t *testing.T) {
	t.Parallel()
	session, m := board(t)
	records := plainRecords(corpus.Read(t, corpus.Path(t, "cases/arm/flasher.stp")))
	sorted := slices.SortedFunc(maps.Values(records), func(a, b plainRecord) int { return a.number - b.number })
	const version = "PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE"
	// Each answer is the field that some positions lead to, from the instances of just one entity of the schema.
	for _, c := range []struct {
		view, column, entity string
		positions            []int
	}{
		{"EE_PRODUCT", "part_number", "PRODUCT", []int{0}},
		{"EE_PRODUCT", "product_nomenclature", "PRODUCT", []int{1}},
		{"EE_PRODUCT_VERSION", "revision_code", version, []int{0}},
		{"EE_PRODUCT_VERSION", "versioned_item.part_number", version, []int{2, 0}},
		{"Stratum", "product_definition_id", "STRATUM", []int{0}},
		{"Stratum", "name", "STRATUM", []int{0}},
		{"Stratum", "version.versioned_item", "STRATUM", []int{2, 2}},
		{"PHYSICAL_UNIT", "version.versioned_item.part_number", "PHYSICAL_UNIT", []int{2, 2, 0}},
		{"PHYSICAL_UNIT", "life_cycle_status", "PHYSICAL_UNIT", []int{3, 2}},
		{"LIBRARY_EE_PRODUCT_DEFINITION", "product_definition_id", "LIBRARY_DEFINED_PHYSICAL_UNIT", []int{0}},
		{"FUNCTIONAL_UNIT_USAGE_VIEW", "version", "FUNCTIONAL_UNIT", []int{2}},
		{"AXIS_PLACEMENT_2D", "translation", "AXIS2_PLACEMENT_2D", []int{1}},
		{"AXIS_PLACEMENT", "reference_direction", "AXIS2_PLACEMENT_2D", []int{2}},
		{"NEXT_HIGHER_ASSEMBLY_RELATIONSHIP", "reference_designation", "NEXT_ASSEMBLY_USAGE_OCCURRENCE", []int{5}},
		{"SHAPE_ELEMENT_RELATIONSHIP", "related_shape_element", "SHAPE_ASPECT_RELATIONSHIP", []int{3}},
		{"LAND_TEMPLATE_TERMINAL", "name", "LAND_TEMPLATE_TERMINAL", []int{0}},
		{"DATE", "year", "CALENDAR_DATE", []int{0}},
		{"DATE", "month", "CALENDAR_DATE", []int{2}},
		{"PERSON_AND_ORGANIZATION", "assigned_person.identifier", "PERSON_AND_ORGANIZATION", []int{0, 0}},
		{"PERSON_AND_ORGANIZATION", "assigned_organization", "PERSON_AND_ORGANIZATION", []int{1}},
	} {
		var want []string
		for _, r := range sorted {
			if r.entity != c.entity {
				continue
			}
			value := r.fields[c.positions[0]]
			for _, position := range c.positions[1:] {
				value = records[value].fields[position]
			}
			want = append(want, fmt.Sprintf("#%d %s", r.number, strings.Trim(value, "'")))
		}
		query := fmt.Sprintf("%s {|%s|}", c.view, strings.ToLower(c.entity))
		got := qtest.OutcomeOf(session, qtrans.Text("query", query), m, qtrans.Show(c.column))
		require.NotEmpty(t, want)
		assert.Equal(t, strings.Join(want, "; "), got.Rows, "%s --show %s: %v", query, c.column, got.Faults)
	}
}

func TestCorpusQuestionsByTheARMHaveOneAnswer(t *testing.T) {
	t.Parallel()
	session, m := board(t)
	copies := dbtest.Copies{Session: session, File: m, Stored: dbtest.StoredCopies(t, session, m)}
	for query, show := range map[string][]string{
		"EE_PRODUCT_DEFINITION": {"product_definition_id", "version.versioned_item.part_number", "creator"},
		"PACKAGED_PART":         {"used_package.product_definition_id", "version.product_definition"},
		"SHAPE_ELEMENT":         {"name"},
		"COMPONENT_TERMINAL":    {"definition", "associated_component"},
		"SHAPE_ITEM":            {"geometric_context.length_unit"},
		"QUERY(p <* EE_PRODUCT | SIZEOF(QUERY(v <* p.product_version | SIZEOF(v.product_definition) = 0)) > 0)": nil,
		"QUERY(c <* ASSEMBLY_COMPONENT | 'ckr06' IN c.usage_definition.product_definition_id)":                  {"assembly"},
	} {
		got, _ := copies.Ask(t, qtrans.Text("query", query), show...)
		assert.NotEmpty(t, got.Rows, "%s: %v", query, got.Faults)
	}
}
