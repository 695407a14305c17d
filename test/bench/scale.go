package main

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

// scale returns the number of copies, by which every count is multiplied.
func scale(out *bufio.Writer, path string, megabytes float64) (int, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	template, err := corpus.ParseTemplate(string(content))
	if err != nil {
		return 0, fmt.Errorf("%s: %w", path, err)
	}
	copies := max(1, int(math.Round(megabytes*1e6/float64(template.Size()))))
	template.Write(out, copies)
	return copies, nil
}

// A scaled is a large model in the scratch folder.
type scaled struct {
	path   string
	copies int
	bytes  float64
}

func (c *runCommand) scaled(path string, megabytes float64) (s scaled, err error) {
	s.path = filepath.Join(c.scratch, fmt.Sprintf("%g-%s", megabytes, filepath.Base(path)))
	file, err := os.Create(s.path)
	if err != nil {
		return s, err
	}
	defer func() { _ = file.Close() }()
	out := bufio.NewWriterSize(file, 1<<20)
	if s.copies, err = scale(out, path, megabytes); err != nil {
		return s, err
	}
	if err := out.Flush(); err != nil {
		return s, err
	}
	// Writing back to the disk must not go on while processes are timed.
	if err := file.Sync(); err != nil {
		return s, err
	}
	info, err := file.Stat()
	if err == nil {
		s.bytes = float64(info.Size())
	}
	return s, err
}
