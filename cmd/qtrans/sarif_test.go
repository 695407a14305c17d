package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/owenrumney/go-sarif/v3/pkg/report/v210/sarif"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const fixable = "representation <= shape_representation\n{representation.nam = 'é'} representation.items"

func TestSARIFIsValid(t *testing.T) {
	w := newWorkdir(t)
	w.write("a b#.refpath", "prodct")
	w.write("fixable.refpath", fixable)
	for args, results := range map[string]int{
		"legacy 'a b#.refpath' where-used.xml --jsdai --schema AP214": 2,
		"fixable.refpath --schema AP214":                              3,
		"legacy":                                                      0,
		"all-components.refpath":                                      1,
	} {
		output, _ := w.shell("qtrans lint --format sarif " + args)
		report, err := sarif.FromString(output)
		require.NoError(t, err)
		// The library writes these back empty when they are absent, so they get the standard's defaults.
		run := report.Runs[0]
		run.Language, run.Tool.Driver.Language, run.NewlineSequences = "en-US", "en-US", []string{"\r\n", "\n"}
		require.NoError(t, report.Validate(), output)
		assert.GreaterOrEqual(t, len(report.Runs[0].Results), results)
		// The validator sees what the library has read, so that must be all that was written.
		var read strings.Builder
		require.NoError(t, report.Write(&read))
		for _, key := range regexp.MustCompile(`"\w+":`).FindAllString(output, -1) {
			assert.Contains(t, read.String(), key)
		}
		assert.Equal(t, results == 2, strings.Contains(output, `"uri": "a%20b%23.refpath"`))
	}
}

func TestSARIFHasWhatCodeScanningNeeds(t *testing.T) {
	w := newWorkdir(t)
	lint := func(text, flags string) *sarif.Run {
		w.write("q.refpath", text)
		output, _ := w.shell("qtrans lint q.refpath --format sarif " + flags)
		report, err := sarif.FromString(output)
		require.NoError(t, err)
		return report.Runs[0]
	}
	region := func(r *sarif.Result) [4]int {
		at := r.Locations[0].PhysicalLocation.Region
		return [4]int{*at.StartLine, *at.StartColumn, *at.EndLine, *at.EndColumn}
	}
	const line = "{product.name = 'é'} {product.nam = 'a'}\n"
	run, moved := lint("product\n"+line+line, "--schema AP214"), lint("-- new\nproduct\n  "+line+line, "--schema AP214")
	require.Len(t, run.Results, 2)
	assert.Equal(t, [4]int{2, 31, 2, 34}, region(run.Results[0]))
	for i, result := range run.Results {
		assert.Regexp(t, `^[0-9a-f]{16}:[12]$`, result.PartialFingerprints["primaryLocationLineHash"])
		assert.Equal(t, result.PartialFingerprints, moved.Results[i].PartialFingerprints)
	}
	assert.NotEqual(t, run.Results[0].PartialFingerprints, run.Results[1].PartialFingerprints)
	rule := run.Tool.Driver.Rules[0]
	assert.Equal(t, "Unknown attribute", *rule.ShortDescription.Text)
	assert.Equal(t, "No attribute of those instances has that name.", *rule.FullDescription.Text)
	assert.Contains(t, *rule.Help.Text, "schema show")
	assert.Equal(t, [4]int{1, 1, 1, 1}, region(lint("product", "").Results[0]), "a note about the whole file")
}

func TestSARIFTellsCertainFixesFromGuesses(t *testing.T) {
	w := newWorkdir(t)
	w.write("q.refpath", fixable)
	output, _ := w.shell("qtrans lint q.refpath --format sarif --schema AP214")
	report, err := sarif.FromString(output)
	require.NoError(t, err)
	var got []string
	for _, result := range report.Runs[0].Results {
		require.Len(t, result.Fixes, 1)
		change := result.Fixes[0].ArtifactChanges[0]
		at, text := change.Replacements[0].DeletedRegion, *change.Replacements[0].InsertedContent.Text
		got = append(got, fmt.Sprintln(result.Fixes[0].Properties.Tags, *change.ArtifactLocation.URI,
			*at.StartLine, *at.StartColumn, *at.EndLine, *at.EndColumn, text))
	}
	assert.Equal(t, []string{
		"[certain] q.refpath 1 16 1 18 =>\n", "[guess] q.refpath 2 17 2 20 name\n", "[certain] q.refpath 2 48 2 48 [i]\n",
	}, got)
}

func TestEveryCodeOfLintIsARuleOfSARIF(t *testing.T) {
	page, _, _ := strings.Cut(projectFile(t, "docs/diagnostics.md"), "## Models")
	var documented, described []string
	for _, match := range regexp.MustCompile("(?m)^\\| `([a-z-]+)` \\|").FindAllStringSubmatch(page, -1) {
		documented = append(documented, match[1])
	}
	for line := range strings.Lines(projectFile(t, "internal/cli/report/rules.tsv")) {
		fields := strings.Split(line, "\t")
		assert.Len(t, fields, 4, line)
		described = append(described, fields[0])
	}
	require.NotEmpty(t, documented)
	assert.Equal(t, documented, described)
}
