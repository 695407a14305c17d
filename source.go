package qtrans

import (
	"errors"
	"slices"

	"github.com/qtrans/qtrans/model"
)

// A Source is what a query's results start from: a *Model, Models, Instances,
// or the instances of an earlier *Result. A path may leave those instances, but
// never their model.
type Source interface {
	starts() ([]start, error)
}

// A start is a model, or if only is not nil, some of its instances.
type start struct {
	model *Model
	only  []model.Index
}

func (m *Model) starts() ([]start, error) { return []start{{model: m}}, nil }

// Models is a source of several models. Rows come model by model, in this order.
type Models []*Model

func (models Models) starts() ([]start, error) {
	starts := make([]start, len(models))
	for i, m := range models {
		starts[i] = start{model: m}
	}
	return starts, nil
}

// Instances is a source of just these instances, which must be in files.
type Instances []Instance

func (instances Instances) starts() ([]start, error) {
	var starts []start
	for _, instance := range instances {
		if instance.value.Kind() != model.Instance {
			return nil, errors.New("qtrans: a query cannot start from " + instance.String() + ", which is not in its model")
		}
		at := slices.IndexFunc(starts, func(s start) bool { return s.model == instance.model })
		if at < 0 {
			at, starts = len(starts), append(starts, start{model: instance.model})
		}
		starts[at].only = append(starts[at].only, instance.value.Index())
	}
	return starts, nil
}

func (r *Result) starts() ([]start, error) {
	instances, err := r.instances()
	if err != nil {
		return nil, err
	}
	return instances.starts()
}

func (r *Result) instances() (Instances, error) {
	instances := Instances{}
	for row, err := range r.Rows() {
		if err != nil {
			return nil, err
		}
		instance, ok := row.subject.Instance()
		if !ok {
			return nil, errors.New("qtrans: a query cannot start from the value " + row.subject.String())
		}
		instances = append(instances, instance)
	}
	return instances, nil
}
