package textfile

import (
	"archive/zip"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
)

// MaxText is the size of the largest query, library, table or schema.
const MaxText = 32 << 20

// maxUnpacked is far above the 5 to 20 times that real models shrink, and far below the 1,000 that deflate can reach.
func maxUnpacked(packed int) int { return MaxText + 100*packed }

// unpack returns the file in a gzip or zip archive, and any other content as it is.
func unpack(ctx context.Context, name, content string, limit int) (string, error) {
	var file io.Reader
	var err error
	switch {
	case strings.HasPrefix(content, "\x1f\x8b"):
		file, err = openGzipped(content)
	case strings.HasPrefix(content, "PK\x03\x04"), strings.HasPrefix(content, "PK\x05\x06"):
		file, err = openZipped(name, content)
	default:
		return content, nil
	}
	var text strings.Builder
	if err == nil {
		_, err = io.Copy(&text, io.LimitReader(cancellable{ctx, file}, int64(limit)+1))
	}
	switch _, located := err.(diag.Diagnostic); { //nolint:errorlint // openZipped does not wrap its own.
	case ctx.Err() != nil:
		return "", ctx.Err()
	case located:
		return "", err
	case err != nil:
		return "", diag.InFile(name, diag.Unreadable, fmt.Sprintf("the archive is damaged or cut short: %v", err))
	case text.Len() > limit:
		return "", diag.InFile(name, diag.Limit, fmt.Sprintf("the archive unpacks to more than %d MB", limit>>20)).
			WithHint("if it is a model that you trust, unpack it first")
	}
	return text.String(), nil
}

// paddedGzip reads members until only zeros are left, as a tape or a block device adds.
type paddedGzip struct {
	*gzip.Reader
	content string
	rest    *strings.Reader
}

func openGzipped(content string) (io.Reader, error) {
	g := paddedGzip{&gzip.Reader{}, content, strings.NewReader(content)}
	return g, g.nextMember()
}

func (g paddedGzip) nextMember() error {
	err := g.Reset(g.rest)
	g.Multistream(false)
	return err
}

func (g paddedGzip) Read(buffer []byte) (int, error) {
	n, err := g.Reader.Read(buffer)
	if errors.Is(err, io.EOF) && strings.TrimLeft(g.content[len(g.content)-g.rest.Len():], "\x00") != "" {
		err = g.nextMember()
	}
	return n, err
}

// modelNames match the model among several files, the best first. The third edition of Part 21 names an archive's root.
var modelNames = [][]string{{"/iso-10303.p21"}, {".ifc", ".stp", ".step", ".p21", ".ifcxml"}, {".xml"}}

func likeliest(files []*zip.File) (found []*zip.File) {
	for _, endings := range modelNames {
		for _, f := range files {
			if slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix("/"+strings.ToLower(f.Name), ending) }) {
				found = append(found, f)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// openZipped takes the only file, or else the only model. An .ifczip may also hold textures.
func openZipped(name, content string) (io.Reader, error) {
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, err
	}
	files := slices.DeleteFunc(slices.Clone(archive.File), func(f *zip.File) bool {
		return f.FileInfo().IsDir() || strings.HasPrefix(path.Base(f.Name), ".") || strings.HasPrefix(f.Name, "__MACOSX/")
	})
	if len(files) > 1 {
		files = likeliest(files)
	}
	const encrypted = 1
	switch {
	case len(files) == 0:
		return nil, diag.InFile(name, diag.WrongKind, "the archive holds no model")
	case len(files) > 1:
		return nil, diag.InFile(name, diag.WrongKind,
			fmt.Sprintf("the archive holds %d models, such as %s and %s", len(files), files[0].Name, files[1].Name)).
			WithHint("unpack it, and give the folder")
	case files[0].Flags&encrypted != 0:
		return nil, diag.InFile(name, diag.Unsupported, "the archive is encrypted")
	}
	return files[0].Open()
}

// Unpacked returns a model as it is, or else what its archive holds, up to a size. That is never an archive again.
func Unpacked(ctx context.Context, name, content string, limit int) (string, error) {
	text, err := unpack(ctx, name, content, min(limit, maxUnpacked(len(content))))
	if err == nil && isArchive(text) {
		return "", diag.InFile(name, diag.WrongKind, "the archive holds another archive, not a model")
	}
	return text, err
}
