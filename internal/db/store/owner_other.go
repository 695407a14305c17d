//go:build !unix

package store

import "os"

func isOwn(string) bool { return true }

func isWritable(path string) bool {
	info, err := os.Stat(path)
	return err != nil || info.Mode().Perm()&0o200 != 0
}
