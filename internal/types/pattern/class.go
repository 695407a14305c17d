package pattern

// class reads what follows a bracket. A ^ negates all of it, and && binds less tightly than a union.
func (p *parser) class() Set {
	defer p.enter()()
	negated := p.ahead(0) == '^'
	if negated {
		p.at++
	}
	set := p.members(true)
	for p.atIntersection() {
		p.at += 2
		set = set.intersect(p.members(false))
	}
	if !p.accept(']') {
		p.fail("missing closing ]")
	}
	if negated {
		return set.complement()
	}
	return set
}

func (p *parser) atIntersection() bool { return p.peek() == '&' && p.ahead(1) == '&' }

// members reads a union. A bracket that would close an empty class is a member.
func (p *parser) members(atStart bool) Set {
	var sets []Set
	for p.peek() != atEnd && !p.atIntersection() && (p.peek() != ']' || atStart && len(sets) == 0) {
		if !atStart && p.peek() == '&' {
			p.fail(`after &&, write \& for an ampersand`)
		}
		sets = append(sets, p.member())
	}
	if len(sets) == 0 && p.peek() != atEnd {
		p.fail("&& needs a class on each side")
	}
	return union(sets...)
}

func (p *parser) member() Set {
	if p.accept('[') {
		return p.class()
	}
	first, set, isSet := p.endpoint(false)
	if isSet {
		return set
	}
	if p.peek() != '-' || p.ahead(1) == '[' || p.ahead(1) == ']' || p.ahead(1) == atEnd {
		return p.single(first)
	}
	p.at++
	last, _, isSet := p.endpoint(true)
	if isSet || last < first {
		p.fail("the range that starts at %q is empty, or ends in a class", first)
		return nil
	}
	return p.span(first, last)
}

// endpoint reads a character or a named class. At either end of a range, \v is the vertical tab.
func (p *parser) endpoint(endsRange bool) (r rune, set Set, isSet bool) {
	next := p.next()
	if next != '\\' {
		return next.rune(), nil, false
	}
	letter := p.raw()
	if letter == 'v' && (endsRange || p.ahead(0) == '-') {
		return '\v', nil, false
	}
	if set, ok := p.namedClass(letter); ok {
		return 0, set, true
	}
	return p.character(letter), nil, false
}
