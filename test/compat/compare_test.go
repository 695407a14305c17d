package compat

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// A comparison says how today's output breaks what the release's promised.
type comparison func(want, got string) error

// comparisons has one for each kind of case that is a single command. docs/releasing.md describes them.
var comparisons = map[string]comparison{
	"status":   func(_, _ string) error { return nil },
	"prints":   notEmpty,
	"exact":    sameBytes,
	"file":     sameBytes,
	"lines":    keepsLines,
	"json":     jsonRules{}.compare,
	"listing":  jsonRules{mayAdd: func(any) bool { return true }}.compare,
	"findings": jsonRules{mayAdd: isAdvice}.compare,
	"sarif":    jsonRules{mayAdd: isAdvice}.compare,
}

func notEmpty(_, got string) error {
	if got == "" {
		return errors.New("there is no output")
	}
	return nil
}

func sameBytes(want, got string) error {
	if want != got {
		return fmt.Errorf("the release printed\n%sand today's prints\n%s", want, got)
	}
	return nil
}

// keepsLines allows new lines, and new tab- or comma-separated fields at the end of a line.
func keepsLines(want, got string) error {
	rest := strings.Split(got, "\n")
	for line := range strings.Lines(want) {
		line = strings.TrimSuffix(line, "\n")
		at := slices.IndexFunc(rest, func(s string) bool {
			return s == line || strings.HasPrefix(s, line+"\t") || strings.HasPrefix(s, line+",")
		})
		if at < 0 {
			return fmt.Errorf("the line %q is missing or out of order in\n%s", line, got)
		}
		rest = rest[at+1:]
	}
	return nil
}

// varying matches the strings that are recorded as "*", which stands for any: prose, times, and SARIF's version of the tool.
var varying = regexp.MustCompile(`("(?:message|hint|imported|validation_date)":|"text": |"qtrans",\s*"version": )"(?:[^"\\]|\\.)*"`)

// jsonRules compare JSON or JSON Lines. An object may always gain fields.
type jsonRules struct {
	// mayAdd accepts a new member of an array, or a new line. If it is nil, there may be none.
	mayAdd func(member any) bool
}

// isAdvice accepts a diagnostic that is no error, and an entry in SARIF's table of rules.
func isAdvice(member any) bool {
	object, ok := member.(map[string]any)
	return ok && object["severity"] != "error" && object["level"] != "error"
}

func (r jsonRules) compare(want, got string) error {
	wantValues, wantErr := decodeAll(want)
	gotValues, gotErr := decodeAll(got)
	err := errors.Join(wantErr, gotErr)
	if err == nil {
		err = r.keepsMembers("output", wantValues, gotValues)
	}
	if isOnePerLine := strings.Count(want, "\n") == len(wantValues); err == nil && isOnePerLine && strings.HasPrefix(want, "{") {
		if strings.Count(got, "\n") != len(gotValues) {
			err = errors.New("there is no longer one object a line")
		}
	}
	if err != nil {
		return fmt.Errorf("%w, in\n%s", err, got)
	}
	return nil
}

func decodeAll(text string) (values []any, err error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	// This keeps 1 apart from 1.0.
	decoder.UseNumber()
	for decoder.More() {
		var value any
		if err := decoder.Decode(&value); err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

func (r jsonRules) keeps(path string, want, got any) error {
	switch want := want.(type) {
	case map[string]any:
		if object, ok := got.(map[string]any); ok {
			return r.keepsFields(path, want, object)
		}
	case []any:
		if members, ok := got.([]any); ok {
			return r.keepsMembers(path, want, members)
		}
	default:
		if _, isText := got.(string); want == got || want == "*" && isText {
			return nil
		}
	}
	return fmt.Errorf("%s was %v, and is %v", path, want, got)
}

func (r jsonRules) keepsFields(path string, want, got map[string]any) error {
	for _, name := range slices.Sorted(maps.Keys(want)) {
		value, ok := got[name]
		if !ok {
			return fmt.Errorf("%s.%s is gone", path, name)
		}
		// A new warning shifts SARIF's index into its table of rules.
		if name == "ruleIndex" {
			continue
		}
		if err := r.keeps(path+"."+name, want[name], value); err != nil {
			return err
		}
	}
	return nil
}

func (r jsonRules) keepsMembers(path string, want, got []any) error {
	next := 0
	var firstDifference error
	for _, member := range got {
		err := fmt.Errorf("%s has the new member %v", path, member)
		if next < len(want) {
			err = r.keeps(fmt.Sprintf("%s[%d]", path, next), want[next], member)
		}
		switch {
		case err == nil:
			next, firstDifference = next+1, nil
		case r.mayAdd == nil || !r.mayAdd(member):
			return err
		case firstDifference == nil:
			firstDifference = err
		}
	}
	if next < len(want) {
		return errors.Join(fmt.Errorf("%s[%d] is gone or changed", path, next), firstDifference)
	}
	return nil
}

func TestComparisonsAllowAdditionsOnly(t *testing.T) {
	const fault, advice = `{"severity":"error","code":"a"}`, `{"severity":"warning","code":"b"}`
	for _, c := range []struct {
		kind, want, got string
		passes          bool
	}{
		{"json", `{"a":1}`, `{"b":2,"a":1}`, true},
		{"json", `{"a":null}`, `{}`, false},
		{"json", `{"a":1}`, `{"a":1.0}`, false},
		{"json", `{"a":1}`, `{"a":[1]}`, false},
		{"json", `[1,2]`, `[2,1]`, false},
		{"json", `[1]`, `[1,2]`, false},
		{"json", "{}\n{}\n", "{}\n", false},
		{"json", "{}\n", "{\n}\n", false},
		{"json", `{"message":"*"}`, `{"message":"new words"}`, true},
		{"json", `{"message":"*"}`, `{"message":1}`, false},
		{"listing", `[1,3]`, `[1,2,3]`, true},
		{"listing", `[1,3]`, `[1,2]`, false},
		{"findings", "[" + fault + "]", "[" + advice + "," + fault + "]", true},
		{"findings", "[" + advice + "]", "[" + advice + "," + fault + "]", false},
		{"findings", "[" + advice + "]", "[]", false},
		{"lines", "a\tb\nc\n", "a\tb\tnew\nnew\nc\n", true},
		{"lines", "a\tb\nc\n", "a\tbb\nc\n", false},
		{"lines", "a\nc\n", "c\na\n", false},
		{"exact", "a\n", "a\nb\n", false},
		{"prints", "", "", false},
	} {
		err := comparisons[c.kind](c.want, c.got)
		assert.Equal(t, c.passes, err == nil, "%+v: %v", c, err)
	}
}
