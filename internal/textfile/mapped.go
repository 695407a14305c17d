package textfile

import (
	"errors"
	"io"
	"os"
	"runtime/debug"
	"unsafe"

	"github.com/edsrzf/mmap-go"

	"github.com/qtrans/qtrans/diag"
)

// mapFrom is the size below which reading a file costs less than mapping it.
const mapFrom = 1 << 20

// A Mapped is the text of a model. Its source and every substring of it are
// valid only until Close.
type Mapped struct {
	Source *diag.Source
	region mmap.MMap
}

// Map opens a model file without copying it, where the system allows.
func Map(path string) (*Mapped, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() >= mapFrom {
		if region, err := mmap.Map(file, mmap.RDONLY, 0); err == nil {
			m := &Mapped{region: region}
			if err := Guard(path, func() (err error) { m.Source, err = modelSource(path, region); return err }); err != nil {
				return nil, errors.Join(err, m.Close())
			}
			return m, nil
		}
	}
	return Slurp(path, file)
}

// Slurp reads a model from a stream.
func Slurp(name string, r io.Reader) (*Mapped, error) {
	content, err := io.ReadAll(r)
	if err != nil {
		return nil, Unreadable(name, err)
	}
	source, err := modelSource(name, content)
	return &Mapped{Source: source}, err
}

// modelSource leaves 8-bit text alone: the reader decodes each string when it
// is asked for, which saves a pass over the file.
func modelSource(name string, content []byte) (*diag.Source, error) {
	raw, err := unpack(name, unsafe.String(unsafe.SliceData(content), len(content)), maxUnpacked(len(content)))
	text, _ := stripUnicodeMarks(raw)
	return diag.NewSource(name, text), err
}

// Close releases the mapping.
func (m *Mapped) Close() error {
	if m.region == nil {
		return nil
	}
	return m.region.Unmap()
}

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
	return read()
}
