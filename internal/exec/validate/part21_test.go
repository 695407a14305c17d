package validate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

const (
	description = "FILE_DESCRIPTION((''),'2;1');"
	fileName    = "FILE_NAME('','',(''),(''),'','','');"
	fileSchema  = "FILE_SCHEMA(('S'));"
)

func findingsOf(t *testing.T, header, data string, options qtrans.CheckOptions) (found []string, m *qtrans.Model) {
	session := qtest.Session(t, qtrans.Text("s.exp", `SCHEMA s; TYPE IfcGloballyUniqueId = STRING(22) FIXED; END_TYPE;
		ENTITY root; id : IfcGloballyUniqueId; END_ENTITY;
		ENTITY unit; size : INTEGER; name : OPTIONAL STRING; END_ENTITY;
		ENTITY si SUBTYPE OF (unit); DERIVE SELF\unit.size : INTEGER := 1; END_ENTITY;
		ENTITY long SUBTYPE OF (unit); END_ENTITY; END_SCHEMA;`))
	m = qtest.Open(t, session, qtrans.Text("m.stp", "ISO-10303-21;HEADER;"+header+"ENDSEC;DATA;"+data+"ENDSEC;END-ISO-10303-21;"))
	for _, f := range qtest.Must(m.Check(t.Context(), options)) {
		found = append(found, fmt.Sprint(f.Code, ": ", f.Message))
	}
	return found, m
}

func TestStarsAndGlobalIds(t *testing.T) {
	const badID = "global-id: #1 (root) breaks root.id: a GlobalId is 22 digits, letters, _ or $, and starts with 0, 1, 2 or 3"
	for data, want := range map[string]string{
		"#1=SI(*,$);#2=UNIT(1,'*');#3=(LONG()SI()UNIT( * ,$));#4=ROOT('3zZ_$09aaaaaaaaaaaaaaa');": "",
		"#1=SI($,$);":                        "derived-value: #1 (si) breaks si.size: it is derived, so it must be written as *",
		"#1=(LONG()SI()UNIT(1,$));":          "derived-value: #1 (long+si) breaks si.size: it is derived, so it must be written as *",
		"#1=UNIT(1,*);":                      "derived-value: #1 (unit) breaks unit.name: it is not derived, so it cannot be written as *",
		"#1=ROOT('4aaaaaaaaaaaaaaaaaaaaa');": badID,
		"#1=ROOT('0aaaaaaaaaaaaaaaaaaaa-');": badID,
		"#1=ROOT('0');":                      "bounds: #1 (root) breaks root.id: a value of length 1 does not fit STRING(22) FIXED",
	} {
		found, _ := findingsOf(t, description+fileName+fileSchema, data, qtrans.CheckOptions{})
		assert.Equal(t, want, strings.Join(found, "\n"), data)
		found, _ = findingsOf(t, description+fileName+fileSchema, data, qtrans.CheckOptions{SkipStructure: true})
		assert.Empty(t, found, data)
	}
}

func TestAHeaderThatBreaksPart21(t *testing.T) {
	for header, want := range map[string]string{
		description + fileName + fileSchema + "SECTION_LANGUAGE($,'ger');":                   "",
		description + "FILE_NAME($,'',(''),(''),'','','');" + fileSchema:                     "the name of FILE_NAME must be a string",
		description + "FILE_NAME('','',(),(''),'','','');" + fileSchema:                      "author .* a list of one or more strings",
		description + "FILE_NAME('','');" + fileSchema:                                       "FILE_NAME has 2 values, and needs 7",
		"FILE_DESCRIPTION((''),'" + strings.Repeat("x", 257) + "');" + fileName + fileSchema: "must be a string of at most 256 characters",
		description + fileName + fileName + fileSchema:                                       "the header has FILE_NAME twice",
		fileName + description + fileSchema:                                                  "in that order",
		description + fileSchema:                                                             "in that order",
	} {
		found, _ := findingsOf(t, header, "", qtrans.CheckOptions{})
		if assert.Len(t, found, min(len(want), 1), header); len(found) > 0 {
			assert.Regexp(t, "^header: .*"+want, found[0])
		}
	}
	found, m := findingsOf(t, fileSchema, "", qtrans.CheckOptions{})
	assert.Empty(t, found)
	assert.Contains(t, m.Warnings().Error(), "warning[header]: the header lacks FILE_DESCRIPTION and FILE_NAME")
}

func TestACommaForTheColonOfARepetitionIsReadAsMeant(t *testing.T) {
	session := qtest.Session(t, qtrans.Text("s.exp", `SCHEMA s; ENTITY e; END_ENTITY;
		FUNCTION filled(x : GENERIC:t; n : INTEGER) : ARRAY OF GENERIC:t;
		LOCAL res : ARRAY [1:n] OF GENERIC:t; END_LOCAL; IF n > 0 THEN res := [x, n]; END_IF; RETURN (res); END_FUNCTION;
		FUNCTION pair(x, n : INTEGER) : ARRAY OF INTEGER;
		LOCAL res : ARRAY [1:n] OF INTEGER; END_LOCAL; res := [x, n]; RETURN (res); END_FUNCTION; END_SCHEMA;`))
	m := qtest.Open(t, session, qtrans.Text("m.stp", qtest.Part21("S", "")))
	qtest.AssertOutcome(t, "7; 2", qtest.OutcomeOf(session, qtrans.Text("query", "pair(7, 2)"), m))
	assert.Equal(t, "a; a; a", qtest.OutcomeOf(session, qtrans.Text("query", "filled('a', 3)"), m).Rows)
	assert.Equal(t, 1, strings.Count(session.Warnings().Error(), "the comma is read as a colon"))
}
