package server

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf16"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/server/wire"
	"github.com/qtrans/qtrans/internal/support"
)

const (
	// An answer is held back until it is this long or this old, so that most errors still get a status of their own.
	batchSize = 32 << 10
	batchAge  = 100 * time.Millisecond

	warningsTrailer = "Qtrans-Warnings"
	errorTrailer    = "Qtrans-Error"
)

// A stream writes an answer as it is worked out, and sees to it that one which fails on the way cannot pass for whole.
type stream struct {
	w http.ResponseWriter
	r *http.Request
	// stop cancels the work, once the client takes no more.
	stop context.CancelCauseFunc
	// isFramed is set for wire.FramesType. isData then puts the bytes in frames, where otherwise they are lines of their own.
	isFramed, isData, inColour bool
	// mostHeld is not zero for HTTP/1.0, in which only a length shows where a body ends.
	mostHeld request.Size
	// copied, unless it is nil, has all that has been written. It is dropped once that is too much for the cache.
	copied *bytes.Buffer

	mu                 sync.Mutex
	mediaType          string
	held               bytes.Buffer
	timer              *time.Timer
	hasBegun, hasEnded bool
}

// streamed answers by work, which calls begin before it writes, and gathers warnings until it returns.
func (s *Server) streamed(c huma.Context, isFramed bool, work func(context.Context, *stream, *diag.List) error) {
	ctx, stop := context.WithCancelCause(c.Context())
	defer stop(nil)
	out := &stream{stop: stop, isFramed: isFramed, isData: isFramed}
	if out.r, out.w = humago.Unwrap(c); !out.r.ProtoAtLeast(1, 1) {
		out.mostHeld = s.options.Limits.Memory
	}
	var warnings diag.List
	err := support.Safely(func() error { return work(ctx, out, &warnings) })
	out.end(warnings, causeOf(ctx, cmp.Or(err, ctx.Err())))
}

func (s *stream) begin(mediaType string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.mediaType = mediaType; s.isFramed {
		s.mediaType = wire.FramesType
	}
}

func (s *stream) Write(content []byte) (int, error) {
	return s.hold(func() (int, error) { return s.held.Write(content) })
}

// WriteString saves a copy of each cell.
func (s *stream) WriteString(text string) (int, error) {
	return s.hold(func() (int, error) { return s.held.WriteString(text) })
}

func (s *stream) hold(write func() (int, error)) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	n, err := write()
	if s.copied != nil && s.copied.Len()+n > largestCached {
		s.copied = nil
	} else if s.copied != nil {
		s.copied.Write(s.held.Bytes()[s.held.Len()-n:])
	}
	switch {
	case s.mostHeld > 0 && s.held.Len() > int(s.mostHeld):
		s.held.Reset()
		err = errors.Join(diag.InFile("", diag.Limit, fmt.Sprintf("the answer is larger than %v", s.mostHeld)).
			WithHint("ask by HTTP/1.1, in which it can be streamed"), qtrans.ErrOverBudget)
		s.stop(err)
	case s.mostHeld > 0:
	case s.held.Len() >= batchSize:
		err = s.send()
	case s.timer == nil:
		s.timer = time.AfterFunc(batchAge, func() {
			s.mu.Lock()
			defer s.mu.Unlock()
			if s.timer = nil; !s.hasEnded {
				_ = s.send()
			}
		})
	}
	return n, err
}

func (s *stream) send() error {
	s.frameHeld()
	err := s.write()
	if err == nil {
		err = http.NewResponseController(s.w).Flush()
	}
	if err != nil {
		s.stop(err)
	}
	return err
}

func (s *stream) frameHeld() {
	if s.isData && s.held.Len() > 0 {
		data := slices.Clone(s.held.Bytes())
		s.held.Reset()
		_ = huma.DefaultJSONFormat.Marshal(&s.held, wire.Frame{Data: data})
	}
}

func (s *stream) write() error {
	if !s.hasBegun {
		s.w.Header().Set("Content-Type", s.mediaType)
		// It asks nginx to pass each batch on at once.
		s.w.Header().Set("X-Accel-Buffering", "no")
		if s.hasBegun = true; s.mostHeld > 0 {
			s.w.Header().Set("Content-Length", strconv.Itoa(s.held.Len()))
		} else if !s.isFramed {
			s.w.Header().Set("Trailer", warningsTrailer+", "+errorTrailer)
		}
		s.w.WriteHeader(http.StatusOK)
	}
	_, err := s.held.WriteTo(s.w)
	s.held.Reset()
	return err
}

func (s *stream) end(warnings diag.List, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.hasEnded = true; s.timer != nil {
		s.timer.Stop()
	}
	// The command prints the rows that it has before an error, so its client must get them too.
	if err != nil && !s.hasBegun && (!s.isData || s.held.Len() == 0 || s.mostHeld > 0) {
		writeProblem(s.w, problemOf(err, warnings, s.inColour))
		return
	}
	end := wire.End{Warnings: wire.Diagnostics(warnings, s.inColour)}
	if recording, ok := s.w.(*recordingWriter); err != nil && ok {
		recording.failedLate = true
	}
	if err != nil {
		end.Error = problemOf(err, nil, s.inColour)
	}
	isLines := s.mediaType == mediaTypes[report.JSONL][0]
	switch s.frameHeld(); {
	case s.isFramed:
		_ = huma.DefaultJSONFormat.Marshal(&s.held, wire.Frame{End: &end})
	case err != nil && isLines:
		_ = huma.DefaultJSONFormat.Marshal(&s.held, LateError{end.Error})
	case err != nil && !strings.Contains(strings.ToLower(s.r.Header.Get("TE")), "trailers"):
		// This client would not look at a trailer, and the format has no place for an error.
		panic(http.ErrAbortHandler)
	}
	if s.mostHeld > 0 {
		s.setTrailers(warnings, err)
	}
	_ = s.write()
	s.setTrailers(warnings, err)
}

// A LateError is the last line of rows that stop short.
type LateError struct {
	Error *wire.Problem `json:"error"`
}

func (s *stream) setTrailers(warnings diag.List, err error) {
	if len(warnings) > 0 && !s.isFramed {
		s.w.Header().Set(warningsTrailer, inTrailer(warnings, 2400))
	}
	if err != nil && !s.isFramed {
		s.w.Header().Set(errorTrailer, inTrailer(diag.From(err), 1200))
	}
}

// inTrailer gives as many diagnostics as fit, as JSON in ASCII. Go's client, for one, takes only 4 KB of trailers.
func inTrailer(all diag.List, room int) string {
	for kept := min(len(all), room/100); ; kept-- {
		shown := slices.Clone(all[:kept])
		if kept < len(all) {
			message := fmt.Sprintf("%d more do not fit here; ask for %s", len(all)-kept, wire.FramesType)
			shown = append(shown, diag.Diagnostic{Severity: all[kept].Severity, Code: diag.Limit, Message: message})
		}
		encoded, _ := json.Marshal(shown)
		var text strings.Builder
		for _, unit := range utf16.Encode([]rune(string(encoded))) {
			if unit < unicode.MaxASCII {
				text.WriteByte(byte(unit))
			} else {
				fmt.Fprintf(&text, `\u%04x`, unit)
			}
		}
		if text.Len() <= room || kept == 0 {
			return text.String()
		}
	}
}
