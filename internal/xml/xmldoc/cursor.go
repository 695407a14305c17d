package xmldoc

import (
	"strings"

	"github.com/qtrans/qtrans/diag"
)

// A Cursor reads parts of a document again, at offsets that a Scan of it has given. The zero value is ready for use.
type Cursor struct{ tokens tokenizer }

// Tag returns the tag that starts at an offset. Its Attr lasts until the cursor's next use.
func (c *Cursor) Tag(source *diag.Source, offset int) Tag {
	c.tokens.seek(source.Text(), offset)
	_ = c.tokens.next()
	tag := c.tokens.tag(source.Span(offset, c.tokens.offset))
	tag.index()
	return tag
}

// AppendText adds the character data from an offset up to the next tag.
func (c *Cursor) AppendText(out []byte, source *diag.Source, offset int) []byte {
	for c.tokens.seek(source.Text(), offset); !startsTag(source.Text()[c.tokens.offset:]) && c.tokens.next() == nil; {
		if c.tokens.kind == characters {
			out = append(out, c.tokens.data...)
		}
	}
	return out
}

func startsTag(text string) bool {
	return len(text) > 1 && text[0] == '<' && text[1] != '!' && text[1] != '?'
}

// IsEmpty reports whether the tag is the whole element, as <e/> is.
func (t *Tag) IsEmpty() bool { return strings.HasSuffix(t.Text(), "/>") }
