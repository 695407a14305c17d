package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const testToken = "token-of-the-tests"

// A running is the process of a server.
type running struct {
	url     string
	process *exec.Cmd
	// log is a file, which has all its standard error.
	log string
}

// serve starts a server on a free port, which lasts until the test ends.
func (s shell) serve(t *testing.T, args ...string) running {
	return s.serveWith(t, testToken, append(args, "--listen", "127.0.0.1:0")...)
}

func (s shell) serveWith(t *testing.T, token string, args ...string) running {
	r := running{process: exec.Command("qtrans", append([]string{"serve"}, args...)...), log: filepath.Join(t.TempDir(), "log")}
	log := qtest.Must(os.Create(r.log))
	defer func() { require.NoError(t, log.Close()) }()
	r.process.Dir, r.process.Stderr, r.process.Env = s.folder, log, append(os.Environ(), "QTRANS_DATA="+s.data, tokenVariable+"="+token)
	out := qtest.Must(r.process.StdoutPipe())
	require.NoError(t, r.process.Start())
	t.Cleanup(r.kill)
	line, err := bufio.NewReader(out).ReadString('\n')
	require.NoError(t, err, "%q: %s", args, r.logged())
	r.url = strings.TrimSuffix(line, "\n")
	return r
}

func (r running) logged() string { return string(qtest.Must(os.ReadFile(r.log))) }

// stop returns the exit status after SIGTERM.
func (r running) stop() int {
	_ = r.process.Process.Signal(syscall.SIGTERM)
	_ = r.process.Wait()
	return r.process.ProcessState.ExitCode()
}

func (r running) kill() {
	_ = r.process.Process.Kill()
	_ = r.process.Wait()
}
