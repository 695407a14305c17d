package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/compile"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

var codeBlock = regexp.MustCompile("(?ms)^```(\\w*) ?([^\n]*)\n(.*?)^```$")

func projectFile(t *testing.T, path string) string {
	return corpus.Read(t, filepath.Join(projectRoot, path))
}

// TestDocumentedExamples runs every code block of the manual:
//
//   - "console" holds commands after "$ ", each followed by all that it prints. With the corpus, as in CI,
//     each query among them is also asked in every other way. A server takes a free port, which the later commands use;
//   - "go" must stand in an Example test;
//   - "sh" holds only commands that .ci/run runs itself;
//   - any other names a file, which is written for the commands that follow.
func TestDocumentedExamples(t *testing.T) {
	t.Parallel()
	pages, err := filepath.Glob(filepath.Join(projectRoot, "docs", "*.md"))
	require.NoError(t, err)
	for _, page := range append(pages, filepath.Join(projectRoot, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			folder, text, stores := t.TempDir(), corpus.Read(t, page), newStores(t)
			require.NoError(t, os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(projectRoot, "examples"))))
			for _, block := range codeBlock.FindAllStringSubmatch(text, -1) {
				switch language, file, content := block[1], block[2], block[3]; language {
				case "console":
					runSession(t, folder, content, stores)
				case "go":
					assert.Contains(t, strings.ReplaceAll(projectFile(t, "example_test.go"), "\n\t", "\n"), content)
				case "sh":
					for line := range strings.Lines(content) {
						assert.Contains(t, projectFile(t, ".ci/run"), strings.TrimSpace(line))
					}
				default:
					require.Regexp(t, `(?m)^\$ .*`+regexp.QuoteMeta(file)+`\b`, strings.ReplaceAll(text, "\\\n", ""),
						"no command uses the %s block", language)
					require.NoError(t, os.WriteFile(filepath.Join(folder, file), []byte(content), 0o600))
				}
			}
		})
	}
}

func runSession(t *testing.T, folder, session string, stores stores) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need a POSIX shell")
	}
	const usualAddress = "http://127.0.0.1:8210"
	token, address := "", usualAddress
	for _, step := range strings.Split("\n"+session, "\n$ ")[1:] {
		command, want, _ := strings.Cut(strings.ReplaceAll(step, "\\\n", ""), "\n")
		if value, isToken := strings.CutPrefix(command, "export "+tokenVariable+"="); isToken {
			token = value
			continue
		}
		if args, isServer := strings.CutPrefix(strings.TrimSuffix(command, " &"), "qtrans serve "); isServer {
			address = shell{folder, "data"}.serveWith(t, token, append(strings.Fields(args), "--listen", "127.0.0.1:0")...).url
			assert.Equal(t, usualAddress, strings.TrimSpace(want))
			continue
		}
		require.False(t, address == usualAddress && strings.Contains(command, usualAddress), "start a server first")
		process := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(command, usualAddress, address))
		if process.Dir = folder; strings.HasPrefix(command, "go run ") {
			process.Dir = projectRoot
		}
		// A verbose test run must not make "go run" verbose too.
		process.Env = append(os.Environ(), "GOFLAGS=", "QTRANS_DATA=data", "CLICOLOR_FORCE=", tokenVariable+"="+token)
		got, _ := process.CombinedOutput()
		assert.Equal(t, strings.TrimSpace(want), strings.TrimSpace(string(got)), command)
		if corpus.IsPresent() {
			stores.assertOneAnswer(t, shell{folder, "data"}, argumentsOf(t, command))
		}
	}
}

func TestEachDocumentedOperatorGivesItsXML(t *testing.T) {
	session := qtrans.NewSession()
	require.NoError(t, session.LoadSchema(qtrans.File(filepath.Join(projectRoot, "examples", "workshop.exp"))))
	rows := regexp.MustCompile("(?m)\\| `([^`]+)` \\| `(<[^`]+)` \\|$").FindAllStringSubmatch(projectFile(t, "docs/reference-paths.md"), -1)
	require.NotEmpty(t, rows)
	for _, row := range rows {
		translation, err := session.Translate(qtrans.Text("example.refpath", strings.ReplaceAll(row[1], `\|`, "|")), qtrans.TranslateOptions{})
		require.NoError(t, err)
		assert.Contains(t, regexp.MustCompile(`>\s+<`).ReplaceAllString(string(translation.Text), "><"), "<result>"+row[2]+"</result>")
	}
}

func TestEveryDiagnosticCodeIsDocumented(t *testing.T) {
	declared := regexp.MustCompile(`Code = "(.*)"`).FindAllStringSubmatch(projectFile(t, "diag/codes.go"), -1)
	documented := regexp.MustCompile("(?m)^\\| `([a-z-]+)` \\|").FindAllStringSubmatch(projectFile(t, "docs/diagnostics.md"), -1)
	codes := func(matches [][]string) (all []string) {
		for _, match := range matches {
			all = append(all, match[1])
		}
		return all
	}
	require.NotEmpty(t, declared)
	assert.ElementsMatch(t, codes(declared), codes(documented))
	assert.ElementsMatch(t, codes(declared), compile.CodeNames())
}
