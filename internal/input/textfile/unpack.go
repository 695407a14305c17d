package textfile

import (
	"archive/zip"
	"compress/gzip"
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
func unpack(name, content string, limit int) (string, error) {
	var file io.Reader
	var err error
	switch {
	case strings.HasPrefix(content, "\x1f\x8b"):
		file, err = gzip.NewReader(strings.NewReader(content))
	case strings.HasPrefix(content, "PK\x03\x04"), strings.HasPrefix(content, "PK\x05\x06"):
		file, err = openZipped(name, content)
	default:
		return content, nil
	}
	var text strings.Builder
	if err == nil {
		_, err = io.Copy(&text, io.LimitReader(file, int64(limit)+1))
	}
	switch _, located := err.(diag.Diagnostic); { //nolint:errorlint // openZipped does not wrap its own.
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

var modelExtensions = []string{".ifc", ".stp", ".step", ".p21", ".ifcxml"}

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
		files = slices.DeleteFunc(files, func(f *zip.File) bool { return !slices.Contains(modelExtensions, strings.ToLower(path.Ext(f.Name))) })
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
