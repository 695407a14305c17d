package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"

	"golang.org/x/term"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/progress"
	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// An app is the state of one command.
type app struct {
	// ctx ends when standard output can take no more, or the time is up.
	ctx     context.Context
	stop    context.CancelFunc
	session *qtrans.Session
	// database is nil without --db.
	database   *qtrans.Database
	out        *bufio.Writer
	onTerminal bool
	progress   *progress.Line
	readStdin  bool
	// hasPassword is set if an argument could hold one, which an error about the command line might then quote.
	hasPassword bool
	// ignoresProject is --no-config. hasProjectLibraries is set if those of --lib are from qtrans.toml.
	ignoresProject, hasProjectLibraries bool
	// opened counts the models.
	opened atomic.Int64
	// failed is set once a file has been skipped with an error.
	failed bool
	// handlesSignals is closed once signals are caught. That takes a new thread, so only writing waits for it.
	handlesSignals chan struct{}
	// files are replaced whole, and an interrupt leaves them as they were.
	files textfile.Replacer
	// windDown, once it is set, is called for the first signal, and only a second ends the process.
	windDown atomic.Pointer[context.CancelFunc]
	// installing is locked while schemas are, which an interrupt waits for.
	installing sync.Mutex
	// watched are the things whose warnings are shown when the command ends.
	watched []func() diag.List
	shown   map[diag.Diagnostic]bool
}

func newApp() *app {
	a := &app{
		session: qtrans.NewSession(), onTerminal: isTerminal(os.Stdout), shown: map[diag.Diagnostic]bool{}, handlesSignals: make(chan struct{}),
	}
	for _, arg := range os.Args[1:] {
		_, value, _ := strings.Cut(arg, "=")
		a.hasPassword = a.hasPassword || dbschema.IsConnection(arg) || strings.HasPrefix(arg, "-") && dbschema.IsConnection(value)
	}
	a.ctx, a.stop = context.WithCancel(context.Background())
	a.out = bufio.NewWriterSize(standardOutput{a}, outputBuffer)
	if isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb" {
		a.progress = progress.Start(os.Stderr)
	}
	go func() {
		interrupts := make(chan os.Signal, 1)
		signal.Ignore(syscall.SIGPIPE)
		signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
		close(a.handlesSignals)
		<-interrupts
		if windDown := a.windDown.Load(); windDown != nil {
			(*windDown)()
			<-interrupts
		}
		a.files.Abandon()
		a.installing.Lock()
		a.progress.Stop()
		os.Exit(exitInterrupted)
	}()
	return a
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// terminalWidth also asks standard error, for output that goes to a pager.
func terminalWidth() int {
	const narrowest, usual = 20, 120
	if width, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && width > 0 {
		return min(max(width, narrowest), math.MaxInt16)
	}
	for _, f := range []*os.File{os.Stdout, os.Stderr} {
		if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
			return max(width, narrowest)
		}
	}
	return usual
}

// hasColour follows no-color.org. The old console of Windows would show the codes as text.
func hasColour(f *os.File) bool {
	switch force := os.Getenv("CLICOLOR_FORCE"); {
	case os.Getenv("NO_COLOR") != "":
		return false
	case force != "" && force != "0":
		return true
	}
	return isTerminal(f) && os.Getenv("TERM") != "dumb" && (runtime.GOOS != "windows" || os.Getenv("WT_SESSION")+os.Getenv("TERM") != "")
}

type standardOutput struct{ *app }

func (s standardOutput) Write(text []byte) (int, error) {
	if <-s.handlesSignals; s.onTerminal {
		s.progress.Stop()
	}
	n, err := os.Stdout.Write(text)
	if err != nil {
		s.stop()
	}
	return n, err
}

// finish returns the command's error. A reader that has had enough, as head has, is none.
func (a *app) finish(err error) error {
	a.progress.Stop()
	if cause := context.Cause(a.ctx); err != nil && !errors.Is(err, errFindings) && errors.Is(cause, qtrans.ErrOverBudget) {
		err = cause
	}
	switch flushErr := a.out.Flush(); {
	case flushErr == nil:
	case !isClosedPipe(flushErr):
		return flushErr
	case errors.Is(err, context.Canceled), isClosedPipe(err):
		return nil
	}
	return err
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = 109, 232
	errno, _ := errors.AsType[syscall.Errno](err)
	return errno == syscall.EPIPE || runtime.GOOS == "windows" && (errno == windowsBrokenPipe || errno == windowsNoData)
}

func (a *app) watch(warnings func() diag.List) { a.watched = append(a.watched, warnings) }

func (a *app) showWarnings() {
	a.show(a.session.Warnings())
	for _, warnings := range a.watched {
		a.show(warnings())
	}
}

func (a *app) show(diagnostics diag.List) {
	for _, d := range diagnostics {
		if !a.shown[d] {
			a.shown[d] = true
			a.say(rendered(d, hasColour(os.Stderr)))
		}
	}
}

// warn is for a flaw in the command line.
func (a *app) warn(code diag.Code, message string) {
	a.show(diag.List{{Severity: diag.Warning, Code: code, Message: message}})
}

func rendered(d diag.Diagnostic, inColour bool) string {
	if inColour {
		return d.RenderInColour()
	}
	return d.Render()
}

// say writes to standard error, after all that is waiting for standard output.
func (a *app) say(text string) {
	_ = a.out.Flush()
	a.progress.Clear()
	if a.hasPassword {
		text = dbschema.Redact(text)
	}
	_, _ = io.WriteString(os.Stderr, text)
}

// skipFile reports a file's error. The command goes on, and fails in the end.
func (a *app) skipFile(err error) {
	a.failed = true
	a.show(diag.From(err))
}

// leaveOut is skipFile for what may be only warnings.
func (a *app) leaveOut(faults diag.List) {
	a.failed = a.failed || faults.Err() != nil
	a.show(faults)
}
