package textfile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestTheModelIsFoundInAnArchive(t *testing.T) {
	zeros := strings.Repeat("\x00", 10240)
	for name, archive := range map[string]string{
		"padded":            qtest.Gzipped("model") + zeros,
		"one zero":          qtest.Gzipped("model") + "\x00",
		"members":           qtest.Gzipped("mo") + qtest.Gzipped("") + qtest.Gzipped("del") + zeros,
		"XML and a readme":  qtest.Zipped("README.txt", "read me", "plant/P1.XML", "model"),
		"IFC and XML":       qtest.Zipped("notes.xml", "<a/>", "a.ifc", "model"),
		"the root of three": qtest.Zipped("parts/a.stp", "a", "ISO-10303.p21", "model", "b.p21", "b"),
	} {
		text, err := textfile.Slurp(t.Context(), "f", strings.NewReader(archive))
		require.NoError(t, err, name)
		assert.Equal(t, "model", text.Source.Text(), name)
	}
	for archive, want := range map[string]string{
		qtest.Gzipped("model") + zeros + "more":           "damaged",
		qtest.Gzipped("model") + "\x1f":                   "damaged",
		qtest.Zipped("a.xml", "a", "b.xml", "b", "c", ""): "holds 2 models",
	} {
		_, err := textfile.Slurp(t.Context(), "f", strings.NewReader(archive))
		assert.ErrorContains(t, err, want)
	}
}
