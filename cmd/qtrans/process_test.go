package main

import (
	"bufio"
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// A workdir is a folder with the examples in it, and no schemas installed.
type workdir struct {
	*testing.T
	folder string
}

func newWorkdir(t *testing.T) workdir {
	w := workdir{t, t.TempDir()}
	require.NoError(t, os.CopyFS(w.folder, os.DirFS(filepath.Join(projectRoot, "examples"))))
	return w
}

func (w workdir) command(name string, args ...string) *exec.Cmd {
	c := exec.CommandContext(w.Context(), name, args...)
	c.Dir, c.Env = w.folder, append(os.Environ(), "QTRANS_DATA=data", "CLICOLOR_FORCE=")
	return c
}

// shell returns all that a command line prints, and its exit status.
func (w workdir) shell(line string) (string, int) {
	c := w.command("bash", "-c", line)
	output, _ := c.CombinedOutput()
	return string(output), c.ProcessState.ExitCode()
}

func (w workdir) write(name, content string) {
	require.NoError(w, os.WriteFile(filepath.Join(w.folder, name), []byte(content), 0o600))
}

func TestEveryCommandHasExamplesThatRun(t *testing.T) {
	t.Parallel()
	w, lines := newWorkdir(t), regexp.MustCompile(`(?m)^ +(qtrans [a-z]+ .*)$`)
	for _, command := range append(words(newParser("").Model.Node), "") {
		help, _ := w.shell("qtrans " + command + " --help")
		require.NotEmpty(t, lines.FindAllString(examples[command], -1), command)
		for _, example := range lines.FindAllStringSubmatch(examples[command], -1) {
			assert.Contains(t, help, example[1])
			if command == "serve" {
				assert.Zero(t, shell{w.folder, "data"}.serve(t, strings.Fields(example[1])[2:]...).stop())
				continue
			}
			output, status := w.shell(example[1])
			if strings.Contains(example[1], "--ids") {
				assert.Equal(t, exitFindings, status, output)
			} else {
				assert.Zero(t, status, output)
			}
		}
	}
}

func TestBashCompletesCommandsFlagsAndChoices(t *testing.T) {
	for typed, want := range map[string]string{
		"tr":                    "translate",
		"schema g":              "get",
		"lint --dis":            "--disable",
		"lint a.xml --format s": "sarif",
		"run ho":                "",
	} {
		got, _ := newWorkdir(t).shell(`eval "$(qtrans completion bash)"; COMP_WORDS=(qtrans ` + typed +
			`); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _qtrans; printf %s "${COMPREPLY[*]}"`)
		assert.Equal(t, want, got)
	}
}

func TestAClosedPipeEndsTheCommandQuietly(t *testing.T) {
	w := newWorkdir(t)
	w.write("large.ifc", corpus.Repeated(corpus.Read(t, filepath.Join(w.folder, "house.ifc")), 2000))
	output, status := w.shell("set -o pipefail; qtrans run -e IfcRoot large.ifc --show GlobalId | head -n 1")
	assert.Equal(t, "#1\t0House0000000000000001\n", output)
	assert.Zero(t, status)
	output, _ = w.shell("qtrans --help | true")
	assert.Empty(t, output)
}

func TestAnInterruptEndsTheCommandQuietly(t *testing.T) {
	w := newWorkdir(t)
	w.write("large.ifc", corpus.Repeated(corpus.Read(t, filepath.Join(w.folder, "house.ifc")), 2000))
	c := w.command("qtrans", "run", "-e", "IfcRoot", "large.ifc", "--show", "GlobalId")
	var said bytes.Buffer
	c.Stderr = &said
	rows, err := c.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, c.Start())
	// With the rest unread, the command cannot end by itself.
	_, err = bufio.NewReader(rows).ReadString('\n')
	require.NoError(t, err)
	require.NoError(t, c.Process.Signal(os.Interrupt))
	require.Error(t, c.Wait())
	assert.Equal(t, exitInterrupted, c.ProcessState.ExitCode())
	assert.Empty(t, said.String())
}

func TestGetInstallsNothingButThePinnedFile(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasSuffix(r.URL.Path, "IFC4.exp") {
			w.WriteHeader(http.StatusNotFound)
		}
		_, _ = io.WriteString(w, "SCHEMA IFC4; ENTITY e; END_ENTITY; END_SCHEMA;")
	}))
	defer server.Close()
	w := newWorkdir(t)
	for name, want := range map[string]string{"IFC4": "SHA-256 is", "AP214": "404", "AP209": "no download is known"} {
		output, status := w.shell("qtrans schema get " + name + " --mirror " + server.URL)
		assert.Contains(t, output, want)
		assert.Equal(t, exitBadInput, status)
	}
	assert.NoDirExists(t, filepath.Join(w.folder, "data"))
}

func TestCorpusGetInstallsEachSchema(t *testing.T) {
	schemas, sources := corpus.Path(t, "schemas"), corpus.Read(t, corpus.Path(t, "SOURCES.md"))
	names := strings.NewReplacer("IFC4.exp", "IFC4_ADD2_TC1.exp", "TC184_SC4_WG12_N10962", "ap242_n10962", "IFC4x1_FINAL", "older/IFC4X1")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		http.ServeFile(w, r, filepath.Join(schemas, names.Replace(filepath.Base(r.URL.Path))))
	}))
	defer server.Close()
	w := newWorkdir(t)
	for _, d := range builtin.Dictionaries {
		parts := strings.Split(d.Origin().Path, "/")
		assert.Contains(t, sources, parts[1]+"/"+parts[2]+" | "+parts[3])
		output, status := w.shell("qtrans schema get " + strings.ToLower(d.Short) + " --mirror " + server.URL)
		assert.Zero(t, status, output)
	}
	output, _ := w.shell("qtrans schema list")
	assert.Equal(t, len(builtin.Dictionaries), strings.Count(output, "installed"), output)
	output, _ = w.shell("qtrans check house.ifc gearbox.stp --only structure")
	assert.Equal(t, "house.ifc: 0 violations\ngearbox.stp: 0 violations\n", output)
}

func TestAnInterruptStopsAnExportAndLeavesTheOldFile(t *testing.T) {
	w := newWorkdir(t)
	w.write("large.ifc", corpus.Repeated(corpus.Read(t, filepath.Join(w.folder, "house.ifc")), 3000))
	w.write("facts.pl", "old")
	drafts := func() []string { return qtest.Must(filepath.Glob(filepath.Join(w.folder, ".qtrans-*"))) }
	c := w.command("qtrans", "export", "large.ifc", "--to", "prolog", "-o", "facts.pl")
	require.NoError(t, c.Start())
	require.Eventually(t, func() bool { return len(drafts()) > 0 }, time.Minute, time.Millisecond)
	require.NoError(t, c.Process.Signal(os.Interrupt))
	require.Error(t, c.Wait())
	assert.Equal(t, exitInterrupted, c.ProcessState.ExitCode())
	assert.Equal(t, "old", corpus.Read(t, filepath.Join(w.folder, "facts.pl")))
	assert.Empty(t, drafts())
}
