package eval

import (
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

func unbounded(kind schema.Kind) model.Value { return model.AggregateValue(model.ShapeOf(kind), nil) }

// The empty aggregates are shared, and lend others their shapes.
var (
	emptySet, emptyBag        = unbounded(schema.Set), unbounded(schema.Bag)
	emptyList, emptyAggregate = unbounded(schema.List), unbounded(schema.AnyAggregate)
)

func emptyOf(kind schema.Kind) model.Value {
	switch kind {
	case schema.Set:
		return emptySet
	case schema.Bag:
		return emptyBag
	case schema.List:
		return emptyList
	case schema.AnyAggregate:
		return emptyAggregate
	}
	return unbounded(kind)
}

func aggregate(kind schema.Kind, members []model.Value) model.Value {
	if len(members) == 0 {
		return emptyOf(kind)
	}
	return emptyOf(kind).WithMembers(members)
}

// instances returns an aggregate like an empty one.
func instances(empty model.Value, indexes []model.Index) model.Value {
	if len(indexes) == 0 {
		return empty
	}
	all := empty.WithRoom(len(indexes))
	for members, i := all.Members(), 0; i < len(members); i++ {
		members[i] = model.InstanceValue(indexes[i])
	}
	return all
}
