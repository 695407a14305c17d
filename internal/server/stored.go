package server

import (
	"context"
	"net/http"
	"slices"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// storedModels is a database as a source. It keeps nothing, so any number of servers can share the database.
type storedModels struct {
	session  *qtrans.Session
	database *qtrans.Database
	// served are the only names, folders and patterns that can be seen, unless there are none.
	served []string
}

func (d storedModels) serves(name string) bool {
	return len(d.served) == 0 || slices.ContainsFunc(d.served, func(pattern string) bool {
		return cleanName(pattern) == name || textfile.Covers(cleanName(pattern), name)
	})
}

func (d storedModels) list(ctx context.Context, names []string) (listed []Listed, _ error) {
	if len(d.served) == 0 {
		stored, err := d.database.List(ctx, names...)
		for _, m := range stored {
			listed = append(listed, Listed{StoredModel: m})
		}
		return listed, notFound(err)
	}
	all, err := storedModels{database: d.database}.list(ctx, nil)
	if err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(all, func(m Listed) bool { return !d.serves(m.Name) })
	return chosen(all, names, func(m Listed) string { return m.Name }, nil)
}

func (d storedModels) open(ctx context.Context, names []string, link bool) (o opened, err error) {
	if len(d.served) > 0 {
		listed, err := d.list(ctx, names)
		if err != nil || len(listed) == 0 {
			return opened{release: func() {}}, err
		}
		names = nil
		for _, m := range listed {
			names = append(names, m.Name)
		}
	}
	models, err := d.database.Models(ctx, names...)
	if err != nil {
		return o, notFound(err)
	}
	o.Models, o.release = request.Stored(models), func() {
		for _, m := range models {
			_ = m.Close()
		}
	}
	if link {
		if o.Models, err = o.Joined(ctx); err != nil {
			o.release()
		}
	}
	return o, err
}

func (d storedModels) put(ctx context.Context, name, content, encoding string) (_ diag.List, isNew bool, _ error) {
	if !d.serves(name) {
		return nil, false, refusal(http.StatusForbidden, "the server is for other models of the database than this one", "")
	}
	m, err := d.session.Open(qtrans.Text(name, content).WithEncoding(encoding).WithContext(ctx))
	if err != nil {
		return nil, false, err
	}
	defer func() { _ = m.Close() }()
	isNew = d.find(ctx, name) != nil
	err = d.database.Import(ctx, m, qtrans.ImportOptions{})
	return m.Warnings(), isNew, err
}

func (d storedModels) find(ctx context.Context, name string) error {
	listed, err := d.list(ctx, []string{name})
	if err == nil && (len(listed) != 1 || listed[0].Name != name) {
		return noModel(name, nil)
	}
	return err
}

func (d storedModels) remove(ctx context.Context, name string) error {
	if err := d.find(ctx, name); err != nil {
		return err
	}
	return notFound(d.database.Remove(ctx, name))
}
