package model_test

import (
	"math"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/schematest"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/model/p21"
	"github.com/qtrans/qtrans/schema"
)

func TestAModelFindsInstancesByNumberTypeAndReference(t *testing.T) {
	s := schematest.Link(t, "SCHEMA s; ENTITY boat; tows : OPTIONAL boat; END_ENTITY; ENTITY tug SUBTYPE OF (boat); END_ENTITY; END_SCHEMA;")
	m, err := p21.Read(diag.NewSource("m.stp", `ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;
		#9000000000=TUG(#3);#3=BOAT($);#7=BOAT(#3);ENDSEC;END-ISO-10303-21;`), s)
	require.NoError(t, err)
	numbers := func(indexes []model.Index) (all []uint64) {
		for _, i := range indexes {
			all = append(all, m.Number(i))
		}
		return all
	}
	boat := s.Entity("boat")
	assert.Equal(t, []uint64{3, 7, 9000000000}, numbers(m.Population(boat)))
	assert.Equal(t, []uint64{9000000000}, numbers(m.Population(s.Entity("tug"))))
	_, found := m.Find(4)
	assert.False(t, found)

	towed, found := m.Find(3)
	require.True(t, found)
	tows, err := boat.Attribute(ir.Name{Text: "tows"})
	require.NoError(t, err)
	users, err := m.Users(boat, tows)
	require.NoError(t, err)
	assert.Equal(t, []uint64{7, 9000000000}, numbers(slices.Collect(users.Of(towed))))
}

func TestNumbersCompareByValueWithoutRounding(t *testing.T) {
	assert.Zero(t, model.CompareNumbers(model.IntegerValue(2), model.RealValue(2)))
	assert.Negative(t, model.CompareNumbers(model.IntegerValue(2), model.RealValue(2.5)))
	assert.Positive(t, model.CompareNumbers(model.IntegerValue(1<<53+1), model.IntegerValue(1<<53)))
}

func TestValuesThatAreAlikeAreEqualInGo(t *testing.T) {
	tag, text := schema.Marker("label"), string([]byte("deck"))
	like, isNumber := model.RealValue(2).Like(model.RealValue(5).Owned(7).Tagged(tag))
	assert.True(t, isNumber)
	alike := [][2]model.Value{
		{model.StringValue("deck").Tagged(tag), model.StringValue(text).Tagged(tag)},
		{model.RealValue(2).Tagged(tag).Tagged(nil), model.RealValue(2)},
		{model.Value{}.Tagged(tag).Tagged(nil), {}},
		{model.RealValue(2).Tagged(tag).Owned(7), like},
	}
	for _, pair := range alike {
		if pair[0] != pair[1] {
			t.Errorf("%#v differs from %#v", pair[0], pair[1])
		}
	}
	assert.LessOrEqual(t, unsafe.Sizeof(model.Value{}), 4*unsafe.Sizeof(uint64(0)))
}

func TestAnOwnerChangesNothingElseOfAValue(t *testing.T) {
	for _, v := range []model.Value{
		model.StringValue("deck"), model.EnumValue("aft"), model.RealValue(2.5), model.BooleanValue(true),
		model.ListValue([]model.Value{model.IntegerValue(1)}),
	} {
		_, isOwned := v.Owner()
		assert.False(t, isOwned)
		for _, owner := range []model.Index{0, 70000, math.MaxUint32 - 1} {
			owned := v.Owned(owner).Detached()
			got, isOwned := owned.Owner()
			assert.True(t, isOwned)
			assert.Equal(t, owner, got)
			assert.Equal(t, []string{v.Text(), v.Key()}, []string{owned.Text(), owned.Key()})
			assert.Zero(t, model.Order(v, owned))
		}
	}
}

func TestARecordKeepsItsIdentityWhenItIsTagged(t *testing.T) {
	record := model.RecordValue(&schema.Combination{}, nil)
	assert.True(t, record.SameRecord(record.Tagged(schema.Marker("part"))))
	assert.False(t, record.SameRecord(model.RecordValue(record.Combination(), nil)))
}
