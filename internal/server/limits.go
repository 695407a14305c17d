package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"runtime"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/exec/budget"
)

// Limits that are zero have their defaults.
type Limits struct {
	Timeout request.Duration `json:"timeout" doc:"For a request to be answered, and again for its wait."`
	Memory  request.Size     `json:"max-memory" doc:"For what one query works out."`
	Queries int              `json:"max-queries" doc:"How many run at once."`
	Waiting int              `json:"max-waiting" doc:"How many more wait."`
	Body    request.Size     `json:"max-body" doc:"A query, with the files that it carries."`
	Upload  request.Size     `json:"max-upload" doc:"A model, unpacked. Without a database, all uploads together."`
}

func (l Limits) withDefaults() Limits {
	l.Timeout = cmp.Or(l.Timeout, request.Duration(time.Minute))
	l.Queries, l.Waiting = cmp.Or(l.Queries, max(8, 2*runtime.GOMAXPROCS(0))), cmp.Or(l.Waiting, 128)
	// All the queries together have half of the memory. The rest is for the models, and for garbage.
	l.Memory = cmp.Or(l.Memory, request.Size(min(max(budget.SystemMemory()/2/int64(l.Queries), 64<<20), 2<<30)))
	l.Body, l.Upload = cmp.Or(l.Body, 16<<20), cmp.Or(l.Upload, 1<<30)
	return l
}

// Each kind of work has a pool of its own, so that long queries hold up no editor, and uploads no query.
type work int

const (
	querying work = iota
	editing
	uploading
)

const (
	mostUploads = 2
	uploadTime  = time.Hour
	// patience is how long a client may send nothing, or take nothing once its time is up.
	patience = 30 * time.Second
)

// A pool lets some requests work at once, and some more wait in the order of their arrival.
type pool struct {
	working, admitted chan struct{}
	wait, timeout     time.Duration
}

func (l Limits) pools() map[work]*pool {
	wait := time.Duration(l.Timeout)
	of := func(size int, timeout time.Duration) *pool {
		return &pool{make(chan struct{}, size), make(chan struct{}, size+l.Waiting), wait, timeout}
	}
	return map[work]*pool{querying: of(l.Queries, wait), editing: of(l.Queries, wait), uploading: of(mostUploads, uploadTime)}
}

func (p *pool) enter(ctx context.Context) (leave func(), _ error) {
	const hint = "try again, or start it with a larger --max-queries"
	select {
	case p.admitted <- struct{}{}:
	default:
		return nil, refusal(http.StatusTooManyRequests, "the server is busy, and no more requests can wait", hint)
	}
	expiry := time.NewTimer(p.wait)
	defer expiry.Stop()
	err := refusal(http.StatusServiceUnavailable, fmt.Sprintf("the server has been busy for %v", p.wait), hint)
	select {
	case p.working <- struct{}{}:
		return func() { <-p.working; <-p.admitted }, nil
	case <-ctx.Done():
		err = ctx.Err()
	case <-expiry.C:
	}
	<-p.admitted
	return nil, err
}

// admitting comes before the body is read, so that a request which waits takes no memory.
func (s *Server) admitting(kind work) func(huma.Context, func(huma.Context)) {
	return func(c huma.Context, next func(huma.Context)) {
		_, w := humago.Unwrap(c)
		p := s.pools[kind]
		leave, err := p.enter(c.Context())
		if err != nil {
			w.Header().Set("Retry-After", "1")
			writeProblem(w, problemOf(err, nil, false))
			return
		}
		defer leave()
		ctx, end := context.WithTimeoutCause(c.Context(), p.timeout, timedOut(p.timeout))
		defer end()
		_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(p.timeout + patience))
		next(huma.WithContext(c, qtrans.WithBudget(ctx, qtrans.Budget{Memory: int64(s.options.Limits.Memory)})))
	}
}

// timedOut is for a limit that no request can raise.
func timedOut(limit time.Duration) error {
	return errors.Join(diag.From(budget.TimedOut(limit))[0].WithHint("this is the server's own --timeout"), qtrans.ErrOverBudget)
}

// within lowers the server's limits to those that a request asks for.
func (s *Server) within(ctx context.Context, asked request.Budget, format report.Format) (context.Context, context.CancelFunc) {
	limit := s.options.Limits.Memory
	b := qtrans.Budget{Memory: int64(min(cmp.Or(asked.MaxMemory, limit), limit))}
	if format == report.Table {
		// A table is printed only when all its rows are known, and no meter sees them.
		const rowSize = 256
		b.Rows = int64(limit) / rowSize
	}
	if ctx = qtrans.WithBudget(ctx, b); asked.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, time.Duration(asked.Timeout), budget.TimedOut(time.Duration(asked.Timeout)))
}
