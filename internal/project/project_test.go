package project_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/project"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
)

func TestAFileIsReadHoweverItIsSaved(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "größe.exp"), nil, 0o600))
	const text = "# Maße\r\nschemas = [\r\n\t'größe.exp', \"IFC4\",\r\n]"
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	require.NoError(t, err)
	for _, saved := range []string{text, "\uFEFF" + text, wide} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, project.FileName), []byte(saved), 0o600))
		settings, err := project.Read(project.Find(folder))
		require.NoError(t, err)
		assert.Equal(t, project.Settings{Schemas: []string{filepath.Join(folder, "größe.exp"), "IFC4"}}, settings)
	}
}

func TestEveryPrefixOfAFileIsReadOrHasALocatedError(t *testing.T) {
	path := filepath.Join(t.TempDir(), project.FileName)
	const text = "# é\nschemas = ['IFC4', \"\"\"AP214\"\"\"]\n[tool]\nx = {y = 1}\n"
	for end := range len(text) {
		require.NoError(t, os.WriteFile(path, []byte(text[:end]), 0o600))
		_, err := project.Read(path)
		for _, fault := range diag.From(err) {
			assert.Positive(t, fault.Line, "%q: %v", text[:end], fault)
		}
	}
}

func TestAFolderThatIsReachedThroughALinkFindsTheFileAboveTheLink(t *testing.T) {
	team, elsewhere := t.TempDir(), t.TempDir()
	path := filepath.Join(team, project.FileName)
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	require.NoError(t, os.Symlink(elsewhere, filepath.Join(team, "queries")))
	t.Chdir(filepath.Join(team, "queries"))
	assert.Equal(t, path, project.Find("."))
}
