package qtrans

import (
	"io"

	"github.com/qtrans/qtrans/model/p21"
)

// WritePart21 writes the text of the whole model, as it was read, but unpacked.
func (m *Model) WritePart21(w io.Writer) error {
	return m.guarded(func() error {
		for block := range p21.Blocks(m.data) {
			if _, err := io.WriteString(w, block.Text); err != nil {
				return err
			}
		}
		return nil
	})
}
