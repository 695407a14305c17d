package xmldata

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/xml/xmlschema"
	"github.com/qtrans/qtrans/model"
)

// A part21 is the text that documents become: its opening, a line for each element, and the closing.
type part21 struct {
	*index
	name, opening string
}

const (
	openingFormat = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((%s),'2;1');\nFILE_NAME('','',(''),(''),'qtrans','','');\n" +
		"FILE_SCHEMA((%s));\nENDSEC;\nDATA;\n"
	closing = "ENDSEC;\nEND-ISO-10303-21;\n"
)

var openingLines = strings.Count(openingFormat, "\n")

func newPart21(x *index, modelName string) *part21 {
	quoted := func(text string) string { return string(p21.AppendString(nil, text)) }
	var described []string
	for _, doc := range x.documents {
		described = append(described, quoted(fmt.Sprintf("#%d %s", doc.root, doc.source.Name())))
	}
	opening := fmt.Sprintf(openingFormat, strings.Join(described, ","), quoted(strings.ToUpper(x.dictionary.Name)))
	return &part21{x, modelName + " as Part 21", opening}
}

func (p *part21) newRecorder() *recorder {
	return &recorder{index: p.index, composed: map[*xmlschema.Field][]model.Value{}}
}

// whole returns the model of the text, which it makes at once.
func (p *part21) whole(ctx context.Context) (*model.Model, error) {
	// The text is joined from pieces, since one that grew would be copied again and again.
	const pieceSize = 1 << 20
	w, pieces := p.newRecorder(), []string{p.opening}
	for number := uint64(1); number <= p.count; number++ {
		if w.out = w.appendRecord(w.out, number); len(w.out) >= pieceSize || number == p.count {
			if pieces, w.out = append(pieces, string(w.out)), w.out[:0]; ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
	}
	return p21.ReadContext(ctx, diag.NewSource(p.name, strings.Join(append(pieces, closing), "")), nil, p.dictionary)
}

// onDemand returns the same model as whole does, without the text.
func (p *part21) onDemand(ctx context.Context) (*model.Model, error) {
	empty, err := p21.ReadContext(ctx, diag.NewSource(p.name, p.opening+closing), nil, p.dictionary)
	if err != nil {
		return nil, err
	}
	outline := p21.OutlineOf(empty)
	types, fits := p.types(&outline)
	if !fits || p.count > min(math.MaxInt32, math.MaxInt/p21.BlockSpan)/2 {
		// Either the text is beyond a model's limits, and its reader says which, or an int is too small for an archive's offsets.
		return p.whole(ctx)
	}
	marks := slices.Repeat([]uint64{math.MaxUint64}, int(p.count/64)+1)
	marks[len(marks)-1] >>= 63 - p.count%64
	marks[0] &^= 1
	m := p21.Restore(p.name, outline, model.NewNumbering(marks, nil), newArchive(p, types), p.dictionary)
	m.Finder, m.TypePage, m.TypePages = nil, nil, types
	return m, nil
}

// types adds the spellings to an outline, in the order of their first instances, and returns that of each instance.
func (p *part21) types(outline *p21.Outline) (pages []*[model.PageSize]uint16, fits bool) {
	ofKind, ofLayout := slices.Repeat([]int{-1}, len(p.kinds)), map[*layout]int{}
	for i := range p.count {
		k := p.node(i + 1).kind
		if ofKind[k] < 0 {
			l := p.kinds[k].instance
			if _, isKnown := ofLayout[l]; !isKnown {
				ofLayout[l] = len(outline.Spellings)
				outline.Spellings, outline.Counts = append(outline.Spellings, l.spelling()), append(outline.Counts, 0)
			}
			ofKind[k] = ofLayout[l]
		}
		if i%model.PageSize == 0 {
			pages = append(pages, new([model.PageSize]uint16))
		}
		pages[i/model.PageSize][i%model.PageSize] = uint16(ofKind[k])
		outline.Counts[ofKind[k]]++
	}
	return pages, len(outline.Spellings) <= math.MaxUint16
}
