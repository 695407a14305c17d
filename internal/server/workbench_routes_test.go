package server

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/explain"
	"github.com/qtrans/qtrans/internal/server/examples"
	"github.com/qtrans/qtrans/internal/server/wire"
)

const aHouse = "examples/house.ifc"

func answerOf[T any](s testServer, method, path, body string) (value T) {
	require.NoError(s, json.Unmarshal([]byte(s.ok(method, path, body)), &value))
	return value
}

func TestThePageNeedsNoTokenAndItsRoutesDo(t *testing.T) {
	s := start(t, Options{Models: []string{aHouse}})
	for _, path := range []string{"/", "/assets/main.js"} {
		page := s.call("GET", path, "", "Authorization: ")
		assert.Equal(t, http.StatusOK, page.StatusCode)
		assert.Contains(t, page.Header.Get("Content-Security-Policy"), "script-src 'self'")
	}
	s.refuses(http.StatusUnauthorized, "token", s.call("GET", "/v1/examples?model="+aHouse, "", "Authorization: "))
	s.refuses(http.StatusUnauthorized, "token", s.call("POST", "/v1/complete", "Ifc", "Authorization: "))
}

func TestAnEditorsPlacesAreCountedInCharacters(t *testing.T) {
	s := start(t, Options{Models: []string{aHouse}})
	const query = "(* 🔩é *) QUERY(w <* IfcWall | w.Na"
	for _, c := range []struct{ path, body string }{
		{"/v1/complete", query},
		{"/v1/complete?offset=33", query + " = 'x')"},
		{"/v1/complete", `{"query": "` + query + ` = 'x')", "offset": 32, "schema": "IFC2X3"}`},
	} {
		found := answerOf[Completion](s, "POST", c.path, c.body)
		assert.Equal(t, Stretch{32, 34}, found.Stretch)
		assert.Contains(t, found.Candidates, Candidate{"Name", "OPTIONAL IfcLabel", "attribute"})
	}
	assert.Subset(t, answerOf[[]Token](s, "POST", "/v1/tokens", query), []Token{{Stretch{0, 8}, "comment"}, {Stretch{20, 27}, "entity"}})
	hover := answerOf[Hover](s, "POST", "/v1/hover?offset=22", query)
	assert.Equal(t, Stretch{20, 27}, hover.Stretch)
	assert.Contains(t, hover.Code, "ENTITY IfcWall")
	assert.Zero(t, answerOf[Hover](s, "POST", "/v1/hover?offset=3", query))
	s.refuses(http.StatusBadRequest, "34 characters", s.call("POST", "/v1/complete?offset=35", query))
}

func TestADeclaredEncodingMovesNoPlace(t *testing.T) {
	s := start(t, Options{Models: []string{aHouse}})
	const declaration = `<?xml version="1.0" encoding="ISO-8859-1"?>`
	const query = declaration + `<sable_ql><!--é--><query><select><entity name="IfcWal`
	body, end := `{"query": `+string(quoted(query))+`}`, len([]rune(query))
	assert.Contains(t, answerOf[[]Token](s, "POST", "/v1/tokens", body), Token{Stretch{len(declaration) + 1, len(declaration) + 9}, "tag"})
	assert.Equal(t, Stretch{end - len("IfcWal"), end}, answerOf[Completion](s, "POST", "/v1/complete", body).Stretch)
	body = `{"query": ` + string(quoted(query+`"/></select></query></sable_ql>`)) + `}`
	assert.Equal(t, end-len("IfcWal")+1, answerOf[[]wire.Diagnostic](s, "POST", "/v1/lint", body)[0].Column)
}

func TestEveryPlaceOfAnyTextGetsAnAnswer(t *testing.T) {
	s := start(t, Options{Models: []string{aHouse}})
	for _, text := range []string{
		"", "\uFEFFIfcWall.\r\n é", "\x00'🔩", `<?xml version="1.0" encoding="UTF-16"?><sable_ql é`, "?- p('é", "ISO-10303-21;",
	} {
		body := `{"query": ` + string(quoted(text)) + `}`
		characters := len([]rune(text))
		for _, token := range answerOf[[]Token](s, "POST", "/v1/tokens", body) {
			assert.True(t, token.Start < token.End && token.End <= characters, "%q: %v", text, token)
		}
		for offset := range characters + 1 {
			found := answerOf[Completion](s, "POST", "/v1/complete?offset="+strconv.Itoa(offset), body)
			assert.True(t, found.Start <= found.End && found.End <= characters, "%q at %d: %v", text, offset, found.Stretch)
		}
	}
}

