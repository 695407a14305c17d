package refpath

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/ir"
)

// A narrow column breaks names and strings, and a copy keeps those breaks.

var (
	// brokenName is a break that no two names could have between them.
	brokenName = support.LazyRegexp(`^(?:` + dash + `[ \t]*\n\s*([A-Za-z_]\w*)|[ \t]*\n\s*(_\w+))`)
	// wrappedString is the rest of one that ends on a later line. It holds no sign of a path, as it would if a quote were lost.
	wrappedString = support.LazyRegexp(`^(?:[^\n{}[\]<>=` + singleQuotes + doubleQuotes + `]*[^\s{}[\]<>=` + singleQuotes + doubleQuotes +
		`][ \t]*\n\s*){1,3}[^\n{}[\]<>=` + singleQuotes + doubleQuotes + `]*[` + singleQuotes + doubleQuotes + `](?:\PL|$)`)
	breakInString = support.LazyRegexp(`[-_]?[ \t]*\n\s*`)
)

// wholeName returns a name with its parts on the following lines, and the length of them all.
func (s *scanner) wholeName(name string) (_ string, length int) {
	var whole strings.Builder
	for part := name; ; {
		whole.WriteString(part)
		length = max(length, len(name))
		rest := s.rest()[length:]
		// Few names are followed by a dash or, after blanks, an underscore.
		if next := strings.TrimLeft(rest, " \t\n"); next == "" || next[0] != '_' && rest[0] != '-' && rest[0] < utf8.RuneSelf {
			return whole.String(), length
		}
		match := brokenName().FindStringSubmatch(rest)
		if match == nil {
			return whole.String(), length
		}
		part, length = match[1]+match[2], length+len(match[0])
	}
}

// unbroken puts a blank for each break in a string, but after a hyphen or an underscore.
func unbroken(text string) string {
	if !strings.Contains(text, "\n") {
		return text
	}
	return breakInString().ReplaceAllStringFunc(text, func(gap string) string {
		if gap[0] == '-' || gap[0] == '_' {
			return gap[:1]
		}
		return " "
	})
}

// mayContinue reports whether a term starts a line, and so could be the rest of the name that ends the term before it.
func mayContinue(first, second *term) bool {
	last := first.head
	if n := len(first.attributes); n > 0 {
		last = first.attributes[n-1]
	}
	if first.exact || second.exact || first.template.Text+second.template.Text != "" || last.members.Span.Source != nil ||
		last.args != nil || last.then != nil {
		return false
	}
	return strings.ContainsAny(last.Span.Source.Span(last.Span.End, second.Span.Start).Text(), "\n\r\v<")
}

// unwrapped joins a name to the one that starts the next line, if the schema lacks one of them and has both together.
func (b *binder) unwrapped(parts sequence) sequence {
	if len(parts) < 2 {
		return parts
	}
	first, _ := parts[0].(*term)
	second, _ := parts[1].(*term)
	if first == nil || second == nil || !second.mayContinue {
		return parts
	}
	whole := *second
	whole.At, whole.head, whole.extended = first.At, first.head, first.extended
	whole.extension, whole.attributes = first.extension || second.extension, slices.Concat(first.attributes, second.attributes)
	last, isKnown := &whole.head, b.isKnown
	if n := len(first.attributes); n > 0 {
		owner := b.schema.Entity(first.head.Text)
		last, isKnown = &whole.attributes[n-1], func(name ir.Name) bool {
			if owner == nil {
				return false
			}
			_, err := owner.Attribute(name)
			return err == nil
		}
	}
	joined := ir.Name{Text: last.Text + second.head.Text, Span: last.Span.To(second.head.Span)}
	if b.isKnown(second.head.Name) && isKnown(last.Name) || !isKnown(joined) {
		return parts
	}
	last.Name, last.members = joined, second.head.members
	b.extensions[joined.Key()] = whole.extension
	return b.unwrapped(append(sequence{&whole}, parts[2:]...))
}

func (b *binder) isKnown(name ir.Name) bool {
	return b.schema.Root.Lookup(name.Text) != nil || b.view(&term{head: indexed{Name: name}}) != nil
}
