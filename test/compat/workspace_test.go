package compat

import (
	"errors"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const projectRoot = "../.."

// build compiles the command from the working tree.
func build(t *testing.T) string {
	// The test cache knows only of the folders that the test itself reads, not of those that the compiler does.
	require.NoError(t, filepath.WalkDir(projectRoot, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" && entry.IsDir() {
			return fs.SkipDir
		}
		return err
	}))
	binary := filepath.Join(t.TempDir(), "qtrans.exe")
	output, err := exec.Command("go", "build", "-buildvcs=false", "-o", binary, projectRoot+"/cmd/qtrans").CombinedOutput()
	require.NoError(t, err, "%s", output)
	return binary
}

// A workspace is a copy of the inputs, in which the cases of one file run in order.
type workspace struct {
	binary, dir string
	// mirror is a server that has no schema, so that "schema get" never leaves the machine.
	mirror string
	// flags and models are the arguments of the last "flags" and "models" lines.
	flags, models []string
}

func newWorkspace(t *testing.T, binary string) *workspace {
	mirror := httptest.NewServer(http.NotFoundHandler())
	t.Cleanup(mirror.Close)
	w := &workspace{binary: binary, dir: t.TempDir(), mirror: mirror.URL}
	require.NoError(t, os.CopyFS(w.dir, os.DirFS("testdata/inputs")))
	return w
}

var errorCode = regexp.MustCompile(`\berror\[([\w-]+)\]`)

// run takes the last two arguments "< FILE" as standard input, and $MIRROR as the mirror's URL.
func (w *workspace) run(t *testing.T, groups ...[]string) outcome {
	args, stdin := slices.Concat(groups...), ""
	if at := slices.Index(args, "<"); at >= 0 {
		args, stdin = args[:at], w.read(t, args[at+1])
	}
	if at := slices.Index(args, "$MIRROR"); at >= 0 {
		args[at] = w.mirror
	}
	var stdout, stderr strings.Builder
	command := exec.CommandContext(t.Context(), w.binary, args...)
	command.Dir, command.Stdin, command.Stdout, command.Stderr = w.dir, strings.NewReader(stdin), &stdout, &stderr
	command.Env = append(os.Environ(), "QTRANS_DATA=data", "QTRANS_MIRROR="+w.mirror, "CLICOLOR_FORCE=")
	if err := command.Run(); err != nil {
		_, exited := errors.AsType[*exec.ExitError](err)
		require.True(t, exited, "%v", err)
	}
	// A panic exits with 2, as bad input does.
	require.NotContains(t, stderr.String(), "\ngoroutine ")
	o := outcome{status: command.ProcessState.ExitCode(), stdout: stdout.String(), stderr: stderr.String()}
	for _, match := range errorCode.FindAllStringSubmatch(o.stderr, -1) {
		if !slices.Contains(o.errors, match[1]) {
			o.errors = append(o.errors, match[1])
		}
	}
	return o
}

func (w *workspace) read(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join(w.dir, name))
	require.NoError(t, err)
	return string(text)
}

// rows runs a query on the current models.
func (w *workspace) rows(t *testing.T, query ...string) outcome {
	return w.run(t, []string{"run"}, query, w.flags, w.models)
}

func (w *workspace) rowsOfXML(t *testing.T, xml string) outcome {
	require.NoError(t, os.WriteFile(filepath.Join(w.dir, "translation.xml"), []byte(xml), 0o600))
	return w.rows(t, "translation.xml")
}

func (w *workspace) translate(t *testing.T, query []string) outcome {
	return w.run(t, []string{"translate"}, query, w.flags)
}
