package compile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/guess"
)

// A directive covers the lines from first to last. With no codes it covers all but errors.
type directive struct {
	first, last int
	codes       []diag.Code
}

// Suppress drops the diagnostics that a comment turns off. "qtrans:ignore CODE, ..." is for its own line or,
// if it stands alone, for the next. "qtrans:ignore-file CODE, ..." is for all of them.
func Suppress(source *diag.Source, diagnostics diag.List) diag.List {
	text := source.Text()
	if !strings.Contains(text, "qtrans:ignore") {
		return diagnostics
	}
	var directives []directive
	comment := regexp.MustCompile(`(?:<!--|--|[(/]\*|%)[ \t]*qtrans:ignore(-file)?((?:[ \t,]+[a-z]+(?:-[a-z]+)*)*)`)
	for _, match := range comment.FindAllStringSubmatchIndex(text, -1) {
		at := source.Span(match[0], match[1])
		line, _ := at.Position()
		d := directive{first: line, last: line}
		switch before := strings.TrimRight(text[:match[0]], " \t"); {
		case match[2] >= 0:
			d.first, d.last = 0, len(text)
		case before == "" || strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "\r"):
			d.last++
		}
		for word := range strings.FieldsSeq(strings.ReplaceAll(text[match[4]:match[5]], ",", " ")) {
			if d.codes = append(d.codes, diag.Code(word)); !slices.Contains(CodeNames(), word) {
				diagnostics = append(diagnostics, guess.Name(diag.Warningf(at, diag.Ignored, "there is no code %q", word),
					word, CodeNames(), at))
			}
		}
		directives = append(directives, d)
	}
	return slices.DeleteFunc(diagnostics, func(found diag.Diagnostic) bool {
		return found.File == source.Name() && slices.ContainsFunc(directives, func(d directive) bool {
			return d.first <= found.Line && found.Line <= d.last &&
				(slices.Contains(d.codes, found.Code) || d.codes == nil && found.Severity != diag.Error)
		})
	})
}

// CodeNames returns the codes that can be turned off.
func CodeNames() (names []string) {
	for _, code := range diag.Codes() {
		names = append(names, string(code))
	}
	return names
}
