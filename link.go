package qtrans

import (
	"context"
	"slices"

	"github.com/qtrans/qtrans/internal/exec/link"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/model"
)

// LinkPart21 joins Part 21 models, from files or a database, where one refers to another by an external reference of the
// CAx-IF or a REFERENCE section. Each such group becomes one new model in memory, named after its top file. All other
// models are returned as they are. It opens no file but those of the models.
func (models Models) LinkPart21(ctx context.Context) (Models, error) {
	linked, err := models.parked().LinkPart21(ctx)
	return linked.kept(), err
}

// LinkPart21 is that of Models.
func (models ParkedModels) LinkPart21(ctx context.Context) (linked ParkedModels, _ error) {
	names, wanted := make([]string, len(models)), make([][][]string, len(models))
	for i, p := range models {
		m, err := p.Open(ctx)
		if err == nil {
			names[i] = m.Name()
			err = m.reading(func() (err error) {
				wanted[i], err = link.Wanted(ctx, m.data)
				return err
			})
		}
		if err != nil {
			return nil, err
		}
	}
	for _, group := range link.Groups(names, wanted) {
		p := models[group[0]]
		if len(group) > 1 {
			var err error
			if p, err = models.joinedPart21(ctx, group); err != nil {
				return nil, err
			}
		}
		linked = append(linked, p)
	}
	return linked, nil
}

func (models ParkedModels) joinedPart21(ctx context.Context, group []int) (joined Parked, _ error) {
	open, data := make(Models, len(group)), make([]*model.Model, len(group))
	for i, at := range group {
		m, err := models[at].Open(ctx)
		if err != nil {
			return joined, err
		}
		open[i], data[i] = m, m.data
	}
	err := open.reading(func() error {
		whole, text, err := link.Join(ctx, data)
		if at := slices.Index(data, whole); at >= 0 {
			joined = models[group[at]]
		} else if err == nil {
			m := open[0].session.fileModel(&textfile.Mapped{Source: text})
			m.data = whole
			joined = m.Kept()
		}
		return err
	})
	return joined, err
}

// reading is that of each of the models at once.
func (models Models) reading(read func() error) error {
	if len(models) == 0 {
		return read()
	}
	return models[0].reading(func() error { return models[1:].reading(read) })
}
