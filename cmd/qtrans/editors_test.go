package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pelletier/go-toml/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// newProject returns a function that runs a program in a folder with the workshop's schema and some files.
func newProject(t *testing.T, files map[string]string, programs ...string) (folder string, run func(args ...string) (string, error)) {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip("this needs " + program)
		}
	}
	folder, home := t.TempDir(), t.TempDir()
	files["qtrans.toml"], files["workshop.exp"] = `schemas = ["workshop.exp"]`, projectFile(t, "examples/workshop.exp")
	for name, text := range files {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return folder, func(args ...string) (string, error) {
		// An editor that waits for a key would never end.
		ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
		defer cancel()
		process := exec.CommandContext(ctx, args[0], args[1:]...)
		process.Dir, process.Env = folder, append(os.Environ(), "HOME="+home, "XDG_CACHE_HOME="+home, "XDG_STATE_HOME="+home, "QTRANS_DATA="+home)
		var said strings.Builder
		process.Stderr = &said
		out, err := process.Output()
		if err != nil {
			return string(out) + said.String(), err
		}
		return string(out), nil
	}
}

func absolute(t *testing.T, path string) string {
	path, err := filepath.Abs(path)
	require.NoError(t, err)
	return path
}

func TestNeovimShowsCompletesFixesAndFormats(t *testing.T) {
	t.Parallel()
	_, run := newProject(t, map[string]string{"query.refpath": "(* 🔩 *) part {part.na='Rad 🚲'}\npart   <= made_part\n"}, "nvim")
	out, err := run("nvim", "--headless", "-n", "-i", "NONE", "-u", absolute(t, projectRoot+"/editors/neovim.lua"),
		"-c", "luafile "+absolute(t, "testdata/neovim.lua"))
	require.NoError(t, err, out)
	assert.Equal(t, `open: 1:23 unknown-attribute, 2:8 wrong-direction
complete: 2:8 wrong-direction
(* 🔩 *) part {part.name='Rad 🚲'}|part   <= made_part
fix: 
format: (* 🔩 *) part {part.name = 'Rad 🚲'}|part => made_part
`, out)
}

func TestTheHookLintsWhatIsStaged(t *testing.T) {
	t.Parallel()
	folder, run := newProject(t, map[string]string{"a query.refpath": "part.nam\n"}, "git", "sh")
	must := func(args ...string) {
		out, err := run(args...)
		require.NoError(t, err, out)
	}
	hooks := "core.hooksPath=" + absolute(t, projectRoot+"/editors")
	commit := []string{"git", "-c", hooks, "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Add"}
	must("git", "init", "-q")
	must("git", "add", ".")
	require.NoError(t, os.WriteFile(filepath.Join(folder, "a query.refpath"), []byte("part.name\n"), 0o600))
	out, err := run(commit...)
	require.Error(t, err)
	assert.Contains(t, out, `a query.refpath:1:6: error[unknown-attribute]`)
	must("git", "add", ".")
	must(commit...)
}

func TestTheWorkflowWritesWhatItUploads(t *testing.T) {
	t.Parallel()
	folder, run := newProject(t, map[string]string{"query.refpath": "part.nam\n"}, "sh")
	steps := regexp.MustCompile(`(?s)run: (qtrans .*?)\n.*sarif_file: (\S+)`).FindStringSubmatch(projectFile(t, "editors/github-workflow.yml"))
	_, err := run("sh", "-c", steps[1])
	require.Error(t, err)
	log, err := os.ReadFile(filepath.Join(folder, steps[2]))
	require.NoError(t, err)
	assert.Regexp(t, `"uri": ?"query.refpath"`, string(log))
}

func TestEachSetUpStartsTheServer(t *testing.T) {
	var helix struct {
		Servers map[string]struct {
			Command string
			Args    []string
		} `toml:"language-server"`
	}
	require.NoError(t, toml.Unmarshal([]byte(projectFile(t, "editors/helix.toml")), &helix))
	_, run := newProject(t, map[string]string{}, "sh")
	frame := func(message string) string {
		return "Content-Length: " + strconv.Itoa(len(message)) + "\r\n\r\n" + message
	}
	hello := frame(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}`)
	shutdown, exit := frame(`{"jsonrpc":"2.0","id":2,"method":"shutdown"}`), frame(`{"jsonrpc":"2.0","method":"exit"}`)
	serve := func(messages string, more ...string) (string, error) {
		server, feed := helix.Servers["qtrans"], `m="$1"; shift; printf %s "$m" | "$@"`
		return run(slices.Concat([]string{"sh", "-c", feed, "sh", messages, server.Command}, server.Args, more)...)
	}
	out, err := serve(hello+shutdown+exit, "--stdio")
	require.NoError(t, err, out)
	assert.Contains(t, out, `"positionEncoding":"utf-16"`)
	_, err = serve(hello + exit)
	require.EqualError(t, err, "exit status 1")
	out, err = serve("Content-Length: many\r\n\r\n")
	require.EqualError(t, err, "exit status 2")
	assert.Contains(t, out, "the connection to the editor has failed")
}
