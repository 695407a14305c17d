package server

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/fileset"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
)

// A workspace is a session with one setting loaded, and the models as they are read under it. Its session reads no file.
type workspace struct {
	session *qtrans.Session
	// database is nil on files.
	database *qtrans.Database
	models   source
}

// A source is the files or the database.
type source interface {
	// open and list take names, folders and patterns, or none for all.
	open(ctx context.Context, names []string, link bool) (opened, error)
	list(ctx context.Context, names []string) ([]Listed, error)
	put(ctx context.Context, name, content, encoding string) (warnings diag.List, isNew bool, _ error)
	remove(ctx context.Context, name string) error
}

// An opened is some models, which stay as they are until they are released.
type opened struct {
	request.Models
	// versions differ once any of the models does. A database has none.
	versions []uint64
	// faults are about files that are left out.
	faults  diag.List
	release func()
}

func (o opened) needsModel() error {
	if len(o.ParkedModels) == 0 && o.faults.Err() == nil {
		return refusal(http.StatusNotFound, "the server has no model to run the query on", "start it with one, or upload one")
	}
	return nil
}

// mostWorkspaces are kept beside the server's own. They are only a cache: any can be made again from its request.
const mostWorkspaces = 8

type workspaces struct {
	options *Options
	uploads *uploads

	mu sync.Mutex
	// own is the workspace of a request that names nothing to load. recent has the latest last.
	own    *slot
	recent []*slot
}

// A slot is made once, for all the requests that want it meanwhile.
type slot struct {
	key [sha256.Size]byte
	get func() (*workspace, error)
}

func newWorkspaces(options *Options) *workspaces {
	return &workspaces{options: options, uploads: &uploads{room: options.Limits.Upload}}
}

func (ws *workspaces) warmUp(ctx context.Context) (warnings diag.List, _ error) {
	w, err := ws.plain(ctx)
	if err != nil {
		return nil, err
	}
	if w.database == nil && !ws.options.Writable {
		// Later, a folder may be empty for a while.
		if _, err := fileset.Models.Expand(ws.options.Models); err != nil {
			return nil, err
		}
	}
	models, err := w.models.open(ctx, nil, ws.options.Reading.Link)
	if err != nil {
		return w.session.Warnings(), err
	}
	defer models.release()
	warnings = slices.Concat(w.session.Warnings(), models.faults)
	for _, m := range models.ParkedModels {
		warnings.Add(m.Warnings()...)
	}
	return warnings, nil
}

func (ws *workspaces) plain(ctx context.Context) (*workspace, error) {
	return ws.get(ctx, request.Setting{}, request.Carried{}, "")
}

// get gives none that is behind the database, which other programs may change.
func (ws *workspaces) get(ctx context.Context, setting request.Setting, files request.Carried, encoding string) (*workspace, error) {
	if _, err := textfile.Encoding(encoding); encoding != "" && err != nil {
		return nil, statusError{http.StatusBadRequest, err}
	}
	for isFirst := true; ; isFirst = false {
		s := ws.slotFor(setting, files, encoding)
		w, err := support.Abandonable(ctx, s.get)
		if err != nil && ctx.Err() == nil {
			ws.drop(s)
		}
		if err != nil || w.database == nil || !isFirst {
			return w, err
		}
		if isCurrent, err := w.database.IsCurrent(ctx); isCurrent || err != nil {
			return w, err
		}
		ws.drop(s)
	}
}

func (ws *workspaces) slotFor(setting request.Setting, files request.Carried, encoding string) *slot {
	s := &slot{get: sync.OnceValues(func() (*workspace, error) { return ws.build(setting, files.Bundle(), encoding) })}
	isOwn := len(setting.Paths()) == 0 && encoding == ""
	if !isOwn {
		digest := sha256.New()
		encoder := json.NewEncoder(digest)
		_, _, _ = encoder.Encode(setting), encoder.Encode(files), encoder.Encode(encoding)
		digest.Sum(s.key[:0])
	}
	ws.mu.Lock()
	defer ws.mu.Unlock()
	if isOwn {
		ws.own = cmp.Or(ws.own, s)
		return ws.own
	}
	if at := slices.IndexFunc(ws.recent, func(other *slot) bool { return other.key == s.key }); at >= 0 {
		s = ws.recent[at]
		ws.recent = slices.Delete(ws.recent, at, at+1)
	}
	ws.recent = append(slices.Delete(ws.recent, 0, max(len(ws.recent)+1-mostWorkspaces, 0)), s)
	return s
}

func (ws *workspaces) drop(s *slot) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	if ws.recent = slices.DeleteFunc(ws.recent, func(other *slot) bool { return other == s }); ws.own == s {
		ws.own = nil
	}
}

// build loads in the order that the command does: the database's libraries, the server's flags, and then the request's.
// It outlasts the request that began it, since others may be waiting.
func (ws *workspaces) build(setting request.Setting, bundle textfile.Bundle, encoding string) (_ *workspace, err error) {
	o, ctx := ws.options, context.Background()
	if len(setting.Paths()) > 0 {
		var end context.CancelFunc
		ctx, end = context.WithTimeoutCause(ctx, time.Duration(o.Limits.Timeout), timedOut(time.Duration(o.Limits.Timeout)))
		defer end()
	}
	w := &workspace{session: qtrans.NewSession()}
	if o.Database != nil {
		if w.database, err = o.Database.WithSession(ctx, w.session); err != nil {
			return nil, err
		}
	}
	own := o.Setting
	if len(setting.Schema) > 0 {
		own = own.WithoutSchemaName(o.Bundle.Files())
	}
	if err = own.LoadFrom(ctx, w.session, o.Bundle); err == nil {
		err = setting.LoadFrom(ctx, w.session, bundle)
	}
	changesNames := len(setting.Paths()) > 0
	switch changesReading := len(setting.Schema)+len(setting.Rules) > 0 || encoding != ""; {
	case err != nil:
		return nil, causeOf(ctx, err)
	case w.database != nil:
		w.models = storedModels{w.session, w.database, o.Models}
	case changesNames && !changesReading:
		plain, err := ws.plain(ctx)
		if err != nil {
			return nil, err
		}
		w.models = plain.models
	default:
		w.models = newShelf(w.session, o.Models, cmp.Or(encoding, o.Reading.Encoding), ws.uploads)
	}
	return w, nil
}
