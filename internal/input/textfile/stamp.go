package textfile

import (
	"os"
	"path/filepath"
	"time"

	"github.com/qtrans/qtrans/diag"
)

// A Stamp tells whether a file has been written since it was taken.
type Stamp struct {
	path   string
	info   os.FileInfo
	status status
}

// StampOf stamps the file at a path, before it is read.
func StampOf(path string) (Stamp, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Stamp{}, err
	}
	return newStamp(path, info), nil
}

// settle waits, for a file that has only just been written, until a further write would give it another time.
func settle(info os.FileInfo) {
	tick := 15 * time.Millisecond
	if info.ModTime().Nanosecond() == 0 {
		tick = 2 * time.Second
	}
	if age := time.Since(info.ModTime()); age > -tick && age < tick {
		time.Sleep(tick - max(age, 0))
	}
}

func newStamp(path string, info os.FileInfo) Stamp {
	settle(info)
	if whole, err := filepath.Abs(path); err == nil {
		path = whole
	}
	return Stamp{path, info, statusOf(path)}
}

// Holds reports whether the path still has that file, as it was.
func (s Stamp) Holds() bool {
	now, err := os.Stat(s.path)
	return err == nil && os.SameFile(s.info, now) && !s.isOutdatedBy(now)
}

// isOutdatedBy takes the present state of the same file.
func (s Stamp) isOutdatedBy(now os.FileInfo) bool {
	if now.Size() != s.info.Size() || !now.ModTime().Equal(s.info.ModTime()) {
		return true
	}
	// A copy can put the old time back, but not that of the last change of status. A new name, link or mode changes that too.
	status := statusOf(s.path)
	return status.changed != s.status.changed && status.rest == s.status.rest
}

// A status is what the system knows of a file beyond os.FileInfo. It is zero where there is nothing.
type status struct {
	changed int64
	rest    struct{ node, links, mode, owner, group uint64 }
}

// Changed is the error for a file that was written while it was in use.
func Changed(name string) error {
	return diag.InFile(name, diag.Unreadable, "the file changed while it was being read")
}
