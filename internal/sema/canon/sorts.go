package canon

import (
	"slices"

	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Selects says when a comparison with one sort of value is written as a select of each type of that sort, which is plain V1.1.
type Selects uint8

// The policies.
const (
	// FewSelects does so unless there are more than mostSelects types.
	FewSelects Selects = iota
	AllSelects
	NoSelects
)

// mostSelects takes in IFC's logicals and strings, but not its hundred kinds of number.
const mostSelects = 12

// bySelects returns a filter for each comparison of a Val and each type of its sort, of which any must pass. It may be nil.
func (c *canonizer) bySelects(v ir.Val, compared typeinfo.Summary) (ways []ir.Path) {
	comparisons := ir.Comparisons(v.Test)
	if c.Selects == NoSelects || v.Output != ir.KeptInstances || v.Select != nil || len(compared.Selects) == 0 ||
		!slices.ContainsFunc(comparisons, func(c *ir.Comparison) bool { return c.As != "" }) || !onlySeeks(v.Test) {
		return nil
	}
	for _, comparison := range comparisons {
		plain, one := *comparison, v
		if plain.As, one.Test = "", &plain; comparison.As == "" {
			ways = append(ways, ir.Path{&one})
			continue
		}
		tags, ok := ofSort(compared.Tags, comparison.As)
		if !ok || comparison.Op.IsExtension() || len(tags) > mostSelects && c.Selects != AllSelects {
			return nil
		}
		for _, tag := range tags {
			chosen := one
			chosen.Select = []ir.Name{typeinfo.NameOf(tag, v.Span)}
			ways = append(ways, ir.Path{&chosen})
		}
	}
	return ways
}

// ofSort fails if a type holds several sorts.
func ofSort(tags []*schema.DefinedType, sort ir.Sort) (fitting []*schema.DefinedType, ok bool) {
	isOther := func(t *schema.Type) bool { return literal.SortOf(t) != sort }
	for _, tag := range tags {
		chosen, err := typeinfo.Chosen(tag)
		switch own := slices.DeleteFunc(slices.Clone(chosen.Scalars), isOther); {
		case err != nil, len(own) > 0 && len(own) < len(chosen.Scalars):
			return nil, false
		case len(own) > 0:
			fitting = append(fitting, tag)
		}
	}
	return fitting, true
}
