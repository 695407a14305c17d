package store

import (
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"sync/atomic"

	"github.com/klauspost/compress/s2"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// A sorter orders rows by a small key, and keeps the order of those with the same. Instances come in the order of their nodes,
// so that is the order of a table's own key, and the database appends to its index where it would have to search.
// What does not fit in memory is spilled to a temporary file. A sorter fails by textfile.Fail.
type sorter struct {
	groups       []group
	rows         int
	buffered     int
	file         *os.File
	fileSize     int64
	isFileListed bool
	// taken counts the groups that have begun to be drained.
	taken atomic.Int64
}

// A group is the rows of one key.
// Each is its cells, as varints of their differences from the row before, and then its text after its length.
type group struct {
	spilled  []run
	buffer   []byte
	previous []int64
}

// A run is a stretch of the file, which has a compressed buffer.
type run struct{ start, size int64 }

const mostBuffered = 1 << 20

// add takes the cells that lie between the key and any text.
func (s *sorter) add(key int64, text string, cells ...int64) {
	for int(key) >= len(s.groups) {
		s.groups = append(s.groups, group{previous: make([]int64, len(cells))})
	}
	g := &s.groups[key]
	buffer := g.buffer
	for i, cell := range cells {
		buffer, g.previous[i] = binary.AppendVarint(buffer, cell-g.previous[i]), cell
	}
	buffer = append(binary.AppendUvarint(buffer, uint64(len(text))), text...)
	s.rows, s.buffered, g.buffer = s.rows+1, s.buffered+len(buffer)-len(g.buffer), buffer
	if s.buffered >= mostBuffered {
		s.check(s.spill())
	}
}

func (s *sorter) check(err error) {
	if err != nil {
		textfile.Fail(fmt.Errorf("cannot sort the model's rows in a temporary file: %w", err))
	}
}

func (s *sorter) spill() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "qtrans-import"); err != nil {
			return err
		}
		// Where an open file can be removed, not even a killed process leaves it behind.
		s.isFileListed = os.Remove(s.file.Name()) != nil
	}
	var all, packed []byte
	for i := range s.groups {
		if g := &s.groups[i]; len(g.buffer) > 0 {
			packed = s2.Encode(packed[:cap(packed)], g.buffer)
			g.spilled, g.buffer = append(g.spilled, run{s.fileSize + int64(len(all)), int64(len(packed))}), nil
			all = append(all, packed...)
		}
	}
	s.fileSize, s.buffered = s.fileSize+int64(len(all)), 0
	_, err = s.file.Write(all)
	return err
}

// drain gives all the rows to a batcher. If several do so at once, each gets some of the groups.
func (s *sorter) drain(out *batcher) {
	var packed, buffer []byte
	for key := s.taken.Add(1) - 1; key < int64(len(s.groups)); key = s.taken.Add(1) - 1 {
		g, row := &s.groups[key], make([]int64, len(out.Columns)-1)
		row[0] = key
		for _, r := range g.spilled {
			packed = slices.Grow(packed[:0], int(r.size))[:r.size]
			_, err := s.file.ReadAt(packed, r.start)
			s.check(err)
			buffer, err = s2.Decode(buffer[:cap(buffer)], packed)
			s.check(err)
			unpackRows(buffer, row, out)
		}
		unpackRows(g.buffer, row, out)
	}
	out.flush()
}

// unpackRows takes the row before the buffer's first, and leaves its last there.
func unpackRows(buffer []byte, row []int64, out *batcher) {
	numbers, hasText := row[1:], out.Columns[len(out.Columns)-1].Type == dbschema.Chars
	if hasText {
		numbers = numbers[:len(numbers)-1]
	}
	for len(buffer) > 0 {
		for i := range numbers {
			difference, size := binary.Varint(buffer)
			numbers[i], buffer = numbers[i]+difference, buffer[size:]
		}
		length, size := binary.Uvarint(buffer)
		if hasText {
			row[len(row)-1] = out.Keep(buffer[size:][:length])
		}
		buffer = buffer[size:][length:]
		out.add(row...)
	}
}

func (s *sorter) close() {
	if s.file != nil {
		_ = s.file.Close()
	}
	if s.isFileListed {
		_ = os.Remove(s.file.Name())
	}
}
