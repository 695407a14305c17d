package textfile

import (
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/qtrans/qtrans/diag"
)

// A Change replaces the bytes of a text from Start up to End.
type Change struct {
	Start, End int
	Text       string
}

func changed(text string, changes []Change) string {
	var out strings.Builder
	done := 0
	for _, c := range changes {
		out.WriteString(text[done:c.Start])
		out.WriteString(c.Text)
		done = c.End
	}
	return out.String() + text[done:]
}

// Rewrite makes changes to a decoded source in the bytes that it was decoded from. All other bytes stay as
// they are, even those that are no character. The changes must be in order, and not overlap.
// It returns the new bytes, and what they decode to.
func Rewrite(raw string, source *diag.Source, changes []Change) (string, *diag.Source, error) {
	want := changed(source.Text(), changes)
	if isArchive(raw) {
		return "", nil, diag.InFile(source.Name(), diag.Unsupported, "a file in an archive cannot be changed").WithHint("unpack it first")
	}
	wide, narrow := wideEncoding(raw), raw
	if wide != nil {
		narrow = convert(wide, raw)
	}
	text, marked := stripUnicodeMarks(raw)
	text = withoutPreamble(text)
	legacy, err := legacyEncoding(source.Name(), text, marked)
	if err != nil {
		return "", nil, err
	}
	changes = encoded(legacy, text, changes)
	// The marks and the preamble come before every change.
	for i := range changes {
		changes[i].Start += len(narrow) - len(text)
		changes[i].End += len(narrow) - len(text)
	}
	after := changed(raw, encoded(wide, raw, changes))
	if got, err := Decode(source.Name(), after); err == nil && got.Text() == want {
		return after, got, nil
	}
	return "", nil, diag.InFile(source.Name(), diag.Unsupported, "the file cannot be changed in its encoding").WithHint("save it as UTF-8")
}

// encoded turns changes to a text into changes to its bytes in an encoding, which is nil for UTF-8.
func encoded(in encoding.Encoding, raw string, changes []Change) []Change {
	if changes = slices.Clone(changes); in == nil {
		return changes
	}
	decoder, rest, done := in.NewDecoder(), []byte(raw), 0
	// A decoder stops where its output is full.
	advance := func(to int) int {
		written, read, _ := decoder.Transform(make([]byte, max(to-done, 0)), rest, true)
		rest, done = rest[read:], done+written
		return len(raw) - len(rest)
	}
	for i, c := range changes {
		text, _ := in.NewEncoder().String(c.Text)
		changes[i] = Change{advance(c.Start), advance(c.End), text}
	}
	return changes
}
