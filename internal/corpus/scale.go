package corpus

import (
	"bufio"
	"strings"

	"github.com/qtrans/qtrans/internal/repeat"
)

// Repeated returns a Part 21 file with its instances written several times, renumbered.
func Repeated(text string, copies int) string {
	template, err := repeat.Parse(text)
	if err != nil {
		panic(err)
	}
	var repeated strings.Builder
	out := bufio.NewWriter(&repeated)
	template.Write(out, copies)
	_ = out.Flush()
	return repeated.String()
}
