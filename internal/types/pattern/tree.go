package pattern

type operation uint8

const (
	opSet operation = iota
	opSequence
	opChoice
	opCapture
	opRepeat
	opAtomic
	opLook
	opReference
	opBegin
	opEnd
)

const unbounded = -1

type node struct {
	op   operation
	subs []*node
	set  Set
	// min, max and lazy are those of a repetition.
	min, max int
	lazy     bool
	// look is the sign of a look-around: =, !, <= or <!.
	look string
	// group is the number that a back-reference names, and folded is set if it ignores case.
	group  int
	folded bool
	// plain, unless it is "", is what an anchor comes to for a plain text, in the syntax of Go.
	plain string
}

func oneOf(set Set) *node               { return &node{op: opSet, set: set} }
func char(r rune) *node                 { return oneOf(Set{r, r}) }
func sequence(subs ...*node) *node      { return &node{op: opSequence, subs: subs} }
func choice(subs ...*node) *node        { return &node{op: opChoice, subs: subs} }
func look(sign string, sub *node) *node { return &node{op: opLook, look: sign, subs: []*node{sub}} }
func repeat(sub *node, min, max int) *node {
	return &node{op: opRepeat, subs: []*node{sub}, min: min, max: max}
}

func anchor(plain string, exact *node) *node {
	return &node{op: opSequence, subs: []*node{exact}, plain: plain}
}

var (
	textBegin = &node{op: opBegin}
	textEnd   = &node{op: opEnd}
	crlf      = sequence(char('\r'), char('\n'))
)

// lineEndAhead never matches between the two halves of a CRLF.
func lineEndAhead(unix bool) *node {
	if unix {
		return char('\n')
	}
	return choice(crlf, oneOf(lineEnds.without(Set{'\n', '\n'})), sequence(look("<!", char('\r')), char('\n')))
}

func finalLineEnd(unix bool) *node {
	return anchor(`\z`, look("=", sequence(repeat(lineEndAhead(unix), 0, 1), textEnd)))
}

func lineEnd(unix bool) *node { return anchor(`\z`, look("=", choice(lineEndAhead(unix), textEnd))) }

// lineBegin does not match at the end of a text, even of an empty one.
func lineBegin(unix bool) *node {
	after := look("<=", char('\n'))
	if !unix {
		after = choice(look("<=", oneOf(lineEnds.without(Set{'\r', '\r'}))), sequence(look("<=", char('\r')), look("!", char('\n'))))
	}
	return anchor(`\A`, sequence(choice(textBegin, after), look("!", textEnd)))
}

// wordBoundary takes all letters and digits for word characters, whatever \w does, and the marks that follow them.
func wordBoundary(word Set, negated bool) *node {
	mark := oneOf(category("Mn"))
	marked := look("<=", sequence(oneOf(letterOrDigit()), repeat(mark, 0, unbounded)))
	before := choice(look("<=", oneOf(word)), marked)
	after := choice(look("=", oneOf(word)), sequence(look("=", mark), marked))
	boundary := choice(sequence(before, look("!", after)), sequence(look("!", before), after))
	if negated {
		return anchor(`\B`, look("!", boundary))
	}
	return anchor(`\b`, boundary)
}

// contains reports whether a node or any below it passes a test. It does not look into anchors.
func (n *node) contains(test func(*node) bool) bool {
	if n.plain != "" {
		return false
	}
	for _, sub := range n.subs {
		if sub.contains(test) {
			return true
		}
	}
	return test(n)
}
