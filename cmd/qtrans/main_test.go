package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/qtrans/qtrans/internal/testutil/corpus"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"qtrans": main}) }

const projectRoot = "../.."

func runScripts(t *testing.T, folder, corpusPath string) {
	testscript.Run(t, testscript.Params{
		Dir: folder,
		Setup: func(env *testscript.Env) error {
			env.Setenv("CORPUS", corpusPath)
			env.Setenv("QTRANS_DATA", filepath.Join(env.WorkDir, "data"))
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join(projectRoot, "examples")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits STATUS PROGRAM ARGS...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		failure, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		status = failure.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, not %s", status, args[0])
	}
}

func TestScripts(t *testing.T) { runScripts(t, "testdata/script", "") }

func TestCorpusScripts(t *testing.T) { runScripts(t, "testdata/corpus", corpus.Path(t)) }
