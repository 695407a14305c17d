package pathrepair

// suspects says which edits are worth trying, so that the search passes quickly over what is sound.
type suspects struct {
	// isNear is set for each index that is close to an error which brackets do not explain. Any edit is tried there.
	isNear []bool
	// Elsewhere a bracket is put in only if it lacks, and dropped only if some bracket lacks a partner.
	lacksOpen, lacksClose [Angle + 1]bool
	isUnbalanced          bool
}

func (s *search) suspect() {
	// An error may show a few signs after its slip.
	const before, after = 4, 1
	s.isNear = make([]bool, len(s.signs))
	var r reading
	var depth [Angle + 1]int
	// Whole tests can stand between a <- and the term that shows it to be wrong.
	var arrows []int
	for at := range s.signs {
		sign := s.signs[at]
		switch sign.Kind {
		case Open:
			depth[sign.Bracket]++
		case Close:
			s.lacksOpen[sign.Bracket] = s.lacksOpen[sign.Bracket] || depth[sign.Bracket] == 0
			depth[sign.Bracket] = max(depth[sign.Bracket]-1, 0)
			if r.stack == nil || r.stack.bracket != sign.Bracket {
				s.isUnbalanced, r.stack = true, &frame{outer: r.stack, bracket: sign.Bracket, entry: anything}
			}
		case Backward:
			arrows = append(arrows, at)
		case End:
			s.isUnbalanced, r.stack = s.isUnbalanced || r.stack != nil, nil
		}
		r.gap = sign.Gap
		next, ok := s.after(r, &sign, s.names[at])
		if !ok || sign.IsBroken || s.ofLayout(&r, &sign) >= rare {
			for i := max(at-before, 0); i <= min(at+after, len(s.signs)-1); i++ {
				s.isNear[i] = true
			}
		}
		if isLacking := r.open == Backward || r.cameBack && !r.hasAttribute; !ok && isLacking {
			for _, i := range arrows {
				s.isNear[i] = true
			}
			arrows = nil
		}
		if r = next; !ok {
			r.operands, r.cameBack, r.last = anything, false, Label
		}
	}
	isExplained := false
	for bracket, n := range depth {
		s.lacksClose[bracket] = n > 0
		isExplained = isExplained || n > 0 || s.lacksOpen[bracket]
	}
	if s.isUnbalanced && !isExplained {
		s.suspectAll()
	}
}

func (s *suspects) suspectAll() {
	for i := range s.isNear {
		s.isNear[i] = true
	}
}

// allows reports whether a spare is tried at an index.
func (s *suspects) allows(spare *Sign, at int) bool {
	return s.isNear[at] || spare.Kind == Open && s.lacksOpen[spare.Bracket] || spare.Kind == Close && s.lacksClose[spare.Bracket]
}
