package refpath

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/habit"
	"github.com/qtrans/qtrans/internal/front/pathrepair"
)

// A slip is the signs from one index up to another that one error is about.
type slip struct {
	from, to int
	at       diag.Span
	fault    diag.Diagnostic
	// isOwn is set if the fault is a sign's own, which says more than an edit can.
	isOwn bool
	// isApart is set if what is missing would be on a line of its own.
	isApart bool
}

// report gives one error for each run of edits and broken signs, and marks what they leave in doubt.
func (m *mender) report(edits []pathrepair.Edit) {
	var slips []slip
	for i, p := range m.pieces {
		if p.fault != nil {
			slips = append(slips, slip{from: i, to: i + 1, at: p.Span, fault: *p.fault, isOwn: true})
		}
	}
	for _, e := range edits {
		isApart := e.From == e.To && e.Put.Gap >= pathrepair.LineBreak && m.belongsBefore(e)
		slips = append(slips, slip{from: e.From, to: e.To, at: m.placeOf(e), fault: m.faultOf(e), isApart: isApart})
		if isBracket(e.Put) || slices.ContainsFunc(m.signs[e.From:e.To], isBracket) {
			m.Unsure = append(m.Unsure, m.whole)
		}
	}
	slices.SortStableFunc(slips, func(a, b slip) int { return a.at.Start - b.at.Start })
	for len(slips) > 0 {
		first, length := slips[0], 1
		for ; length < len(slips) && m.adjoins(slips[length-1], slips[length]); length++ {
			if slips[length].isOwn && !first.isOwn {
				first = slips[length]
			}
		}
		m.Report(first.fault)
		for _, s := range slips[:length] {
			m.distrust(s)
		}
		slips = slips[length:]
	}
}

func isBracket(sign pathrepair.Sign) bool {
	return sign.Kind == pathrepair.Open || sign.Kind == pathrepair.Close
}

func (m *mender) adjoins(a, b slip) bool {
	return b.from <= a.to && !b.isApart && !strings.Contains(m.text[m.plainOffset(a.at.Start):m.plainOffset(b.at.Start)], "\n")
}

// distrust marks as broken a slip and the term on each side of it, if that is on its line. What the path reaches from there is a guess.
func (m *mender) distrust(s slip) {
	joins := func(i int) bool { return m.signs[i].Gap == pathrepair.None || m.signs[i].Kind == pathrepair.Dot }
	onLine := func(i int) bool { return i > 0 && i < len(m.signs)-1 && m.signs[i].Gap < pathrepair.LineBreak }
	at, from := s.at, s.from
	for ; onLine(from) && (from == s.from || joins(from)); from-- {
		at.Start = min(at.Start, m.pieces[from-1].Start)
	}
	for to := s.to; onLine(to) && (to == s.to || joins(to)); to++ {
		at.End = max(at.End, m.pieces[to].End)
	}
	for onLine(from) {
		from--
	}
	m.Broken, m.Unsure = append(m.Broken, at), append(m.Unsure, m.source.Span(min(at.Start, m.pieces[from].Start), m.whole.End))
}

// placeOf returns the signs that an edit drops, or else the one beside which it puts another.
func (m *mender) placeOf(e pathrepair.Edit) diag.Span {
	switch {
	case e.To > e.From:
		return m.pieces[e.From].To(m.pieces[e.To-1].Span)
	case m.belongsBefore(e):
		return m.pieces[e.From-1].Span
	}
	return m.pieces[e.From].Span
}

// belongsBefore reports whether what an edit puts in goes with the sign before it.
func (m *mender) belongsBefore(e pathrepair.Edit) bool {
	if e.From == 0 {
		return false
	}
	switch before, after := m.signs[e.From-1], m.signs[e.From]; {
	case e.Put.Kind == pathrepair.Open:
		return false
	case e.Put.Kind == pathrepair.Close, e.Put.Kind == pathrepair.Attribute, after.Kind == pathrepair.End, before.Kind == pathrepair.Dot:
		return true
	case after.Gap < pathrepair.LineBreak:
		return before.Kind.IsOperator() && after.Kind == pathrepair.Close
	default:
		// A name on a line of its own goes with whichever side needs it.
		return e.Put.Gap < pathrepair.LineBreak || !after.Kind.IsOperator() && after.Kind != pathrepair.Dot
	}
}

func bracketText(sign pathrepair.Sign) string {
	if sign.Kind == pathrepair.Open {
		return openers[sign.Bracket:][:1]
	}
	return closers[sign.Bracket:][:1]
}

