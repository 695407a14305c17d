package pathrepair

// operands is what the signs so far mean for the operands of the next. It follows the front end's own check, sign by sign.
type operands struct {
	// open is Junk, or the operator that has no right operand yet. With isOptional set it needs none.
	open       Kind
	isOptional bool
	// onAttribute is set where -> has something to follow.
	onAttribute bool
}

// anything may follow what was not understood.
var anything = operands{open: Compare, isOptional: true, onAttribute: true}

func (o operands) isClosed() bool { return o.open == Junk || o.isOptional }

// A place has the names by which the path has just called its instances. They are numbered, and 0 is none.
type place [2]int16

// A frame is an open bracket. Equal ones are shared, so that readings compare cheaply.
type frame struct {
	outer   *frame
	bracket Bracket
	// isTest is set if the path goes on from where it was before the bracket.
	isTest bool
	// isSibling is set for a later branch of a run, and earlier then has what the others ended with.
	isSibling      bool
	entry, earlier operands
	from           place
	// subject is the first name inside.
	subject int16
	depth   [Angle + 1]int16
}

func (f *frame) levels() (levels int16) {
	if f != nil {
		for _, n := range f.depth {
			levels += n
		}
	}
	return levels
}

// A reading is all that matters of the signs so far.
type reading struct {
	operands
	// last is the kind of the last sign, Attribute for the name after a dot, and Junk at the start.
	last Kind
	// gap is that before the next sign.
	gap Gap
	// cameBack is set from <- to the end of its operand, and hasAttribute once the last term has one.
	cameBack, hasAttribute bool
	// isRestated is set if the last term has no operator before it.
	isRestated bool
	here       place
	// lineLevels is how many brackets were open at the start of the line.
	lineLevels int16
	// closed is nil unless the last sign closed it.
	stack, closed *frame
}

func (r *reading) inTerm() bool { return r.last == Name || r.last == Attribute || r.last == Index }

// after returns the reading after one more sign, and false if that cannot stand there. names are what it and the next ones name.
func (s *search) after(r reading, sign *Sign, names place) (_ reading, ok bool) {
	kind, closed := sign.Kind, r.closed
	isLacking, mayContinue := r.inTerm() && r.cameBack && !r.hasAttribute, r.inTerm() && r.last != Index && r.gap >= LineBreak
	switch r.closed = nil; {
	case r.last == Dot:
		r.last, r.onAttribute = Attribute, true
		return r, kind == Name
	case kind == Dot, kind == Attribute, kind == Index:
		ok = r.inTerm()
		r.last, r.onAttribute, r.hasAttribute = kind, true, r.hasAttribute || kind != Index
		if kind == Attribute {
			r.here = place{}
		}
		return r, ok
	case isLacking && (kind != Name || !mayContinue || s.isWhole(names[0])):
		return r, false
	}
	switch kind {
	case Name:
		r.cameBack, r.hasAttribute, r.isRestated = isLacking || r.open == Backward, sign.IsBroken, r.open == Junk
		if r.open == Compare {
			r.here = place{names[0], r.here[0]}
		} else {
			r.here = place{names[0]}
		}
		r.operands, ok = operands{onAttribute: sign.IsBroken || mayContinue && r.onAttribute}, true
	case Value, Logical:
		ok = r.open == Compare || kind == Logical && r.last == Name && r.stack != nil && r.stack.bracket == Round
		r.operands = operands{}
	case Forward, Backward, Compare, Relate:
		ok = r.isClosed() && (kind != Forward || r.onAttribute)
		if r.operands = (operands{open: kind}); kind == Forward || kind == Relate {
			r.here = place{}
		}
	case Label:
		ok, r.operands, r.here = true, anything, place{}
	case Open:
		ok = true
		s.open(&r, sign, closed, names[0])
	case Close:
		if ok = r.stack != nil && r.stack.bracket == sign.Bracket && r.last != Open && (!r.stack.isTest || r.isClosed()); ok {
			r.close(sign)
		}
	case End:
		ok = r.stack == nil && (r.isClosed() || s.mayEndOpen)
	}
	r.last = kind
	return r, ok
}

// continues reports whether a sign opens another branch of the run that has just closed.
func continues(closed *frame, sign *Sign) bool {
	return closed != nil && !closed.isTest && sign.Kind == Open && sign.Bracket == closed.bracket && !sign.IsMarked
}

func (s *search) open(r *reading, sign *Sign, closed *frame, subject int16) {
	f := frame{outer: r.stack, bracket: sign.Bracket, isTest: sign.Bracket == Brace || sign.IsMarked,
		entry: r.operands, from: r.here, subject: subject}
	if continues(closed, sign) {
		f.isSibling, f.earlier, f.entry, f.from = true, r.operands, closed.entry, closed.from
		if f.from[0] == 0 && f.bracket == Square {
			f.from[0] = closed.subject
		}
	}
	if r.stack != nil {
		f.depth = r.stack.depth
	}
	if f.depth[sign.Bracket]++; s.frames[f] == nil {
		s.frames[f] = new(f)
	}
	if r.stack, r.operands, r.here = s.frames[f], f.entry, f.from; f.isTest {
		r.open = Junk
	}
}

func (r *reading) close(sign *Sign) {
	f := r.stack
	switch r.stack, r.closed = f.outer, f; {
	case f.isTest && f.entry.open != Junk && f.entry.open != Backward:
		// The test may be the only place that names the operand.
		r.operands, r.here = f.entry, place{f.subject}
		r.isOptional = true
	case f.isTest:
		r.operands, r.here = f.entry, place{f.from[0], f.subject}
	case sign.IsMarked:
		r.operands = anything
	default:
		if r.here[1] = f.from[0]; f.isSibling && f.earlier.open != Junk && r.open != Backward {
			r.open, r.isOptional = f.earlier.open, f.earlier.isOptional
		}
		r.onAttribute = r.onAttribute && (!f.isSibling || f.earlier.onAttribute)
	}
}
