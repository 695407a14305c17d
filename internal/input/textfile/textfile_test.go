package textfile_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/qtrans/qtrans/internal/input/textfile"
)

func TestDecodeUndoesEachEncoding(t *testing.T) {
	for text, encodings := range map[string][]encoding.Encoding{
		"<q>Façade €</q>": {
			unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		},
		`<?xml version="1.0" encoding="Shift_JIS"?><q>屋根</q>`:      {japanese.ShiftJIS, unicode.UTF8BOM},
		`<?xml version='1.0' encoding='iso-8859-2'?><q>Ściana</q>`: {charmap.ISO8859_2},
		`<?xml version="1.0" encoding="UTF-16"?><q>é</q>`:          {unicode.UTF8},
	} {
		for _, e := range encodings {
			raw, err := e.NewEncoder().String(text)
			require.NoError(t, err)
			source, err := textfile.Decode("f", raw)
			require.NoError(t, err)
			assert.Equal(t, text, source.Text(), "%v", e)
		}
	}
	_, err := textfile.Decode("f", `<?xml version="1.0" encoding="morse"?>`)
	assert.ErrorContains(t, err, `f:1:31: error[unsupported]: unknown encoding "morse"`)
}

func TestAMappedFileThatShrinksIsAnError(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems lock a mapped file, or keep its pages")
	}
	path := filepath.Join(t.TempDir(), "big.stp")
	require.NoError(t, os.WriteFile(path, []byte(strings.Repeat("x", 2<<20)), 0o600))
	mapped, err := textfile.Files{}.Map(path, false)
	require.NoError(t, err)
	require.NoError(t, os.Truncate(path, 0))
	err = textfile.Guard(path, func() error {
		assert.Contains(t, mapped.Source.Text()[1<<20:], "y")
		return nil
	})
	assert.ErrorContains(t, err, "the file changed while it was being read")
	assert.NoError(t, mapped.Close())
}

func TestReplaceKeepsTheModeAndLeavesNothingBehind(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out.xml")
	require.NoError(t, os.WriteFile(path, []byte("old and longer"), 0o600))
	before, err := os.Stat(path)
	require.NoError(t, err)
	require.NoError(t, textfile.Replace(path, []byte("new")))
	after, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, before.Mode(), after.Mode())
	assert.EqualValues(t, 3, after.Size())
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Len(t, entries, 1)
	assert.ErrorContains(t, textfile.Replace(filepath.Join(folder, "no", "out.xml"), nil), "cannot write the file")
}

func TestALargeXMLFileOutlivesItsMapping(t *testing.T) {
	text, path := "<q>"+strings.Repeat("Façade ", 200_000)+"</q>", filepath.Join(t.TempDir(), "large.xml")
	for _, saved := range []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)} {
		content, err := saved.NewEncoder().Bytes([]byte(text))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(path, content, 0o600))
		mapped, err := textfile.Files{}.Map(path, false)
		require.NoError(t, err)
		source, err := mapped.XML()
		require.NoError(t, err)
		require.NoError(t, mapped.Close())
		assert.True(t, source.Text() == text, saved)
	}
}
