package qtrans

import (
	"context"
	"sync"
	"weak"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
)

// A standIn takes the place of a parked model in some rows, so that whoever keeps them does not keep it.
// It knows the numbers and types of their instances. For anything else the model is read again. No caller sees one.
type standIn struct {
	*reopener
	known map[model.Index]knownInstance
}

type knownInstance struct {
	number uint64
	model.Type
}

// A reopener is shared by the stand-ins for one model.
type reopener struct {
	Parked
	// outline has the model's name and schema, and no instances.
	outline *model.Model

	mu   sync.Mutex
	last weak.Pointer[Model]
}

func newReopener(p Parked, open *Model) *reopener {
	outline := model.New(model.Contents{Name: open.Name(), Schema: p.schema, Numbering: model.NewNumbering(nil, nil)})
	return &reopener{Parked: p, outline: outline, last: weak.Make(open)}
}

func (r *reopener) standIn() *Model {
	return &Model{data: r.outline, standIn: &standIn{r, map[model.Index]knownInstance{}}}
}

// whole returns the model itself.
func (m *Model) whole(ctx context.Context) (*Model, error) {
	if m == nil || m.standIn == nil {
		return m, nil
	}
	r := m.standIn.reopener
	r.mu.Lock()
	defer r.mu.Unlock()
	if open := r.last.Value(); open != nil && !open.lease.IsClosed() {
		return open, nil
	}
	open, err := r.Open(ctx)
	r.last = weak.Make(open)
	return open, err
}

// shown is whole for a caller that can take no error: a file that has changed gives a closed model.
func (m *Model) shown() *Model {
	open, err := m.whole(context.Background())
	if err != nil {
		open = &Model{data: m.data, session: m.standIn.session, standIn: m.standIn, lease: &support.Lease{Release: func() error { return nil }}}
		_ = open.Close()
	}
	return open
}

// An identity is the same for a model's values, however often it is read.
type identity struct {
	model  *Model
	origin *origin
}

func (m *Model) identity() identity {
	if m.standIn != nil {
		return identity{origin: m.standIn.origin}
	}
	return identity{model: m}
}
