package textfile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"hash/maphash"
	"io"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"unicode/utf8"
	"unsafe"

	"github.com/edsrzf/mmap-go"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

// mapFrom is the size below which reading a file costs less than mapping it.
const mapFrom = 1 << 20

// mostKept bounds the descriptors that mapped files keep, so that any number of models can be open.
const mostKept = 64

var kept atomic.Int32

// A Mapped is the text of a model. Its source and every substring of it are
// valid only until Close.
type Mapped struct {
	Source *diag.Source
	// Plain reads the source's bytes from the file, until Release. It is nil unless they are mapped as they are.
	Plain io.ReaderAt
	// Warnings are those of decoding it.
	Warnings diag.List
	Version  Version
	file     *os.File
	isKept   bool
	region   mmap.MMap
	stamp    Stamp
	changed  atomic.Bool
	// isMarked is set if a byte-order mark, or the user, has settled the encoding.
	isMarked bool
}

// A Version is equal for two readings of one path only if they gave the same bytes.
type Version struct {
	size, modified, changed int64
	digest                  uint64
}

var seed = maphash.MakeSeed()

// Map opens a model file. Unless a copy is wanted, it makes none where the system allows.
func (f Files) Map(path string, wantsCopy bool) (*Mapped, error) {
	opened, err := f.open(path)
	if err != nil {
		return nil, Unreadable(path, err)
	}
	info, err := opened.Stat()
	if err != nil || !info.Mode().IsRegular() {
		defer func() { _ = opened.Close() }()
		return Slurp(f.Context(), path, opened)
	}
	m := &Mapped{}
	file, isSystems := opened.(*os.File)
	if isSystems && !wantsCopy && info.Size() >= mapFrom {
		m.stamp = newStamp(file.Name(), info)
		m.region, _ = mmap.Map(file, mmap.RDONLY, 0)
	}
	if m.region == nil {
		defer func() { _ = opened.Close() }()
		return copyOf(f.Context(), path, opened, info)
	}
	m.file, m.Version = file, Version{size: info.Size(), modified: info.ModTime().UnixNano(), changed: m.stamp.status.changed}
	if err := m.Guard(path, func() error { return m.set(f.Context(), path, m.region) }); err != nil {
		return nil, errors.Join(err, m.Close())
	}
	if text := m.Source.Text(); text != "" && len(text) <= len(m.region) && unsafe.StringData(text) == &m.region[len(m.region)-len(text)] {
		m.Plain = io.NewSectionReader(file, int64(len(m.region)-len(text)), int64(len(text)))
	}
	return m, nil
}

// copyOf reads a regular file, which must stay as it is meanwhile.
func copyOf(ctx context.Context, path string, file fs.File, before fs.FileInfo) (*Mapped, error) {
	if before.Size() >= mapFrom {
		settle(before)
	}
	content := bytes.NewBuffer(make([]byte, 0, before.Size()+bytes.MinRead))
	if _, err := content.ReadFrom(cancellable{ctx, file}); err != nil {
		return nil, Unreadable(path, err)
	}
	if after, err := file.Stat(); err == nil && (after.Size() != before.Size() || !after.ModTime().Equal(before.ModTime())) {
		return nil, Changed(path)
	}
	m := &Mapped{Version: Version{digest: maphash.Bytes(seed, content.Bytes())}}
	return m, m.set(ctx, path, content.Bytes())
}

// Release ends the use of Plain. The first few files keep their descriptors, by which a change is seen even after a move.
func (m *Mapped) Release() {
	if m.Plain = nil; m.file == nil || m.isKept {
		return
	}
	if m.isKept = true; kept.Add(1) > mostKept {
		m.closeFile()
	}
}

func (m *Mapped) closeFile() {
	if m.isKept {
		kept.Add(-1)
	}
	if m.file != nil {
		_ = m.file.Close()
	}
	m.file, m.isKept, m.Plain = nil, false, nil
}

// Verify fails, then and ever after, once a mapped file has been written. All that was read before it succeeds is of one version.
// A file that is replaced by another, as most programs save, stays as it was for those who have it open.
func (m *Mapped) Verify(name string) error {
	if m == nil || m.region == nil {
		return nil
	}
	var now os.FileInfo
	if m.file != nil {
		now, _ = m.file.Stat()
	} else {
		now, _ = os.Stat(m.stamp.path)
	}
	if now != nil && os.SameFile(now, m.stamp.info) && m.stamp.isOutdatedBy(now) {
		m.changed.Store(true)
	}
	if m.changed.Load() {
		return Changed(name)
	}
	return nil
}

// Guard is the function of that name, and then Verify, whose error comes first: it explains any other.
func (m *Mapped) Guard(name string, read func() error) error {
	err := Guard(name, read)
	return cmp.Or(m.Verify(name), err)
}

// Slurp reads a model from a stream.
func Slurp(ctx context.Context, name string, r io.Reader) (*Mapped, error) {
	content, err := io.ReadAll(cancellable{ctx, r})
	if err != nil {
		return nil, Unreadable(name, err)
	}
	m := &Mapped{}
	return m, m.set(ctx, name, content)
}

// set leaves 8-bit text alone: the reader decodes each string when it
// is asked for, which saves a pass over the file.
func (m *Mapped) set(ctx context.Context, name string, content []byte) error {
	text, err := unpack(ctx, name, unsafe.String(unsafe.SliceData(content), len(content)), maxUnpacked(len(content)))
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
	if m.Plain != nil {
		// A copy from the mapping would have both in memory at once.
		content := make([]byte, len(text))
		if _, err := m.Plain.ReadAt(content, 0); err != nil {
			return nil, Unreadable(m.Source.Name(), err)
		}
		text = unsafe.String(unsafe.SliceData(content), len(content))
	} else if m.region != nil {
		text = strings.Clone(text)
	}
	if match := declaredEncoding(text); !utf8.ValidString(text) && (match == nil || isUnicodeLabel(text[match[2]:match[3]])) {
		m.warnOfForeignText(text)
	}
	return decoded(m.Source.Name(), text, m.isMarked)
}

// Close releases the mapping.
func (m *Mapped) Close() error {
	if m.closeFile(); m.region == nil {
		return nil
	}
	return m.region.Unmap()
}

// Fail ends the reading of a text that is kept elsewhere, as a fault would that of a mapped one. Guard returns the error.
func Fail(err error) { support.Fail[Mapped](err) }

// Guard runs read, which touches the named file's text. If another program
// shortens a mapped file, the access faults; Guard returns that as an error, and so any other fault at run time.
func Guard(name string, read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = Changed(name)
		case runtime.Error:
			err = diag.InFile(name, diag.Failed, support.Defect(cause).Error())
		default:
			panic(cause)
		}
	}()
	if failure := support.Catch[Mapped](func() { err = read() }); failure != nil {
		return failure
	}
	return err
}

// GuardWorker is Guard for the whole of a goroutine, which no panic may leave.
func GuardWorker(name string, read func() error) error {
	return support.Safely(func() error { return Guard(name, read) })
}