func TestAPreviewIsTheTranslationOrItsFaults(t *testing.T) {
	s := start(t, Options{Models: []string{aHouse}})
	for _, to := range []string{"xml", "refpath", "prolog", "sql"} {
		preview := answerOf[Preview](s, "POST", "/v1/preview?to="+to, "IfcWall.Name")
		assert.Equal(t, s.ok("POST", "/v1/translate?to="+to, "IfcWall.Name"), preview.Text)
		assert.Equal(t, to == "sql", len(preview.Tokens) == 0, to)
	}
	faulty := answerOf[Preview](s, "POST", "/v1/preview?show=Nome", "IfcWall")
	require.Len(t, faulty.Diagnostics, 1)
	assert.Contains(t, faulty.Diagnostics[0].Message, "Nome")
	assert.Empty(t, faulty.Text)
	s.refuses(http.StatusNotFound, "no model", s.call("POST", "/v1/preview?models=none.ifc", "IfcWall"))
	assert.Equal(t, "QUERY(w <* IfcWall | TRUE)\n", answerOf[Formatted](s, "POST", "/v1/format", "QUERY(w<*IfcWall|TRUE)").Text)
}

func TestTheSchemasAndSyntaxesAreListed(t *testing.T) {
	s := start(t, withRing(t, Options{Models: []string{}}))
	names := answerOf[[]string](s, "GET", "/v1/schemas", "")
	assert.Equal(t, []string{"ring", "AP203"}, names[:2])
	for _, name := range names {
		assert.NotEmpty(t, answerOf[Declarations](s, "GET", "/v1/declarations?schema="+name, "").Entities, name)
	}
	assert.Subset(t, answerOf[[]Syntax](s, "GET", "/v1/syntaxes", ""), []Syntax{{"prolog", []string{".pl"}}, {"ids", []string{".ids"}}})
}

func TestEntitiesTypesAndViewsAreDescribed(t *testing.T) {
	s := start(t, Options{Models: []string{aHouse, "examples/gearbox.stp"}})
	of := func(name string) Declaration {
		return answerOf[Declaration](s, "GET", "/v1/declarations/"+name+"?model="+aHouse, "")
	}
	names := answerOf[Declarations](s, "GET", "/v1/declarations?model="+aHouse, "")
	assert.Contains(t, names.Entities, "IfcWall")
	assert.Contains(t, names.Views, "Object")
	wall := of("ifcwall")
	assert.Equal(t, "IfcBuildingElement", wall.Supertypes[0])
	assert.Contains(t, wall.Attributes, report.DeclaredAttribute{Name: "Name", Owner: "IfcRoot", Kind: "explicit", Type: "OPTIONAL IfcLabel"})
	assert.Contains(t, wall.Users, "IfcRelVoidsElement.RelatingBuildingElement")
	assert.Equal(t, "storey", wall.ViewAttributes[0].Name)
	assert.Contains(t, of("IfcWallTypeEnum").Items, "solidwall")
	assert.Contains(t, of("Object").ViewAttributes[0].Description, "The nearest storey")
	s.refuses(http.StatusNotFound, "IfcWal", s.call("GET", "/v1/declarations/IfcWal?schema=IFC4", ""))
	s.refuses(http.StatusBadRequest, "not both", s.call("GET", "/v1/declarations?schema=IFC4&model="+aHouse, ""))
}

func TestASubjectCanNameNoFile(t *testing.T) {
	s := start(t, Options{Models: []string{aHouse}})
	for _, route := range []string{"/v1/declarations", "/v1/declarations/part", "/v1/examples"} {
		s.refuses(http.StatusUnprocessableEntity, "workshop.exp", s.call("GET", route+"?schema=examples/workshop.exp", ""))
		s.refuses(http.StatusNotFound, "no model", s.call("GET", route+"?model=examples/gearbox.stp", ""))
	}
}

func TestEachExampleGivesRowsThroughTheServer(t *testing.T) {
	s := start(t, Options{Models: []string{aHouse, "examples/bracket.stp"}})
	for _, model := range s.options.Models {
		found := answerOf[[]examples.Example](s, "GET", "/v1/examples?model="+model, "")
		require.Greater(t, len(found), 8, model)
		for _, e := range found {
			flags := url.Values{"models": {model}, "from": {string(e.From)}}
			assert.JSONEq(t, "[]", s.ok("POST", "/v1/lint?"+flags.Encode(), e.Query), e.Query)
			for name, value := range map[string]string{"show": e.Show, "group-by": e.GroupBy, "sort": e.Sort} {
				if value != "" {
					flags.Set(name, value)
				}
			}
			assert.Contains(t, s.ok("POST", "/v1/run?labels&"+flags.Encode(), e.Query), `"index":0,"items":[`, e.Query)
		}
	}
}

func TestAPlanIsGivenAsATree(t *testing.T) {
	s := start(t, Options{Models: []string{aHouse}})
	plans := answerOf[[]explain.Explanation](s, "POST", "/v1/explain?format=json&limit=0", "IfcWall")
	require.Len(t, plans, 1)
	assert.Equal(t, &explain.Node{Label: "type ifcwall", Count: "4", IsStep: true}, plans[0].Before.Children[0])
	assert.Contains(t, plans[0].Remarks, "the result is empty, since its limit is 0")
}