func (m *mender) faultOf(e pathrepair.Edit) diag.Diagnostic {
	if e.To > e.From {
		return m.misplaced(e)
	}
	at := m.placeOf(e)
	fault := func(format string, args ...any) diag.Diagnostic { return diag.Errorf(at, diag.Syntax, format, args...) }
	text, isAfter, beside := bare(at).Text(), m.belongsBefore(e), m.signs[e.From]
	if isAfter {
		beside = m.signs[e.From-1]
	}
	switch {
	case isBracket(e.Put):
		return m.unpaired(e)
	case e.Put.Kind == pathrepair.Attribute && m.signs[e.From].Kind == pathrepair.Forward:
		return fault(noLeftAttribute).WithHint(leftAttributeHint)
	case e.Put.Kind == pathrepair.Attribute:
		return fault(noRightAttribute).WithHint(rightAttributeHint)
	case e.Put.Kind == pathrepair.Compare && m.signs[e.From].Kind != pathrepair.Name:
		return diag.Errorf(m.pieces[e.From].Span, diag.Syntax, noComparison)
	case e.Put.Kind == pathrepair.Dot:
		return fault("a dot is missing beside %.40s", text)
	case e.Put.Kind.IsOperator():
		return fault("an operator is missing beside %.40s", text)
	case beside.Kind == pathrepair.Dot && isAfter:
		return fault(". has no name after it")
	case beside.Kind == pathrepair.Dot, beside.Kind == pathrepair.Index:
		return fault("%.40s has no name before it", text)
	case beside.Kind.IsOperator() && isAfter:
		return fault("%s has nothing on its right", text)
	case beside.Kind.IsOperator():
		return fault("%s has nothing on its left", text)
	case e.From > 0 && m.signs[e.From-1].Kind == pathrepair.Open && m.signs[e.From].Kind == pathrepair.Close:
		return fault(emptyBrackets)
	}
	return fault("a name is missing beside %.40s", text)
}

// unpaired reports a missing bracket where it belongs, or at its partner if that is on the same line.
func (m *mender) unpaired(e pathrepair.Edit) diag.Diagnostic {
	at, text := m.placeOf(e), bracketText(e.Put)
	if e.Partner < 0 {
		return diag.Errorf(at, diag.Syntax, "the bracket %s is missing here", text)
	}
	partner, fix := m.pieces[e.Partner], diag.Fix{Title: "Insert " + text}
	line, _ := at.Position()
	partnerLine, _ := partner.Position()
	var fault diag.Diagnostic
	switch last := partner.tokens[len(partner.tokens)-1]; {
	case e.Put.Kind == pathrepair.Open && line == partnerLine:
		fault = unopened(m.source, partner.tokens[0])
	case line == partnerLine:
		fault = unclosed(m.source, last)
	case e.Put.Kind == pathrepair.Open:
		fault = diag.Errorf(at, diag.Syntax, "the %s on line %d closes a bracket that was never opened", partner.tokens[0].Value, partnerLine).
			WithHint("is " + text + " missing before this?")
	default:
		fault = diag.Errorf(at, diag.Syntax, "the bracket %s on line %d is never closed", last.Value, partnerLine).
			WithHint("is " + text + " missing after this?")
	}
	if fix.Edits = []diag.Edit{bare(at).After(text)}; e.Put.Kind == pathrepair.Open {
		fix.Edits = []diag.Edit{at.Before(text)}
	}
	return fault.WithFixes(fix)
}

// misplaced is for an edit that drops a sign.
func (m *mender) misplaced(e pathrepair.Edit) diag.Diagnostic {
	at, old, token := m.placeOf(e), m.signs[e.From], m.pieces[e.From].tokens[0]
	fault := func(format string, args ...any) diag.Diagnostic { return diag.Errorf(at, diag.Syntax, format, args...) }
	isAfterName := e.From > 0 && m.signs[e.From-1].Kind == pathrepair.Name
	isAfterEntity := isAfterName && (e.From == 1 || m.signs[e.From-2].Kind != pathrepair.Dot)
	switch {
	case e.Put.Kind == pathrepair.Index:
		return fault("an index is one letter or one number, in square brackets")
	case old.Kind == pathrepair.Close && e.Put.Kind == pathrepair.Close && e.Partner >= 0:
		opener := m.pieces[e.Partner].tokens
		return mismatched(m.source, opener[len(opener)-1], token)
	case isBracket(e.Put):
		return fault("%.40s cannot stand here", bare(at).Text()).WithHint("is it meant as " + bracketText(e.Put) + "?")
	case old.Kind == pathrepair.Close && (e.Put.Kind == pathrepair.Junk || token.Value == ">"):
		return unopened(m.source, token)
	case old.Kind == pathrepair.Open && e.Put.Kind == pathrepair.Junk && !old.IsMarked:
		return unclosed(m.source, token)
	case old.Kind == pathrepair.Forward && isAfterEntity && (e.Put.Kind.IsOperator() || e.Put.Kind == pathrepair.Junk):
		return fault(noLeftAttribute).WithHint(leftAttributeHint)
	case old.Kind == pathrepair.Backward && isAfterName && e.Put.Kind.IsOperator():
		return fault(noRightAttribute).WithHint(rightAttributeHint)
	}
	return habit.Advised(fault("%.40s cannot stand here", bare(at).Text()), at)
}
