package jsdai_test

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
)

var engine = flag.String("jsdai", "", "a program that runs queries on JSDAI, from which to record the verdicts anew")

// A question is a query in XML, and the model that it is put to.
type question struct{ model, xml string }

func (q question) key() string { return digest(filepath.Base(q.model) + "\n" + q.xml) }

func digest(text string) string { return fmt.Sprintf("%.6x", sha256.Sum256([]byte(text))) }

// verdicts returns, by their keys, the digest of the rows that JSDAI gave for some questions, or "error".
func verdicts(t *testing.T, name string, questions []question) map[string]string {
	path, all := filepath.Join("test/jsdai/testdata", name+".verdicts"), map[string]string{}
	if *engine == "" {
		content, err := os.ReadFile(path)
		require.NoError(t, err)
		for line := range strings.Lines(string(content)) {
			key, verdict, _ := strings.Cut(strings.TrimSpace(line), " ")
			all[key] = verdict
		}
		return all
	}
	for i, answer := range ask(t, questions) {
		all[questions[i].key()] = "error"
		if rows, ok := strings.CutPrefix(answer, "ok\t"); ok {
			all[questions[i].key()] = rowsDigest(strings.FieldsFunc(rows, func(r rune) bool { return r == '\x1e' }))
		}
	}
	var content strings.Builder
	for _, key := range slices.Sorted(maps.Keys(all)) {
		content.WriteString(key + " " + all[key] + "\n")
	}
	require.NoError(t, os.WriteFile(path, []byte(content.String()), 0o644))
	return all
}

func ask(t *testing.T, questions []question) []string {
	var lines strings.Builder
	folder := t.TempDir()
	for _, q := range questions {
		path := filepath.Join(folder, q.key()+".xml")
		require.NoError(t, os.WriteFile(path, []byte(q.xml), 0o644))
		lines.WriteString(q.model + "\t" + path + "\n")
	}
	process := exec.CommandContext(t.Context(), *engine)
	process.Stdin = strings.NewReader(lines.String())
	output, err := process.Output()
	require.NoError(t, err)
	answers := strings.Split(strings.TrimSuffix(string(output), "\n"), "\n")
	require.Len(t, answers, len(questions))
	return answers
}

// rowsOf spells rows as the engine's program does.
func rowsOf(results qtrans.Results) (rows []string, err error) {
	escape := strings.NewReplacer("\n", `\n`, "\r", `\r`)
	for _, result := range results {
		for row, err := range result.Rows() {
			if err != nil {
				return nil, err
			}
			text := result.Name()
			for _, item := range row.Items {
				text += "\x1f" + escape.Replace(item.String())
			}
			rows = append(rows, text)
		}
	}
	return rows, nil
}

var member = regexp.MustCompile(`[^(),]+`)

// rowsDigest disregards the order of rows and of what a cell holds, and takes numbers by value.
func rowsDigest(rows []string) string {
	var all []string
	for _, row := range rows {
		cells := strings.Split(row, "\x1f")
		for i, cell := range cells {
			members, zeros := member.FindAllString(cell, -1), 0
			for j, text := range members {
				if x, err := strconv.ParseFloat(text, 64); err == nil {
					members[j] = strconv.FormatFloat(x+0, 'g', -1, 64)
				}
			}
			// JSDAI lists 0.0 beside -0.0.
			members = slices.DeleteFunc(members, func(text string) bool {
				if text == "0" {
					zeros++
				}
				return text == "0" && zeros > 1
			})
			slices.Sort(members)
			cells[i] = strings.Join(members, ",")
		}
		all = append(all, strings.Join(cells, "\x1f"))
	}
	slices.Sort(all)
	return digest(strings.Join(all, "\n"))
}
