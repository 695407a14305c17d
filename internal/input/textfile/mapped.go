package textfile

import (
	"errors"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/edsrzf/mmap-go"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// mapFrom is the size below which reading a file costs less than mapping it.
const mapFrom = 1 << 20

// A Mapped is the text of a model. Its source and every substring of it are
// valid only until Close.
type Mapped struct {
	Source *diag.Source
	// Plain reads the source's bytes from the file, until Release. It is nil unless they are mapped as they are.
	Plain io.ReaderAt
	// Warnings are those of decoding it.
	Warnings diag.List
	file     *os.File
	region   mmap.MMap
	// isMarked is set if a byte-order mark, or the user, has settled the encoding.
	isMarked bool
}

// Map opens a model file without copying it, where the system allows.
func Map(path string) (*Mapped, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Unreadable(path, err)
	}
	m := &Mapped{file: file}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() >= mapFrom {
		m.region, _ = mmap.Map(file, mmap.RDONLY, 0)
	}
	if m.region == nil {
		defer m.Release()
		return Slurp(path, file)
	}
	if err := Guard(path, func() error { return m.set(path, m.region) }); err != nil {
		return nil, errors.Join(err, m.Close())
	}
	if text := m.Source.Text(); text != "" && len(text) <= len(m.region) && unsafe.StringData(text) == &m.region[len(m.region)-len(text)] {
		m.Plain = io.NewSectionReader(file, int64(len(m.region)-len(text)), int64(len(text)))
	}
	return m, nil
}

// Release closes the file, so that many models can be open. The mapping stays.
func (m *Mapped) Release() {
	if m.file != nil {
		_ = m.file.Close()
		m.file, m.Plain = nil, nil
	}
}

// Slurp reads a model from a stream.
func Slurp(name string, r io.Reader) (*Mapped, error) {
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, Unreadable(name, err)
	}
	m := &Mapped{}
	return m, m.set(name, content)
}

// set leaves 8-bit text alone: the reader decodes each string when it
// is asked for, which saves a pass over the file.
func (m *Mapped) set(name string, content []byte) error {
	text, err := unpack(name, unsafe.String(unsafe.SliceData(content), len(content)), maxUnpacked(len(content)))
	text, m.isMarked = stripUnicodeMarks(text)
	m.Source = diag.NewSource(name, text)
	return err
}

// XML returns the text, decoded and on the heap, or nil if it is not XML.
func (m *Mapped) XML() (*diag.Source, error) {
	text := m.Source.Text()
	if !StartsAsXML(text) && preambleEnd(text) == 0 {
		return nil, nil
	}
	if m.region != nil {
		text = strings.Clone(text)
	}
	if match := declaredEncoding(text); !utf8.ValidString(text) && (match == nil || isUnicodeLabel(text[match[2]:match[3]])) {
		m.warnOfForeignText(text)
	}
	return decoded(m.Source.Name(), text, m.isMarked)
}

// Close releases the mapping.
func (m *Mapped) Close() error {
	if m.Release(); m.region == nil {
		return nil
	}
	return m.region.Unmap()
}

// Fail ends the reading of a text that is kept elsewhere, as a fault would that of a mapped one. Guard returns the error.
func Fail(err error) { support.Fail[Mapped](err) }

// Guard runs read, which touches the named file's text. If another program
// shortens a mapped file, the access faults; Guard returns that as an error.
func Guard(name string, read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = diag.InFile(name, diag.Unreadable, "the file changed while it was being read")
		default:
			panic(cause)
		}
	}()
	if failure := support.Catch[Mapped](func() { err = read() }); failure != nil {
		return failure
	}
	return err
}
