package corpus

import (
	"bufio"
	"strings"
)

// Repeated returns a Part 21 file with its instances written several times, renumbered.
func Repeated(text string, copies int) string {
	template, err := ParseTemplate(text)
	if err != nil {
		panic(err)
	}
	var repeated strings.Builder
	out := bufio.NewWriter(&repeated)
	template.Write(out, copies)
	_ = out.Flush()
	return repeated.String()
}
