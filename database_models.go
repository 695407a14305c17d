package qtrans

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/db/store"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/exec/link"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/sema/domain"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/support/ident"
)

// ImportOptions adjust an import.
type ImportOptions struct {
	// Name is what the database calls the model. The default is the model's own, with / between folders.
	Name string
	// Progress, unless it is nil, is called now and then with the number of instances that are done.
	Progress func(done int)
}

func storedName(name string) string { return dbschema.Text(path.Clean(filepath.ToSlash(name))) }

// Import stores an open file and its schema, in place of any model of the same name. If it fails, nothing changes.
func (d *Database) Import(ctx context.Context, m *Model, options ImportOptions) error {
	if m.stored != nil {
		return diag.InFile(m.Name(), diag.WrongKind, "only a file can be imported, and this model is in a database")
	}
	kept, err := catalog.Keep(m.data.Schema)
	if err != nil {
		return err
	}
	return m.reading(func() error {
		data, err := m.withText(ctx)
		if err != nil {
			return err
		}
		shelved, err := d.store.Import(ctx, store.Import{Name: storedName(cmp.Or(options.Name, m.Name())),
			Model: data, Documents: m.originals(), Schema: kept,
			Verify: func() error { return m.text.Verify(m.Name()) }, Step: func(done int) {
				if m.text.Evict(); options.Progress != nil {
					options.Progress(done)
				}
			}})
		if err == nil && kept.Partial == nil {
			d.session.schemas.Shelve(shelved)
		}
		return err
	})
}

// Remove drops the model of just that name.
func (d *Database) Remove(ctx context.Context, name string) error {
	return d.store.Remove(ctx, storedName(name))
}

// A StoredModel describes a model in a database.
type StoredModel struct {
	Name      string `json:"name"`
	Schema    string `json:"schema"`
	Instances int    `json:"instances"`
	// Imported and ValidationDate are in the form of RFC 3339. The latter is empty if the model was never checked.
	Imported       string `json:"imported"`
	ValidationDate string `json:"validation_date"`
	// ValidationResult is 1 if the model broke its schema, 2 if it did not, and 3 if that is not known.
	ValidationResult int `json:"validation_result"`
	// ValidationLevel has 1 added if the structure was checked, and 2 if the rules were.
	ValidationLevel int `json:"validation_level"`
}

// List describes the models that Models would open.
func (d *Database) List(ctx context.Context, names ...string) ([]StoredModel, error) {
	snapshot, entries, err := d.entries(ctx, names)
	if err != nil {
		return nil, err
	}
	defer snapshot.Release()
	all := make([]StoredModel, len(entries))
	for i, e := range entries {
		all[i] = StoredModel{
			Name: e.Name, Schema: e.SchemaName, Instances: e.Instances(), Imported: e.Imported,
			ValidationDate: e.Validation.Date, ValidationResult: cmp.Or(e.Validation.Result, domain.Unknown), ValidationLevel: e.Validation.Level,
		}
	}
	return all, nil
}

func (d *Database) entries(ctx context.Context, names []string) (*store.Snapshot, []store.Entry, error) {
	snapshot, err := d.store.Snapshot(ctx)
	if err != nil {
		return nil, nil, err
	}
	entries := snapshot.Entries
	if len(names) > 0 {
		entries, err = d.named(slices.Clone(entries), names)
	}
	if err != nil {
		snapshot.Release()
		return nil, nil, err
	}
	return snapshot, entries, nil
}

func (d *Database) named(entries []store.Entry, names []string) ([]store.Entry, error) {
	var known []string
	for _, e := range entries {
		known = append(known, e.Name)
	}
	taken := map[string]bool{}
	for _, name := range names {
		name = storedName(name)
		found := []string{name}
		if !slices.Contains(known, name) {
			found = slices.DeleteFunc(slices.Clone(known), func(other string) bool { return !textfile.Covers(name, other) })
		}
		if len(found) == 0 {
			return nil, diag.InFile(d.store.Name, diag.UnknownName, fmt.Sprintf("the database has no model %q", name)).
				WithHint(ident.Suggest(name, known))
		}
		for _, other := range found {
			taken[other] = true
		}
	}
	return slices.DeleteFunc(entries, func(e store.Entry) bool { return !taken[e.Name] }), nil
}

// Models opens all the models, or those that have one of the names, lie in one as a folder, or match one as a pattern.
// They come in the order of their names, and stay as they are now until they are closed.
func (d *Database) Models(ctx context.Context, names ...string) (models Models, err error) {
	first, entries, err := d.entries(ctx, names)
	if err != nil {
		return nil, err
	}
	defer first.Release()
	const mostConnections = 8
	lanes := min(len(entries), runtime.GOMAXPROCS(0), mostConnections)
	models = make(Models, len(entries))
	for lane := 0; lane < lanes && err == nil; lane++ {
		err = d.openLane(ctx, first, entries, models, lane, lanes)
	}
	if err != nil {
		slices.DeleteFunc(models, func(m *Model) bool { return m == nil }).close()
		return nil, err
	}
	return models, nil
}

// openLane gives every so many models a connection of their own. One that has been replaced since the first snapshot stays on that.
func (d *Database) openLane(ctx context.Context, first *store.Snapshot, entries []store.Entry, models Models, lane, lanes int) error {
	own := first
	if lane > 0 {
		own = first.Fork(ctx)
		defer own.Release()
	}
	for i := lane; i < len(entries); i += lanes {
		entry, snapshot := entries[i], own.For(entries[i])
		dictionary, err := d.session.schemas.Restore(snapshot.SchemaOf(ctx, entry))
		if err != nil {
			return err
		}
		stored, err := snapshot.Open(ctx, entry, dictionary, len(entries))
		if err != nil {
			return err
		}
		link.WarnOfStubs(ctx, stored.Data)
		snapshot.Hold()
		models[i] = &Model{data: stored.Data, session: d.session, stored: stored, lease: d.lease(snapshot), validation: entry.Validation}
		models[i].closeWhenDropped()
	}
	return nil
}

// lease returns one on a snapshot that is held, which the database's Close closes too.
func (d *Database) lease(snapshot *store.Snapshot) *support.Lease {
	lease := &support.Lease{}
	lease.Release = func() error {
		snapshot.Release()
		d.mu.Lock()
		defer d.mu.Unlock()
		delete(d.open, lease)
		return nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.open[lease] = true
	return lease
}

func (d *Database) starts(ctx context.Context) ([]start, error) {
	models, err := d.Models(ctx)
	if err != nil {
		return nil, err
	}
	starts, err := models.starts(ctx)
	for i := range starts {
		starts[i].isOwned = true
	}
	return starts, err
}

// close is for stored models, whose closing cannot fail.
func (models Models) close() {
	for _, m := range models {
		_ = m.Close()
	}
}
