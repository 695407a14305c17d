// Package progress shows on one line of a terminal that long work is going on.
package progress

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// Work that ends before patience runs out shows nothing.
const (
	patience = time.Second
	interval = 200 * time.Millisecond
)

// A Line is safe for concurrent use. A nil Line shows nothing.
type Line struct {
	mu      sync.Mutex
	out     io.Writer
	began   time.Time
	timer   *time.Timer
	doing   string
	share   string
	visible bool
	stopped bool
}

// Start returns a line that draws itself until it is stopped.
func Start(terminal io.Writer) *Line {
	l := &Line{out: terminal, began: time.Now()}
	l.locked(func() { l.timer = time.AfterFunc(patience, func() { l.locked(l.draw) }) })
	return l
}

func (l *Line) locked(do func()) {
	if l != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		do()
	}
}

func (l *Line) draw() {
	if l.stopped {
		return
	}
	if l.doing != "" {
		l.visible = true
		_, _ = fmt.Fprintf(l.out, "\r\x1b[K%s%s (%d s)", l.doing, l.share, int(time.Since(l.began).Seconds()))
	}
	l.timer.Reset(interval)
}

// Set says what is being done and, if there are several things, to which of them.
func (l *Line) Set(doing string, which, of int) {
	l.locked(func() {
		if l.doing, l.share = doing, ""; of > 1 {
			l.doing += fmt.Sprintf(" %d of %d", which, of)
		}
	})
}

// SetShare says how much of that is done.
func (l *Line) SetShare(done, total int) {
	l.locked(func() { l.share = fmt.Sprintf(", %d%%", 100*done/total) })
}

// Clear makes way for other text. The line comes back after it.
func (l *Line) Clear() {
	l.locked(func() {
		if l.visible {
			l.visible = false
			_, _ = io.WriteString(l.out, "\r\x1b[K")
		}
	})
}

// Stop clears the line for good.
func (l *Line) Stop() {
	l.locked(func() { l.stopped = true })
	l.Clear()
}
