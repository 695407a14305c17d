package qtrans

import (
	"context"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// An Input is a schema, library, query or model to be read.
type Input struct {
	name string
	// open is nil for a file.
	open   func() io.Reader
	syntax Syntax
	// encoding is "" unless the user has named it.
	encoding string
	// decoded, unless it is nil, is text that has been read before.
	decoded *diag.Source
	// ctx is nil unless the caller has given one.
	ctx       context.Context
	wantsCopy bool
	// files is set by the session that reads it, unless it has its own.
	files       textfile.Files
	hasOwnFiles bool
}

// File returns the input at a path.
func File(path string) Input { return Input{name: path} }

// Text returns an input held in memory. Diagnostics call it name.
func Text(name, text string) Input {
	return Input{name: name, open: func() io.Reader { return strings.NewReader(text) }}
}

// Edited returns a query, library, table or schema as it stands in an editor. The text is taken as it is, whatever encoding
// it declares, and the files that it names are looked for beside the path.
func Edited(path, text string) Input { return Input{name: path, decoded: diag.NewSource(path, text)} }

// Reader returns an input that is read from r, once. Diagnostics call it name.
func Reader(name string, r io.Reader) Input {
	return Input{name: name, open: func() io.Reader { return r }}
}

// WithEncoding returns a model whose bytes are read in an encoding, such as "gbk", "shift_jis" or "windows-1251", unless
// it has a byte-order mark. The name is one that browsers or the IANA know, or "" for none. It means nothing for any other input.
func (in Input) WithEncoding(name string) Input {
	in.encoding = name
	return in
}

// WithContext returns an input whose reading, parsing and checking end, with the context's error, when the context does.
// The context has no say over what is made from it.
func (in Input) WithContext(ctx context.Context) Input {
	in.ctx = ctx
	return in
}

// WithFS returns an input that is read, with all that it names, from a file system in place of the session's. See Session.UseFS.
func (in Input) WithFS(fsys fs.FS) Input {
	in.files, in.hasOwnFiles = textfile.Within(fsys), true
	return in
}

// AsPrivateCopy returns a model that is read into memory whole, so that its file may change while it is open.
// Otherwise a large file is mapped, and once it is written, all reading of the model fails.
func (in Input) AsPrivateCopy() Input {
	in.wantsCopy = true
	return in
}

func (in Input) context() context.Context { return in.access().Context() }

func (in Input) access() textfile.Files { return in.files.WithContext(in.ctx) }

// folder returns where a file is, and "" for any other input.
func (in Input) folder() string {
	if in.open != nil {
		return ""
	}
	return filepath.Dir(in.name)
}

func (in Input) text() (*diag.Source, error) {
	if in.decoded != nil {
		return in.decoded, nil
	}
	if in.open == nil {
		return in.access().Read(in.name)
	}
	return textfile.ReadFrom(in.context(), in.name, in.open())
}

func (in Input) mapped() (*textfile.Mapped, error) {
	if in.open == nil {
		return in.access().Map(in.name, in.wantsCopy)
	}
	return textfile.Slurp(in.context(), in.name, in.open())
}
