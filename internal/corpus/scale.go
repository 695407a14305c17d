package corpus

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	dataStart = regexp.MustCompile(`(?s)ENDSEC\s*;.*?DATA\s*;`)
	// Strings and comments are matched so that a number inside one is passed over.
	instanceName = regexp.MustCompile(`(?s)'[^']*'|/\*.*?\*/|#\d+`)
)

// Repeated returns a Part 21 file with its instances written several times, renumbered.
func Repeated(text string, copies int) string {
	start, end := dataStart.FindStringIndex(text)[1], strings.LastIndex(text, "ENDSEC")
	var out strings.Builder
	out.WriteString(text[:start])
	highest := 0
	for range copies {
		offset := highest
		out.WriteString(instanceName.ReplaceAllStringFunc(text[start:end], func(token string) string {
			number, err := strconv.Atoi(token[1:])
			if err != nil {
				return token
			}
			highest = max(highest, number+offset)
			return "#" + strconv.Itoa(number+offset)
		}))
	}
	return out.String() + text[end:]
}
