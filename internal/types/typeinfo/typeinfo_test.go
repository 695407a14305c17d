package typeinfo_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/internal/testutil/schematest"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
)

const shop = `SCHEMA shop;
	ENTITY part SUPERTYPE OF (ONEOF (bolt, nut) ANDOR spare); made_by : maker; END_ENTITY;
	ENTITY bolt SUBTYPE OF (part); END_ENTITY;
	ENTITY nut SUBTYPE OF (part); END_ENTITY;
	ENTITY spare SUBTYPE OF (part); END_ENTITY;
	ENTITY maker; END_ENTITY;
	ENTITY note; END_ENTITY;
	ENTITY leaflet SUBTYPE OF (maker, note); END_ENTITY;
END_SCHEMA;`

func TestWhichEntitiesExcludeEachOther(t *testing.T) {
	s := schematest.Link(t, shop)
	for pair, want := range map[[2]string]bool{
		{"bolt", "nut"}:   true,
		{"bolt", "maker"}: true,
		{"bolt", "spare"}: false,
		{"bolt", "part"}:  false,
		{"maker", "note"}: false,
	} {
		a, b := s.Entity(pair[0]), s.Entity(pair[1])
		assert.Equal(t, want, typeinfo.Exclusive(a, b), pair)
		assert.Equal(t, want, typeinfo.Exclusive(b, a), pair)
	}
}

func TestARoleNamesAnEntityAndAnAttribute(t *testing.T) {
	s := schematest.Link(t, shop)
	entity, attribute := typeinfo.Role(s, "SHOP.BOLT.MADE_BY")
	assert.Same(t, s.Entity("bolt"), entity)
	assert.Equal(t, "part.made_by", fmt.Sprint(attribute))
	for _, role := range []string{"OTHER.BOLT.MADE_BY", "SHOP.MAKER.MADE_BY", "SHOP.BOLT", ""} {
		entity, _ := typeinfo.Role(s, role)
		assert.Nil(t, entity, role)
	}
}
