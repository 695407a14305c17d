package p21

import (
	"cmp"
	"context"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// A Piece is one file of a joined model.
type Piece struct {
	Model *model.Model
	// Offset is added to its numbers. None may then reach Limit, which stands for any larger one that is only referred to.
	Offset, Limit uint64
	// Replaced gives, for some of its own numbers, the joined model's instance that stands in their place.
	Replaced map[uint64]uint64
}

// A place is where an instance of a joined model stood in its own file.
type place struct{ piece, line, column int32 }

// Join copies files into one text, with the header and schema of the first, and reads that. The pieces' offsets must rise.
// The remarks are added to the header's description.
func Join(ctx context.Context, pieces []Piece, remarks []string) (*model.Model, *diag.Source, error) {
	var data, text strings.Builder
	var places []place
	outside := map[externalName]string{}
	for at, p := range pieces {
		s := p.Model.Store.(*store)
		how := copying{offset: p.Offset, write: func(piece string) { data.WriteString(piece) }, refer: p.renumbering(outside)}
		err := textfile.Guard(p.Model.Name, func() error {
			for i := range model.Index(p.Model.Len()) {
				if _, isReplaced := p.Replaced[p.Model.Number(i)]; isReplaced {
					continue
				}
				if err := cmp.Or(ctx.Err(), s.copyInstance(i, how)); err != nil {
					return err
				}
				data.WriteByte('\n')
				line, column := s.Span(i).Position()
				places = append(places, place{int32(at), int32(line), int32(column)})
			}
			return nil
		})
		if err != nil {
			return nil, nil, err
		}
	}
	first := pieces[0].Model
	if err := textfile.Guard(first.Name, func() error {
		return first.Store.(*store).writeOpening(func(piece string) { text.WriteString(piece) }, outside, remarks)
	}); err != nil {
		return nil, nil, err
	}
	source := diag.NewSource(first.Name+" (linked)", text.String()+data.String()+"ENDSEC;\n"+closingWord+";\n")
	m, err := ReadContext(ctx, source, nil, first.Schema)
	if err != nil {
		return nil, nil, err
	}
	s := m.Store.(*store)
	m.Name, s.places = first.Name, places
	for _, p := range pieces {
		s.pieces = append(s.pieces, p.Model.Name)
	}
	return m, source, nil
}

// renumbering also notes the references that still lead to other files.
func (p Piece) renumbering(outside map[externalName]string) func(externalName, model.Value) externalName {
	s := p.Model.Store.(*store)
	return func(name externalName, target model.Value) externalName {
		if number, isReplaced := p.Replaced[name.number]; isReplaced && name.sign == '#' {
			return externalName{'#', number}
		}
		joined := externalName{name.sign, p.Offset + min(name.number, p.Limit-p.Offset)}
		if uri := s.uri(name); uri != "" && target.Kind() != model.Instance {
			outside[joined] = uri
		}
		return joined
	}
}

// placed moves the span of a joined model's instance to its own file.
func (s *store) placed(i model.Index, at diag.Span) diag.Span {
	p, rest := s.places[i], at.Source.Text()[at.Start:]
	line, _, _ := strings.Cut(rest, "\n")
	return diag.NewFragment(s.pieces[p.piece], line, int(p.line), int(p.column)).Span(0, at.End-at.Start)
}

// IsExcerpt reports whether each instance of a model is that of the same number in another, but for values that it leaves unset.
func IsExcerpt(part, whole *model.Model) (bool, error) {
	for i := range model.Index(part.Len()) {
		j, found := whole.Find(part.Number(i))
		if !found || part.TypeOf(i).Name != whole.TypeOf(j).Name {
			return false, nil
		}
		var unset []*schema.Attribute
		err := Values(part, i, func(a *schema.Attribute, v model.Value) {
			if v.Kind() == model.Unset {
				unset = append(unset, a)
			}
		})
		var own, other strings.Builder
		err = cmp.Or(err,
			part.Store.(*store).copyInstance(i, copying{excluded: unset, write: func(piece string) { own.WriteString(piece) }}),
			whole.Store.(*store).copyInstance(j, copying{excluded: unset, write: func(piece string) { other.WriteString(piece) }}))
		if err != nil || own.String() != other.String() {
			return false, err
		}
	}
	return true, nil
}
