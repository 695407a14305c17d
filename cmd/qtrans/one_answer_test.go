package main

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/testutil/dbtest"
)

// An invocation is a command line, sorted by what each argument is about.
type invocation struct {
	// query is what a translation replaces. model says how models are read, names what names mean, and print what is printed.
	query, model, encoding, names, print, files []string
}

func sortArguments(t *testing.T, args []string) (in invocation) {
	var positional []string
	for i := 0; i < len(args); i++ {
		flag, width := args[i], 2
		switches := []string{"--start", "--end", "--pairs", "--count", "--no-optimize", "--strict", "--jsdai", "--link", "--with-context"}
		if slices.Contains(switches, flag) || flag[0] != '-' {
			width = 1
		}
		words := args[i : i+width]
		switch i += width - 1; flag {
		case "-e", "--from", "--start", "--end", "--pairs":
			in.query = append(in.query, words...)
		case "--show", "--each", "--group-by", "--sort", "--limit":
			in.query = append(in.query, words...)
		case "--schema", "--rules":
			in.model = append(in.model, words...)
		case "--encoding":
			in.encoding = words
		case "--lib", "--mapping", "--arm", "--param":
			in.names = append(in.names, words...)
		case "--count", "--link", "--result", "--timeout", "--max-memory":
			in.print = append(in.print, words...)
		case "--format", "--with-context", "--no-optimize", "--strict", "--jsdai", "--to", "-o", "--db", "--server":
		default:
			require.NotEqual(t, byte('-'), flag[0], "say what %s is about", flag)
			positional = append(positional, flag)
		}
	}
	if in.files = positional; !slices.Contains(in.query, "-e") {
		in.query, in.files = append(in.query, positional[0]), positional[1:]
	}
	return in
}

// stores keeps the databases of a test, by what was imported into them.
type stores struct {
	owner   *testing.T
	filled  map[string][]dbtest.Database
	servers map[string]running
}

func newStores(t *testing.T) stores {
	return stores{t, map[string][]dbtest.Database{}, map[string]running{}}
}

// serving returns the address of a server with these arguments.
func (s stores) serving(sh shell, args ...string) string {
	key := strings.Join(args, " ")
	if _, isRunning := s.servers[key]; !isRunning {
		s.servers[key] = sh.serve(s.owner, args...)
	}
	return s.servers[key].url
}

func (s stores) holding(t *testing.T, sh shell, in invocation) []dbtest.Database {
	args := slices.Concat([]string{"db", "import"}, in.files, in.model, in.encoding)
	key := strings.Join(args, " ")
	if s.filled[key] == nil {
		s.filled[key] = dbtest.All(s.owner)
		for _, d := range s.filled[key] {
			imported := sh.run(t, append(args, "--db", d.Location)...)
			require.Zero(t, imported.status, imported.stderr)
		}
	}
	return s.filled[key]
}

// modelsOf are for the examples of translate, which name no model.
var modelsOf = map[string]string{
	"examples/workshop.exp": "examples/bicycle.stp", "AP214": "examples/gearbox.stp", "IFC4": "examples/house.ifc",
}

// assertOneAnswer takes the query of any command line. It must give the same rows
// when it is run, run without the optimiser, translated and then run, run on each database, and sent to a server.
func (s stores) assertOneAnswer(t *testing.T, sh shell, args []string) {
	if args == nil || !slices.Contains([]string{"run", "explain", "translate"}, args[0]) {
		return
	}
	in := sortArguments(t, args[1:])
	switch {
	case slices.Contains(args, "--db") && slices.Contains(in.files, "bicycle"):
		in.files, in.model = []string{"examples/bicycle.stp"}, []string{"--schema", "examples/workshop.exp"}
	case slices.Contains(args, "--db"):
		in.files = []string{"examples/house.ifc"}
	case args[0] == "translate":
		require.NotEmpty(t, in.model, "name the schema, so that the query can be run")
		in.files = []string{modelsOf[in.model[1]]}
	}
	rows := slices.Concat(in.print, in.model, in.names, []string{"--format", "tsv"})
	written := slices.Concat([]string{"run"}, in.query, rows)
	want := sh.run(t, slices.Concat(written, in.encoding, in.files)...)
	if args[0] == "translate" && strings.Contains(want.stderr, "error[wrong-kind]") {
		return
	}
	same := func(args ...string) {
		got := sh.run(t, args...)
		assert.Equal(t, want.status, got.status, "%q: %s", args, got.stderr)
		assert.Equal(t, want.stdout, got.stdout, "%q: %s", args, got.stderr)
	}
	same(slices.Concat(written, in.encoding, in.files, []string{"--no-optimize"})...)
	for _, d := range s.holding(t, sh, in) {
		same(slices.Concat(written, in.files, []string{"--db", d.Location})...)
		if d.Kind == "postgres" {
			same(slices.Concat(written, in.files, []string{"--server", s.serving(sh, "--db", d.Location)})...)
		}
	}
	server := s.serving(sh, slices.Concat(in.files, in.model, in.encoding)...)
	assert.Equal(t, want, sh.run(t, slices.Concat(written, in.encoding, in.files, []string{"--server", server})...), "%q", args)
	if want.status != 0 {
		return
	}
	if !slices.Contains(in.model, "--schema") {
		in.model = append(in.model, "--schema", schemaOf(t, sh, in.files[0]))
	}
	xml := filepath.Join(t.TempDir(), "translated.xml")
	translation := sh.run(t, slices.Concat([]string{"translate", "-o", xml}, in.query, in.model, in.names)...)
	if translation.status != 0 {
		// A goal that is no path can only be run, and says so.
		assert.Contains(t, translation.stderr, "error[unsupported]", "%q", args)
		t.Log("not translated:", args)
		return
	}
	if xsd := in.model[len(in.model)-1]; strings.HasSuffix(xsd, ".xsd") && !slices.Contains(rows, xsd) {
		// The translation names its schema, and only the data says where that is.
		rows = append(rows, "--schema", xsd)
	}
	same(slices.Concat([]string{"run", xml}, rows, in.encoding, in.files)...)
}

func schemaOf(t *testing.T, sh shell, model string) string {
	if name, isXML := strings.CutSuffix(model, ".xml"); isXML {
		return name + ".xsd"
	}
	var models []struct{ Schema string }
	require.NoError(t, json.Unmarshal([]byte(sh.run(t, "info", model, "--format", "json").stdout), &models))
	return models[0].Schema
}

// argumentsOf has the shell split the first command of a line, which it does not run.
func argumentsOf(t *testing.T, line string) []string {
	line, ok := strings.CutPrefix(strings.Replace(line, "go run ./cmd/qtrans ", "qtrans ", 1), "qtrans ")
	if !ok {
		return nil
	}
	process := exec.CommandContext(t.Context(), "sh", "-c", `exec 3>&1 >/dev/null; words() { printf '%s\0' "$@" >&3; }; words `+line)
	process.Dir = t.TempDir()
	// What follows it in a pipe may fail.
	words, _ := process.Output()
	return strings.Split(strings.TrimSuffix(string(words), "\x00"), "\x00")
}
