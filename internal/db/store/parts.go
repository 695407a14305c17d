package store

import (
	"encoding/binary"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/model"
)

// The kinds of row in qtrans_part. Each holds a Zstandard frame: of text, or of little-endian numbers.
const (
	textPart       int64 = iota // a p21.Block, by its key
	typesPart                   // 16 bits for each instance of a page
	offsetsPart                 // for each instance of a page, a varint of its offset less the one before
	marksPart                   // the 64-bit words of the numbering's marks
	largePart                   // the numbering's large numbers, 64 bits each
	documentPart                // the text of an XML document, by its index in the model's header
	unfinishedPart              // no frame: it marks, under noModel and by its id, a model whose import has committed only some of its rows
)

// With these options neither can fail to be made. The window is a few blocks, since the usual one would take over 10 MB.
var (
	encoder = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithZeroFrames(true),
			zstd.WithWindowSize(128<<10), zstd.WithLowerEncoderMem(true))
		return e
	})
	decoder = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil)
		return d
	})
)

// writeParts calls step after each few blocks of text.
func writeParts(out *batcher, m *model.Model, documents []*diag.Source, step func()) {
	var text, packed []byte
	part := func(kind int64, b p21.Block, data []byte) {
		packed = encoder().EncodeAll(data, packed[:0])
		out.add(kind, int64(b.Key), int64(b.Start), int64(b.Line), int64(b.Column), out.Keep(packed))
	}
	for block := range p21.Blocks(m) {
		text = append(text[:0], block.Text...)
		if part(textPart, block, text); block.Key%64 == 0 {
			step()
		}
	}
	for first := 0; first < m.Len(); first += model.PageSize {
		var types, offsets []byte
		previous := 0
		for i := model.Index(first); int(i) < min(first+model.PageSize, m.Len()); i++ {
			offset := p21.Offset(m, i)
			types = binary.LittleEndian.AppendUint16(types, uint16(m.TypeIndex(i)))
			offsets, previous = binary.AppendVarint(offsets, int64(offset-previous)), offset
		}
		part(typesPart, p21.Block{Key: first / model.PageSize}, types)
		part(offsetsPart, p21.Block{Key: first / model.PageSize}, offsets)
	}
	for index, document := range documents {
		part(documentPart, p21.Block{Key: index}, []byte(document.Text()))
	}
	marks, large := m.Parts()
	for kind, words := range [][]uint64{marks, large} {
		data, err := binary.Append(nil, binary.LittleEndian, words)
		textfile.Fail(err)
		part(marksPart+int64(kind), p21.Block{}, data)
	}
	out.flush()
}
