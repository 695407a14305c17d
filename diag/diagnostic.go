package diag

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Severity says whether a diagnostic stops the work.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	// Note says what was not looked at.
	Note Severity = "note"
)

// A Diagnostic is one error, warning or note. It holds no reference to its source, so
// it outlives a closed model.
type Diagnostic struct {
	File     string   `json:"file"`
	Line     int      `json:"line"`
	Column   int      `json:"column"`
	Severity Severity `json:"severity"`
	Code     Code     `json:"code"`
	Message  string   `json:"message"`
	// Hint says how to put the fault right, if that is known.
	Hint string `json:"hint,omitempty"`
	// EndLine and EndColumn are just after the text at fault. Like Line and Column, they are 0 for a file as a whole.
	EndLine   int `json:"end_line"`
	EndColumn int `json:"end_column"`

	excerpt excerpt
	// fixes are encoded, since a slice would make diagnostics incomparable.
	fixes string
}

// Errorf returns an error at a span.
func Errorf(at Span, code Code, format string, args ...any) Diagnostic {
	return locate(at, Error, code, fmt.Sprintf(format, args...))
}

// Warningf returns a warning at a span.
func Warningf(at Span, code Code, format string, args ...any) Diagnostic {
	return locate(at, Warning, code, fmt.Sprintf(format, args...))
}

// InFile returns an error about a file as a whole.
func InFile(file string, code Code, message string) Diagnostic {
	return Diagnostic{File: file, Severity: Error, Code: code, Message: message}
}

func locate(at Span, severity Severity, code Code, message string) Diagnostic {
	d := Diagnostic{Severity: severity, Code: code, Message: message}
	if at = at.written(); at.Source != nil {
		d.File = at.Source.name
		d.Line, d.Column = at.Position()
		d.EndLine, d.EndColumn = at.endPosition()
		d.excerpt = excerptAt(at)
	}
	return d
}

// End returns the line and the column just after the text that d is about. They are its start if that text is not known.
func (d Diagnostic) End() (line, column int) {
	if d.EndLine == 0 {
		return d.Line, d.Column
	}
	return d.EndLine, d.EndColumn
}

// Excerpt returns the line on which d starts, as Render shows it, or "".
func (d Diagnostic) Excerpt() string { return d.excerpt.before + d.excerpt.marked + d.excerpt.after }

// WithHint returns d with its hint set.
func (d Diagnostic) WithHint(hint string) Diagnostic {
	d.Hint = strings.Clone(hint)
	return d
}

// Error returns the diagnostic on one line.
func (d Diagnostic) Error() string {
	if d.Hint != "" {
		return d.headline() + " (" + d.Hint + ")"
	}
	return d.headline()
}

func (d Diagnostic) headline() string { return d.location() + d.kind() + ": " + d.Message }

func (d Diagnostic) kind() string { return string(d.Severity) + "[" + string(d.Code) + "]" }

func (d Diagnostic) location() string {
	switch {
	case d.Line > 0:
		return fmt.Sprintf("%s:%d:%d: ", d.File, d.Line, d.Column)
	case d.File != "":
		return d.File + ": "
	}
	return ""
}

// A List is several diagnostics in the order found.
type List []Diagnostic

// Add appends each diagnostic that the list does not hold yet.
func (l *List) Add(diagnostics ...Diagnostic) {
	for _, d := range diagnostics {
		if !slices.Contains(*l, d) {
			*l = append(*l, d)
		}
	}
}

// Err returns the list as an error, or nil if it holds only warnings.
func (l List) Err() error {
	if slices.ContainsFunc(l, func(d Diagnostic) bool { return d.Severity == Error }) {
		return l
	}
	return nil
}

// Error returns the diagnostics, one a line.
func (l List) Error() string {
	lines := make([]string, len(l))
	for i, d := range l {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// From returns the diagnostics that err carries. Any other error becomes one
// diagnostic with no position.
func From(err error) List {
	if err == nil {
		return nil
	}
	if list, ok := errors.AsType[List](err); ok {
		return list
	}
	if d, ok := errors.AsType[Diagnostic](err); ok {
		return List{d}
	}
	return List{{Severity: Error, Code: Failed, Message: err.Error()}}
}
