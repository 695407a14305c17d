package refpath

import (
	"html"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/habit"
	"github.com/qtrans/qtrans/ir"
)

// fixing is what a binder keeps for its fixes. What follows alternatives is bound once for each,
// and a fix that suits one of them may not suit another.
type fixing struct {
	fixed map[diag.Diagnostic]diag.Span
	// reliedOn are the parts that some way through the path needs as they are written.
	reliedOn []diag.Span
}

func (f *fixing) reliesOn(part diag.Span) { f.reliedOn = append(f.reliedOn, part) }

func (b *binder) warnWithFix(part diag.Span, fix diag.Fix, warning diag.Diagnostic) {
	if warning = warning.WithFixes(fix); b.fixed == nil {
		b.fixed = map[diag.Diagnostic]diag.Span{}
	}
	b.fixed[warning] = part
	b.faults.Add(warning)
}

func (b *binder) withdrawFixes() {
	for i, fault := range b.faults {
		if part, isFixed := b.fixed[fault]; isFixed && slices.Contains(b.reliedOn, part) {
			b.faults[i] = fault.WithFixes()
		}
	}
}

// noteMarkup tells each arrow of a table whether it stands outside CDATA.
func (p pathText) noteMarkup(parts sequence) {
	for i := 0; p.inMarkup && i < len(parts); i++ {
		switch n := parts[i].(type) {
		case *operator:
			if n.text == "=>" {
				before := p.Source.Span(p.Start, n.Span.Start).Text()
				n.inMarkup = strings.LastIndex(before, sectionStart) <= strings.LastIndex(before, sectionEnd)
			}
		case *group:
			for _, branch := range n.branches {
				p.noteMarkup(branch)
			}
		}
	}
}

// bare returns a token without the markup after it, which its span takes in.
func bare(token diag.Span) diag.Span {
	text := token.Text()
	text, _, _ = strings.Cut(text, sectionEnd)
	if at := strings.LastIndexByte(text, '<'); at > 0 {
		text = text[:1+strings.IndexByte(text[1:], '<')]
	}
	return token.Source.Span(token.Start, token.Start+len(text))
}

// reversal turns => into <=, or the other way round. An arrow that is escaped stays so.
func (op *operator) reversal() diag.Fix {
	at, reversed := bare(op.Span), map[string]string{"=>": "<=", "<=": "=>"}[op.text]
	fix, written := diag.Fix{Title: "Change " + op.text + " to " + reversed, Certain: true}, html.UnescapeString(at.Text())
	if op.inMarkup || written != at.Text() {
		reversed = html.EscapeString(reversed)
	}
	for _, known := range operators {
		if known.text == op.text && written != "" && known.pattern().FindString(written) == written {
			fix.Edits = []diag.Edit{at.Replace(reversed)}
		}
	}
	return fix
}

// endOf returns a name as far as text can be put after it. That is nowhere for a part of a cross-reference.
func endOf(name ir.Name) diag.Span {
	switch at := bare(name.Span); {
	case at.Text() == name.Text:
		return at
	case name.Span.Text() == "":
		return diag.Span{}
	}
	return name.Span
}

func (name indexed) anyMember() diag.Fix {
	if name.isListed {
		return diag.Fix{}
	}
	return diag.Fix{Title: "Add [i]", Certain: true, Edits: []diag.Edit{endOf(name.Name).After("[i]")}}
}

// arrowTo puts -> before a term, if only blanks stand between the attribute and that.
func (h *pendingAttribute) arrowTo(t *term, isCertain bool) diag.Fix {
	last := h.Span.To(h.Members.Span)
	if last.Source != t.Span.Source || last.End > t.Span.Start || t.Span.Text() == "" ||
		!inTable(last.Source.Span(last.End, t.Span.Start)).isBlank() {
		return diag.Fix{}
	}
	return diag.Fix{Title: "Add ->", Certain: isCertain, Edits: []diag.Edit{t.Span.Before("-> ")}}
}

func (l *literal) quoting() diag.Fix {
	at := bare(l.Span)
	if at.Text() != l.text {
		return diag.Fix{}
	}
	return diag.Fix{Title: "Put it in quotes", Certain: true, Edits: []diag.Edit{at.Replace("'" + l.text + "'")}}
}

func finalSemicolon(at diag.Span) diag.Diagnostic {
	warning := diag.Warningf(at, diag.Nonstandard, "a path does not end in a semicolon").WithHint("leave it out")
	if at = bare(at); at.Text() != ";" {
		return warning
	}
	return warning.WithFixes(diag.Fix{Title: "Leave out the semicolon", Certain: true, Edits: []diag.Edit{at.Replace("")}})
}

func noOperator(form habit.Form, at diag.Span) diag.Diagnostic {
	fault := diag.Errorf(at, diag.Syntax, "%s is not an operator", form.Foreign)
	if escaped := html.EscapeString(form.Foreign); strings.HasPrefix(at.Text(), escaped) && escaped != form.Foreign && form.Own != "" {
		form = habit.Form{Foreign: escaped, Own: html.EscapeString(form.Own), Hint: "write " + form.Own}
	}
	return form.Advised(fault, at)
}

// asAlternatives puts each of two names that stand side by side in parentheses.
func asAlternatives(left *ir.Type, right *term) diag.Fix {
	a, b := left.Span, right.Span
	if a.Source != b.Source || a.End > b.Start || right.attributes != nil || !strings.EqualFold(a.Text(), left.Entities[0].Text) ||
		b.Text() != right.head.Text || !inTable(a.Source.Span(a.End, b.Start)).isBlank() {
		return diag.Fix{}
	}
	return diag.Fix{Title: "Make them alternatives", Edits: []diag.Edit{a.Before("("), a.After(")"), b.Before("("), b.After(")")}}
}
