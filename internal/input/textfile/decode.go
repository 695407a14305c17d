// Package textfile takes a file or a stream and gives its text: it reads or maps the file, unpacks
// any archive, and undoes the encoding. All input comes through it, so every syntax accepts the same.
package textfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support"
)

const byteOrderMark = "\uFEFF"

var xmlEncoding = support.LazyRegexp(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"'>]*)["']`)

// Read is that of all the system's files.
func Read(path string) (*diag.Source, error) { return Files{}.Read(path) }

// Read returns the decoded text of a query, library or schema file.
func (f Files) Read(path string) (*diag.Source, error) {
	raw, err := f.ReadRaw(path)
	if err != nil {
		return nil, err
	}
	return Decode(path, raw)
}

// ReadRaw returns the bytes that Read decodes.
func (f Files) ReadRaw(path string) (string, error) {
	file, err := f.open(path)
	if err != nil {
		return "", Unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	var content strings.Builder
	if info, err := file.Stat(); err == nil && info.Size() <= MaxText {
		content.Grow(int(info.Size()))
	}
	raw, err := readInto(&content, path, cancellable{f.Context(), file})
	f.recorder.note(path, raw, err)
	return raw, err
}

// ReadFrom is Read for a stream.
func ReadFrom(ctx context.Context, name string, r io.Reader) (*diag.Source, error) {
	raw, err := ReadRawFrom(ctx, name, r)
	if err != nil {
		return nil, err
	}
	return Decode(name, raw)
}

// ReadRawFrom is ReadRaw for a stream.
func ReadRawFrom(ctx context.Context, name string, r io.Reader) (string, error) {
	return readInto(&strings.Builder{}, name, cancellable{ctx, r})
}

// copyBuffers are shared since a folder may have a thousand files that are each far smaller than one.
var copyBuffers = sync.Pool{New: func() any { return new([32 << 10]byte) }}

func readInto(content *strings.Builder, name string, r io.Reader) (string, error) {
	buffer := copyBuffers.Get().(*[32 << 10]byte)
	defer copyBuffers.Put(buffer)
	if _, err := io.CopyBuffer(content, io.LimitReader(r, MaxText+1), buffer[:]); err != nil {
		return "", Unreadable(name, err)
	}
	if content.Len() > MaxText {
		fault := diag.InFile(name, diag.Limit, fmt.Sprintf("only a model can be larger than %d MB", MaxText>>20))
		return "", fault.WithHint("if this is a model, give the query first")
	}
	return content.String(), nil
}

// Decode turns the bytes of a query, library or schema into UTF-8. A
// byte-order mark decides first, then an XML declaration. Unmarked text that
// is not UTF-8 is taken as Windows-1252.
func Decode(name, raw string) (*diag.Source, error) {
	raw, err := unpack(context.Background(), name, raw, MaxText)
	if err != nil {
		return nil, err
	}
	text, marked := stripUnicodeMarks(raw)
	return decoded(name, text, marked)
}

func decoded(name, text string, marked bool) (*diag.Source, error) {
	text = withoutPreamble(text)
	legacy, err := legacyEncoding(name, text, marked)
	if err != nil {
		return nil, err
	}
	if legacy != nil {
		text = convert(legacy, text)
	}
	return diag.NewSource(name, text), nil
}

// legacyEncoding returns nil for UTF-8.
func legacyEncoding(name, text string, marked bool) (legacy encoding.Encoding, err error) {
	if !utf8.ValidString(text) {
		legacy = charmap.Windows1252
	} else if marked {
		return nil, nil
	}
	if match := declaredEncoding(text); match != nil {
		at := diag.NewSource(name, text).Span(match[2], match[3])
		// A declaration that reads as single bytes is not in UTF-16, whatever it says.
		if !isUnicodeLabel(at.Text()) {
			if legacy, err = Encoding(at.Text()); err != nil {
				return nil, diag.Errorf(at, diag.Unsupported, "unknown encoding %q", at.Text()).WithHint("save the file as UTF-8")
			}
		}
	}
	return legacy, nil
}

// AsUTF8 returns bytes that Decode reads as the text: with a byte-order mark, if that declares another encoding.
func AsUTF8(text string) string {
	if legacy, err := legacyEncoding("", text, false); legacy != nil || err != nil {
		return byteOrderMark + text
	}
	return text
}

func isUnicodeLabel(label string) bool { return strings.HasPrefix(strings.ToLower(label), "utf") }

func declaredEncoding(text string) []int {
	if !strings.HasPrefix(strings.TrimSpace(text), "<?xml") {
		return nil
	}
	return xmlEncoding().FindStringSubmatchIndex(text)
}

// IsWrapped reports whether Decode would leave out any of a file: an archive, or text before its start.
func IsWrapped(raw string) bool {
	text, _ := stripUnicodeMarks(raw)
	return isArchive(raw) || strings.TrimSpace(withoutPreamble(text)) != strings.TrimSpace(text)
}

func isArchive(raw string) bool {
	unpacked, err := unpack(context.Background(), "", raw, 0)
	return err != nil || len(unpacked) != len(raw)
}

// StartsAsXML tells XML from every other syntax that is read here.
func StartsAsXML(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "<") }

// preambleEnd returns where an XML declaration starts a line after other text, such as a mail's header, or else 0.
func preambleEnd(text string) int {
	const reach = 64 << 10
	at := strings.Index(text[:min(len(text), reach)], "<?xml version")
	if at <= 0 || text[at-1] != '\n' && text[at-1] != '\r' || StartsAsXML(text) {
		return 0
	}
	return at
}

// withoutPreamble keeps the lines, so that line numbers stay right.
func withoutPreamble(text string) string {
	at := preambleEnd(text)
	blank := func(r rune) rune {
		if r == '\n' || r == '\r' {
			return r
		}
		return ' '
	}
	return strings.Map(blank, text[:at]) + text[at:]
}

// stripUnicodeMarks converts UTF-16 and UTF-32 and drops byte-order marks.
func stripUnicodeMarks(raw string) (text string, marked bool) {
	wide := wideEncoding(raw)
	if wide != nil {
		raw = convert(wide, raw)
	}
	text = strings.TrimLeft(raw, byteOrderMark)
	return text, wide != nil || len(text) < len(raw)
}

// wideEncoding returns UTF-16, UTF-32 or nil. Every format read here opens with ASCII, so zero bytes give away an unmarked file.
func wideEncoding(raw string) (wide encoding.Encoding) {
	switch {
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"):
		wide = utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		wide = utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\xff\xfe"), len(raw) >= 4 && raw[0] != 0 && raw[1] == 0 && raw[3] == 0:
		wide = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(raw, "\xfe\xff"), len(raw) >= 4 && raw[0] == 0 && raw[1] != 0 && raw[2] == 0:
		wide = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return wide
}

// convert cannot fail: x/text decoders write U+FFFD for what they cannot map.
func convert(from encoding.Encoding, raw string) string {
	text, _ := from.NewDecoder().String(raw)
	return text
}

// Unreadable reports a file that the system would not give.
func Unreadable(path string, err error) error {
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return diag.InFile(path, diag.Unreadable, fmt.Sprintf("cannot read the file: %v", err))
}
