package qtrans

import (
	"context"
	"errors"
	"strings"

	"github.com/qtrans/qtrans/model"
)

// A Source is what a query's results start from: a *Model, Models, ParkedModels, a *Database, Instances,
// or the instances of an earlier *Result. A path may leave those instances, but
// never their model.
type Source interface {
	starts(context.Context) ([]start, error)
}

// A start is a model, or if only is not nil, some of its instances.
type start struct {
	Parked
	only []model.Index
	// isOwned is set if the model was opened for the run, which must close it.
	isOwned bool
}

// isStored is false for a file.
func (s start) isStored() bool { return s.model != nil && s.model.stored != nil }

func (m *Model) starts(context.Context) ([]start, error) { return []start{{Parked: m.Kept()}}, nil }

// Models is a source of several models. Rows come model by model, in this order.
type Models []*Model

func (models Models) starts(ctx context.Context) ([]start, error) { return models.parked().starts(ctx) }

func (models Models) parked() ParkedModels {
	parked := make(ParkedModels, len(models))
	for i, m := range models {
		parked[i] = m.Kept()
	}
	return parked
}

// Instances is a source of just these instances, which must be in models.
type Instances []Instance

// Param returns the value of a parameter that stands for these instances.
func (instances Instances) Param() string {
	var text strings.Builder
	for _, instance := range instances {
		if instance.value.Kind() == model.Instance {
			text.WriteString(instance.model.Name() + instance.String() + "\n")
		}
	}
	return text.String()
}

func (instances Instances) starts(context.Context) ([]start, error) {
	var starts []start
	places := map[identity]int{}
	for _, instance := range instances {
		if instance.value.Kind() != model.Instance {
			return nil, errors.New("qtrans: a query cannot start from " + instance.String() + ", which is not in its model")
		}
		at, isKnown := places[instance.model.identity()]
		if !isKnown {
			at, starts = len(starts), append(starts, start{Parked: instance.model.Kept()})
			places[instance.model.identity()] = at
		}
		starts[at].only = append(starts[at].only, instance.value.Index())
	}
	return starts, nil
}

func (r *Result) starts(ctx context.Context) ([]start, error) {
	instances, err := r.Instances()
	if err != nil {
		return nil, err
	}
	return instances.starts(ctx)
}

var errGroups = errors.New("instances are needed here, and these rows are groups")

// Instances returns the instance of each row.
func (r *Result) Instances() (Instances, error) {
	if r.IsGrouped() {
		return nil, errGroups
	}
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
