//go:build unix

package store

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// isOwn holds for root too, whose files SQLite gives to the owner of the database.
func isOwn(path string) bool {
	var stat unix.Stat_t
	return os.Geteuid() == 0 || unix.Stat(path, &stat) != nil || int(stat.Uid) == os.Geteuid()
}

// isWritable does not open the file, since closing it would drop the locks that this process has on it.
func isWritable(path string) bool {
	err := unix.Access(path, unix.W_OK)
	return err == nil || errors.Is(err, os.ErrNotExist)
}
