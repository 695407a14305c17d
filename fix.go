package qtrans

import (
	"context"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// A Rewrite is what Fix makes of one input.
type Rewrite struct {
	Name string
	// Before and After are its bytes, in its own encoding. They are nil if it cannot be read.
	Before, After []byte
	// Fixed counts the diagnostics that are put right.
	Fixed int
	// Err is nil unless there are fixes that cannot be applied, as in an archive.
	Err error
}

// Fix is Lint after it has applied each fix that is certain, and whose diagnostic is not suppressed or disabled.
// It returns a Rewrite for each input, in their order, and the diagnostics that are left. It writes no file.
// The error is only ever the context's.
func (s *Session) Fix(ctx context.Context, options LintOptions, inputs ...Input) ([]Rewrite, diag.List, error) {
	var (
		rewrites = make([]Rewrite, len(inputs))
		drafts   []*compile.Draft
		readable []int
		unread   diag.List
	)
	for i, in := range inputs {
		var source *diag.Source
		raw, err := s.admit(in).WithContext(ctx).raw()
		if rewrites[i].Name = in.name; err == nil {
			rewrites[i].Before, rewrites[i].After = []byte(raw), []byte(raw)
			source, err = textfile.Decode(in.name, raw)
		}
		if unread.Add(diag.From(err)...); err == nil {
			drafts, readable = append(drafts, &compile.Draft{Raw: raw, Source: source}), append(readable, i)
		}
	}
	left, err := compile.Fix(drafts, func() (diag.List, error) {
		texts := make([]Input, len(drafts))
		for i, draft := range drafts {
			texts[i] = inputs[readable[i]]
			texts[i].decoded = draft.Source
		}
		return s.Lint(ctx, options, texts...)
	})
	if err != nil {
		return nil, nil, err
	}
	for i, draft := range drafts {
		r := &rewrites[readable[i]]
		r.After, r.Fixed, r.Err = []byte(draft.Raw), draft.Fixed, draft.Err
	}
	unread = slices.DeleteFunc(unread, func(d diag.Diagnostic) bool { return slices.Contains(options.Disable, d.Code) })
	return rewrites, append(unread, left...), ctx.Err()
}

// raw returns the input's bytes as they are. A text that is decoded already gets a byte-order mark if it declares another encoding.
func (in Input) raw() (string, error) {
	switch {
	case in.decoded != nil:
		return textfile.AsUTF8(in.decoded.Text()), nil
	case in.open == nil:
		return in.access().ReadRaw(in.name)
	}
	return textfile.ReadRawFrom(in.context(), in.name, in.open())
}
