package pathrepair

// The costs of what is valid but not the habit. Even the highest is well below that of an edit.
const (
	slight  = 1
	unusual = 3
	rare    = 6
)

func when(holds bool, cost int) int {
	if holds {
		return cost
	}
	return 0
}

// oddity is the cost of a sign after a reading. isBare is set for a name that has no attribute and no "=" after it.
func (t *text) oddity(r *reading, sign *Sign, names place, isBare bool) int {
	cost := t.ofLayout(r, sign) + ofOrder(r, sign)
	if sign.Kind == Name && r.last != Dot {
		// Braces open with the name of what they test.
		cost += ofName(r, names, isBare) + when(r.last == Open && r.stack.bracket == Brace && !isBare, slight)
	}
	return cost
}

// ofLayout holds that a line has one term, with its brackets around it and its operator at the end.
func (t *text) ofLayout(r *reading, sign *Sign) int {
	switch kind := sign.Kind; {
	case t.isLedByOperators && (kind.IsOperator() || r.last.IsOperator()):
		return when(r.last.IsOperator() && r.gap >= LineBreak, unusual)
	case r.last == Junk, r.last == Label, kind == Label, kind == Attribute:
		return 0
	case r.gap >= LineBreak || kind == End:
		return when(r.gap == EmptyLine && kind != End, slight) + when(r.last == Open || r.last == Dot || r.last == Compare, rare) +
			when(kind == Dot || kind == Index || kind == Close || kind.IsOperator(), rare)
	case kind == Dot, r.last == Dot:
		return when(r.gap == Blank, unusual)
	case r.last == Open, kind == Close:
		return when(r.gap == Blank, unusual)
	case kind.IsOperator():
		return when(r.gap == None, slight)
	case r.last == Compare:
		return when(kind == Open, unusual)
	case r.last.IsOperator():
		return slight + when(r.gap == None, slight)
	case kind == Name:
		return when(r.last == Close && r.gap == Blank, -unusual) + rare
	case kind == Open && r.last != Close:
		return slight + when(r.gap == None, rare-slight)
	}
	return 0
}

// ofOrder is for signs that seldom follow each other.
func ofOrder(r *reading, sign *Sign) (cost int) {
	kind := sign.Kind
	// Brackets other than braces come in runs.
	if f := r.closed; f != nil && !f.isTest && !f.isSibling && !continues(f, sign) {
		cost += unusual + slight
	}
	switch isWaiting := r.inTerm() && r.hasAttribute && !r.cameBack; {
	case kind == Index, kind == Dot && r.last == Name, kind == Attribute && r.last == Name:
	case kind == Dot, kind == Attribute:
		cost += unusual
	case isWaiting && (kind == Close || kind == End):
		cost += when(kind == Close, unusual)
	case isWaiting:
		cost += when(kind != Forward && kind != Compare, rare)
	case kind.IsOperator():
		cost += when(r.last == Junk || r.last == Open || r.last == Value || r.last == Logical, rare) + when(r.last == Close, slight)
	case r.last == Value, r.last == Logical:
		// A comparison is the end of a test.
		cost += when(kind != Close, unusual)
	case kind == Close:
		cost += when(r.last.IsOperator(), unusual) + when(r.last == Name && r.isRestated, unusual)
	case kind == End:
		cost += when(r.last == Close && r.open != Junk, slight)
	case kind == Open:
		cost += when(r.last == Open && r.stack.bracket == sign.Bracket, unusual) + when(r.last == Junk && sign.Bracket == Brace, slight)
	case kind == Name:
		// A run of tests is the end of its braces.
		cost += when(r.last == Close && r.open == Junk && r.stack != nil && r.stack.bracket == Brace, slight)
	}
	return cost
}

// ofName holds that a term with no operator before it names the instances as the one before did, in order to go on from them.
func ofName(r *reading, names place, isBare bool) int {
	isSame := r.here[0] == 0 || names[0] == 0 || names[0] == r.here[0] || names[0] == r.here[1] ||
		names[1] != 0 && (names[1] == r.here[0] || names[1] == r.here[1])
	switch {
	case r.last == Close && r.closed.isTest && r.isOptional:
		return when(!isSame, slight)
	case r.open != Junk:
		return 0
	case !isSame:
		return rare - slight
	}
	return when(r.last == Name && isBare && r.here[1] == 0, unusual+slight)
}

// ofIndent holds that, in a path that is indented at all, a line is further in than the last if it is inside more brackets.
func ofIndent(levels, indent int) int {
	return when(min(max(levels, -1), 1) != min(max(indent, -1), 1), unusual)
}
