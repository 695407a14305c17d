package lsp

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"unicode"

	"github.com/qtrans/qtrans/diag"
)

// builtInFiles are copies of the built-in dictionaries and libraries, since an editor can open only files.
type builtInFiles struct {
	mu     sync.Mutex
	folder string
}

// fileOf returns the path of a source's file, or else of a copy that lasts as long as the server.
func (b *builtInFiles) fileOf(source *diag.Source) (path string, err error) {
	if info, err := os.Stat(source.Name()); err == nil && info.Mode().IsRegular() {
		return filepath.Abs(source.Name())
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.folder == "" {
		if b.folder, err = os.MkdirTemp("", "qtrans-built-in-"); err != nil {
			return "", err
		}
	}
	name := strings.Trim(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' || r == '_' {
			return r
		}
		return '-'
	}, source.Name()), "-.")
	path = filepath.Join(b.folder, fmt.Sprintf("%08x-%s", crc32.ChecksumIEEE([]byte(source.Text())), name))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	return path, os.WriteFile(path, []byte(source.Text()), 0o400)
}

func (b *builtInFiles) remove() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.folder != "" {
		_ = os.RemoveAll(b.folder)
	}
}
