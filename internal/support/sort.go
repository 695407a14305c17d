package support

import (
	"cmp"
	"slices"
)

// SortByKey sorts in place and stably, with one call of key for each item. It returns the keys in their new order.
func SortByKey[T any, K cmp.Ordered](items []T, key func(T) K) []K {
	type keyed struct {
		key  K
		item T
	}
	all, keys := make([]keyed, len(items)), make([]K, len(items))
	for i, item := range items {
		all[i] = keyed{key(item), item}
	}
	slices.SortStableFunc(all, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	for i := range all {
		keys[i], items[i] = all[i].key, all[i].item
	}
	return keys
}
