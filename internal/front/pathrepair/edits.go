package pathrepair

import (
	"slices"

	"github.com/qtrans/qtrans/internal/front/repair"
)

// needed leaves out each edit, and each pair such as that of two brackets, that only made the path more usual.
func (s *search) needed(edits []Edit) []Edit {
	for i := 0; i < len(edits); i++ {
		for k := i; k < len(edits) && *s.budget > 0; k++ {
			others := slices.Concat(edits[:i], edits[i+1:max(k, i+1)], edits[k+1:])
			if *s.budget -= repair.Budget(len(s.signs) / 4); s.accepts(others) {
				edits, i = others, i-1
				break
			}
		}
	}
	return edits
}

func (s *search) accepts(edits []Edit) bool {
	var r reading
	ok := true
	s.edited(edits, func(sign *Sign, index int, edit *Edit) {
		if r.gap = sign.Gap; ok && edit == nil {
			r, ok = s.after(r, sign, s.names[index])
		} else if ok {
			r, ok = s.after(r, sign, place{})
		}
	})
	return ok
}

// edited visits the signs as they are after the edits, each with its index or with its edit.
func (s *search) edited(edits []Edit, visit func(sign *Sign, index int, edit *Edit)) {
	for at := 0; at < len(s.signs); {
		if len(edits) == 0 || edits[0].From > at {
			visit(&s.signs[at], at, nil)
			at++
			continue
		}
		if edits[0].Put.Kind != Junk {
			visit(&edits[0].Put, -1, &edits[0])
		}
		at, edits = edits[0].To, edits[1:]
	}
}

func (s *search) withPartners(edits []Edit) []Edit {
	type opener struct {
		index int
		edit  *Edit
	}
	var open []opener
	for i := range edits {
		edits[i].Partner = -1
	}
	s.edited(edits, func(sign *Sign, index int, edit *Edit) {
		switch sign.Kind {
		case Open:
			open = append(open, opener{index, edit})
		case Close:
			first := open[len(open)-1]
			if open = open[:len(open)-1]; edit != nil {
				edit.Partner = first.index
			}
			if first.edit != nil {
				first.edit.Partner = index
			}
		}
	})
	return edits
}
