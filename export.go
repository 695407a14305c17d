package qtrans

import (
	"context"
	"io"

	"github.com/qtrans/qtrans/backend/prologout"
	"github.com/qtrans/qtrans/internal/p21"
)

// WritePart21 writes the text of the whole model, as it was read, but unpacked. For XML it is the Part 21 that the elements became.
func (m *Model) WritePart21(w io.Writer) error {
	w = m.verified(w)
	return m.guarded(func() error {
		data, err := m.withText(context.Background())
		if err != nil {
			return err
		}
		for block := range p21.Blocks(data) {
			if _, err := io.WriteString(w, block.Text); err != nil {
				return err
			}
		}
		return nil
	})
}

// WriteProlog writes the model as the facts instance_entity/2 and instance_attribute_value/3.
func (m *Model) WriteProlog(ctx context.Context, w io.Writer) error {
	return m.guarded(func() error { return prologout.WriteFacts(ctx, m.verified(w), m.data.ForRun(ctx)) })
}

// verified passes on nothing that was read after the model's file changed. It has no WriteString, so the text is copied first.
func (m *Model) verified(w io.Writer) io.Writer { return verifiedWriter{w, m} }

type verifiedWriter struct {
	to    io.Writer
	model *Model
}

func (w verifiedWriter) Write(text []byte) (int, error) {
	if err := w.model.text.Verify(w.model.Name()); err != nil {
		return 0, err
	}
	return w.to.Write(text)
}
