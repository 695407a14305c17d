package compat

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A testCase is a line "KIND: ARGUMENTS" of a case file, and the outcomes recorded below it.
type testCase struct {
	line       int
	kind, text string
	// preamble is the comments and blank lines above.
	preamble string
	recorded []outcome
}

// An outcome is written as "=> STATUS CODE...", and then each line of standard output after a bar.
type outcome struct {
	status int
	// errors are the codes of the errors on standard error.
	errors []string
	stdout string
	// stderr explains a failed test. It is for people, so it is neither recorded nor compared.
	stderr string
}

func readCases(t *testing.T, path string) (cases []*testCase) {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	preamble, number := "", 0
	for line := range strings.Lines(string(text)) {
		number++
		switch fields := strings.Fields(line); {
		case len(fields) == 0 || line[0] == '#':
			preamble += line
		case fields[0] == "=>":
			status, err := strconv.Atoi(fields[1])
			require.NoError(t, err, "%s:%d", path, number)
			last := cases[len(cases)-1]
			last.recorded = append(last.recorded, outcome{status: status, errors: fields[2:]})
		case line[0] == '|':
			recorded := cases[len(cases)-1].recorded
			recorded[len(recorded)-1].stdout += strings.TrimPrefix(line[1:], " ")
		default:
			kind, text, _ := strings.Cut(line, ":")
			cases = append(cases, &testCase{line: number, kind: kind, text: strings.TrimSpace(text), preamble: preamble})
			preamble = ""
		}
	}
	require.NotEmpty(t, cases, path)
	return cases
}

func writeCases(t *testing.T, path string, cases []*testCase) {
	var text strings.Builder
	for _, c := range cases {
		fmt.Fprintln(&text, c.preamble+strings.TrimSpace(c.kind+": "+c.text))
		for _, o := range c.recorded {
			fmt.Fprintln(&text, strings.TrimSpace(fmt.Sprintf("=> %d %s", o.status, strings.Join(o.errors, " "))))
			for line := range strings.Lines(o.stdout) {
				require.True(t, strings.HasSuffix(line, "\n"), "%s:%d: the output must end with a line break", path, c.line)
				if line != "\n" {
					line = " " + line
				}
				text.WriteString("|" + line)
			}
		}
	}
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
}

var argument = regexp.MustCompile("\"[^\"]*\"|`[^`]*`|\\S+")

// arguments splits at blanks, except inside double quotes or backquotes. There are no escapes, since EXPRESS has backslashes.
func arguments(text string) []string {
	args := argument.FindAllString(text, -1)
	for i, arg := range args {
		if arg[0] == '"' || arg[0] == '`' {
			args[i] = arg[1 : len(arg)-1]
		}
	}
	return args
}
