package p21

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/schematest"
	"github.com/qtrans/qtrans/model"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestAnExactNumberIsWhatStrconvReads(t *testing.T) {
	numerals := rapid.OneOf(rapid.StringMatching(`[-+]?[0-9]{1,12}(\.[0-9]{0,9})?([Ee][-+]?0?[0-9]{1,2})?`),
		rapid.StringMatching(`[-+.0-9Ee]{0,6}`))
	taken := 0
	rapid.Check(t, func(t *rapid.T) {
		for _, text := range rapid.SliceOfN(numerals, 100, 100).Draw(t, "numerals") {
			for _, isReal := range []bool{false, true} {
				v, length := exactNumber(text+")", isReal)
				if length == 0 {
					continue
				}
				taken++
				x, err := strconv.ParseFloat(text, 64)
				require.NoError(t, err)
				require.Len(t, text, length)
				if isReal || strings.ContainsAny(text, ".Ee") {
					require.Equal(t, model.Real, v.Kind(), text)
					require.Equal(t, math.Float64bits(x), math.Float64bits(v.Float()), text)
				} else {
					require.Equal(t, model.IntegerValue(int64(x)), v, text)
				}
			}
		}
	})
	require.Positive(t, taken)
}

func TestFieldsAreWhatEachAttributeReadsAs(t *testing.T) {
	s := schematest.Link(t, `SCHEMA values; TYPE size = REAL; END_TYPE; TYPE any_size = SELECT (size, a); END_TYPE;
		ENTITY a; x : any_size; y : LIST OF a; END_ENTITY;
		ENTITY b SUBTYPE OF (a); z : STRING; DERIVE SELF\a.y : LIST OF a := []; END_ENTITY;
		ENTITY c SUBTYPE OF (a); END_ENTITY; END_SCHEMA;`)
	for record, isFlawless := range map[string]bool{
		"A(SIZE(2),(#1,#1))": true, "A( $ /**/ ,\n(#\n1) )": true, `B(#1,*,'\X2\00E4\X0\')`: true, "(A($,*)B('z')C())": true,
		"A($)": false, "A($,(),$)": false, "A(*,())": false, "B($,(),'z')": false, "A(#2,())": false, "A(LENGTH(2),())": false,
		`B($,*,'\X2\0')`: false, "(B('z')C())": false, "D()": false, "A(1e999,())": false, "A(<other#x>,())": false,
	} {
		m, err := Read(diag.NewSource("m.stp", header+"DATA;#1="+record+";"+closing), s)
		require.NoError(t, err, record)
		before := m.Warnings()
		fields, ok := m.Store.(*store).Fields(nil, 0)
		require.Equal(t, isFlawless, ok, record)
		require.Equal(t, before, m.Warnings(), record)
		if !ok {
			continue
		}
		table, err := m.TypeOf(0).Combination.Attributes()
		require.NoError(t, err)
		require.Len(t, fields, len(table.Stored))
		for at, a := range table.Stored {
			want, err := m.Stored(0, a)
			require.NoError(t, err)
			require.Equal(t, describe(m, want), describe(m, fields[at]), record)
		}
	}
}

func TestOneNumberOfAListIsWhatTheWholeListHas(t *testing.T) {
	s := schematest.Link(t, `SCHEMA values; TYPE size = REAL; END_TYPE;
		ENTITY a; name : STRING; sizes : LIST OF size; counts : LIST OF NUMBER; END_ENTITY; END_SCHEMA;`)
	for lists, plain := range map[string]int{
		"(1,2.5),(3,4.E0)": 4, "( -2.220446049250313E-016 ,\n1.\n5 ),$": 2, "(1,$),(.T.,1)": 0, "(1,1e999),(1,1.2.3)": 0,
		"(SIZE(1),2),()": 0, "(1,2),(3),$": 0, "(1,2)": 0, "(1,2,3,4,5,6,7,8,9),((1))": 0, "(1,),(1 2)": 0,
	} {
		m, err := Read(diag.NewSource("m.stp", header+"DATA;#1=A('x,(',"+lists+");"+closing), s)
		require.NoError(t, err, lists)
		table, err := m.TypeOf(0).Combination.Attributes()
		require.NoError(t, err)
		for _, a := range table.Stored {
			for member := range 4 {
				if number, ok := m.Store.(*store).NumberAt(0, a, member); ok {
					whole, err := m.Stored(0, a)
					require.NoError(t, err)
					require.Equal(t, whole.Members()[member-1], number, lists)
					plain--
				}
			}
		}
		require.Zero(t, plain, lists)
	}
}
