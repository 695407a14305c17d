package server

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/fileset"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/sema/domain"
	"github.com/qtrans/qtrans/internal/support"
)

// A shelf is files and uploads as a source. It keeps them open, and looks before each use whether they are still as they were.
type shelf struct {
	session *qtrans.Session
	// served are paths, folders and patterns. They are all that is ever read from the disk.
	served   []string
	encoding string
	uploads  *uploads

	mu      sync.Mutex
	entries map[string]*entry
	// joined is the last outcome of linking, which can mean reading all its models again.
	joined joining
}

// An entry is one version of a model. It is closed when nothing refers to it any more.
type entry struct {
	version uint64
	open    func() (*qtrans.Model, error)
	// upload is nil for a file. That has a stamp, once open has returned.
	upload *upload
	stamp  textfile.Stamp
	opened time.Time
}

type joining struct {
	of     []*entry
	link   bool
	models request.Models
}

func newShelf(session *qtrans.Session, served []string, encoding string, uploads *uploads) *shelf {
	return &shelf{session: session, served: served, encoding: encoding, uploads: uploads, entries: map[string]*entry{}}
}

// files looks into the folders again, and forgets what has gone.
func (s *shelf) files() (all []fileset.File) {
	for _, arg := range s.served {
		found, _ := fileset.Models.Expand([]string{arg})
		all = append(all, found...)
	}
	for _, name := range s.uploads.names() {
		all = append(all, fileset.File{Path: name})
	}
	isThere := map[string]bool{}
	all = slices.DeleteFunc(all, func(f fileset.File) bool {
		isTwice := isThere[f.Path]
		isThere[f.Path] = true
		return isTwice
	})
	s.mu.Lock()
	defer s.mu.Unlock()
	before := len(s.entries)
	if maps.DeleteFunc(s.entries, func(name string, _ *entry) bool { return !isThere[name] }); len(s.entries) < before {
		s.joined = joining{}
	}
	return all
}

var lastVersion atomic.Uint64

func (s *shelf) newEntry(name string, sent *upload) *entry {
	e := &entry{version: lastVersion.Add(1), upload: sent}
	e.open = sync.OnceValues(func() (*qtrans.Model, error) {
		defer func() { e.opened = time.Now() }()
		in := qtrans.File(name).WithFS(textfile.Files{}.FS()).WithEncoding(s.encoding)
		if sent != nil {
			in = qtrans.Text(name, sent.content).WithEncoding(cmp.Or(sent.encoding, s.encoding))
		} else {
			e.stamp, _ = textfile.StampOf(name)
		}
		m, err := s.session.Open(in)
		if err == nil {
			runtime.AddCleanup(e, func(m *qtrans.Model) { _ = m.Close() }, m)
		}
		return m, err
	})
	return e
}

// retryAfter is for a model that could not be opened, perhaps for want of a file beside it.
const retryAfter = 5 * time.Second

// current returns an entry that has been opened, and was so after the last change that the caller can know of.
func (s *shelf) current(ctx context.Context, name string) (*entry, error) {
	sent := s.uploads.get(name)
	var stale *entry
	for {
		s.mu.Lock()
		e := s.entries[name]
		isNew := e == nil || e == stale
		if isNew {
			e = s.newEntry(name, sent)
			s.entries[name], s.joined = e, joining{}
		}
		s.mu.Unlock()
		_, err := support.Abandonable(ctx, e.open)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		holds := e.upload == sent && (sent != nil || e.stamp.Holds()) && (err == nil || time.Since(e.opened) < retryAfter)
		if holds || isNew {
			return e, err
		}
		stale, sent = e, s.uploads.get(name)
	}
}

func (s *shelf) entriesOf(ctx context.Context, names []string) ([]fileset.File, []*entry, []error, error) {
	nameOf := func(f fileset.File) string { return cleanName(f.Path) }
	files, err := chosen(s.files(), names, nameOf, func(f fileset.File, isNamed bool) fileset.File {
		if f.Below = ""; !isNamed {
			f.Below = filepath.Base(f.Path)
		}
		return f
	})
	entries, errs := support.InParallel(1, files, func(f fileset.File) (*entry, error) { return s.current(ctx, f.Path) })
	return files, entries, errs, cmp.Or(err, ctx.Err())
}

func (s *shelf) open(ctx context.Context, names []string, link bool) (o opened, _ error) {
	files, entries, errs, err := s.entriesOf(ctx, names)
	if err != nil {
		return o, err
	}
	sifted, err := fileset.Sift(files, entries, errs)
	if err != nil {
		return o, err
	}
	o = opened{faults: sifted.Faults, release: func() { runtime.KeepAlive(entries) }}
	for _, e := range entries {
		o.versions = append(o.versions, e.version)
	}
	o.Models, err = s.join(ctx, sifted, link)
	return o, err
}

func (s *shelf) join(ctx context.Context, sifted fileset.Sifted[*entry], link bool) (models request.Models, err error) {
	s.mu.Lock()
	last := s.joined
	s.mu.Unlock()
	if last.of != nil && last.link == link && slices.Equal(last.of, sifted.Models) {
		return last.models, nil
	}
	for _, e := range sifted.Models {
		m, _ := e.open()
		models.ParkedModels = append(models.ParkedModels, m.Kept())
	}
	models.IsSeveral = sifted.IsSeveral
	if models.ParkedModels, err = models.Link(ctx); err == nil && link {
		models, err = models.Joined(ctx)
	}
	if err == nil && len(models.ParkedModels) < len(sifted.Models) && sifted.Faults == nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.joined = joining{sifted.Models, link, models}
	}
	return models, err
}

func (s *shelf) list(ctx context.Context, names []string) (listed []Listed, _ error) {
	files, entries, errs, err := s.entriesOf(ctx, names)
	if err != nil {
		return nil, err
	}
	var others fileset.Sifter
	for i, f := range files {
		item := Listed{StoredModel: qtrans.StoredModel{Name: cleanName(f.Path), ValidationResult: domain.Unknown}}
		switch {
		case others.Skips(f, errs[i]):
			continue
		case errs[i] != nil:
			item.Error = problemOf(errs[i], nil, false)
		default:
			m, _ := entries[i].open()
			item.Schema, item.Instances, item.Imported = m.SchemaName(), m.Len(), entries[i].opened.UTC().Format(time.RFC3339)
		}
		listed = append(listed, item)
	}
	return listed, nil
}

// checkUnserved keeps requests away from the files on the disk, which the server never changes.
func (s *shelf) checkUnserved(name string) error {
	if s.uploads.get(name) == nil && slices.ContainsFunc(s.files(), func(f fileset.File) bool { return cleanName(f.Path) == name }) {
		return refusal(http.StatusConflict, fmt.Sprintf("%q is a file on the server's disk, which no request can change", name), "")
	}
	return nil
}

func (s *shelf) put(ctx context.Context, name, content, encoding string) (_ diag.List, isNew bool, _ error) {
	if err := s.checkUnserved(name); err != nil {
		return nil, false, err
	}
	sent := &upload{content, encoding}
	e := s.newEntry(name, sent)
	m, err := support.Abandonable(ctx, e.open)
	if err == nil {
		isNew, err = s.uploads.put(name, sent)
	}
	if err != nil {
		return nil, false, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.entries[name], s.joined = e, joining{}
	return m.Warnings(), isNew, nil
}

func (s *shelf) remove(_ context.Context, name string) error {
	if err := s.checkUnserved(name); err != nil {
		return err
	}
	defer s.files()
	return s.uploads.remove(name)
}
