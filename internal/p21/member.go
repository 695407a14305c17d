package p21

import (
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// NumberAt decodes one member, counted from 1, of a short list of numbers, and does not make the list.
// It reports false, and says nothing, if there is none, or the value or the instance is in any way out of the ordinary.
func (s *store) NumberAt(i model.Index, a *schema.Attribute, member int) (number model.Value, ok bool) {
	const mostMembers = 8
	var d decoder
	declared, rest := s.seek(&d, i, a)
	if declared == nil || declared.Base().Kind != schema.List || declared.Base().Element == nil || !d.accept('(') {
		return number, false
	}
	element := declared.Base().Element
	base := element.Base()
	for at := 1; at <= mostMembers && classes[d.peek()]&numberClass != 0; at++ {
		v, err := d.numeral(base)
		if at == member {
			number = tagged(v, element, base).Owned(i)
		}
		if err != nil || !d.accept(',') {
			return number, err == nil && number.IsNumber() && d.accept(')') && d.endsAfter(rest)
		}
	}
	return number, false
}
