package server

import (
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestNoTokenNoData(t *testing.T) {
	s := start(t, Options{Models: []string{"examples/house.ifc"}, Writable: true})
	require.Greater(t, len(s.api.Paths), 7)
	for path, methods := range s.api.Paths {
		path = strings.NewReplacer("{name}", "examples%2Fhouse.ifc", "{n}", "20").Replace(path)
		for method := range methods {
			for _, given := range []string{"", "Bearer", "Bearer wrong", "Bearer " + secret[1:], "Bearer " + secret + "x", "Basic " + secret,
				secret} {
				a := s.call(strings.ToUpper(method), path+"?token="+secret, "IfcWall", "Authorization: "+given, "Cookie: token="+secret)
				s.refuses(401, "token", a)
				assert.Contains(t, a.Header.Get("WWW-Authenticate"), "Bearer")
			}
		}
	}
	for _, path := range []string{"//v1/models", "/%761/models", "/x/../v1/models", "/v1", "/v1/nothing", "/V1/models", "/healthz",
		"/openapi.json", "/"} {
		assert.NotContains(t, s.call("GET", path, "", "Authorization: ").body, "examples/house", path)
	}
	assert.Equal(t, "ok\n", s.ok("GET", "/healthz", "", "Authorization: "))
	assert.Contains(t, s.ok("GET", "/v1/models", "", "Authorization: bearer "+secret), "examples/house.ifc")
	s.refuses(404, "no model", s.call("GET", "/v1/models/"+secret, ""))
	eventually(t, func() bool { return strings.Contains(s.log.String(), `route="GET /v1/models/{name}" status=404`) })
	assert.NotContains(t, s.log.String(), secret)
}

func TestForeignHostsAndOriginsAreRefused(t *testing.T) {
	s := start(t, Options{Hosts: []string{"Parts.Example"}})
	port := s.url[strings.LastIndex(s.url, ":"):]
	for _, host := range []string{"localhost" + port, "LOCALHOST.", "[::1]:1", "127.0.0.1", "parts.example", "parts.example:443"} {
		s.ok("GET", "/v1/models", "", "Host: "+host)
	}
	for _, host := range []string{"other.example" + port, "localhost.other.example", "127.0.0.1.other.example", "192.0.2.1" + port} {
		for _, path := range []string{"/v1/models", "/", "/openapi.json"} {
			s.refuses(403, "Host", s.call("GET", path, "", "Host: "+host))
		}
	}
	for _, origin := range []string{s.url, "https://parts.example"} {
		assert.Empty(t, s.call("GET", "/v1/models", "", "Origin: "+origin).Header.Get("Access-Control-Allow-Origin"))
		s.ok("GET", "/v1/models", "", "Origin: "+origin)
	}
	for _, origin := range []string{"null", "", "http://other.example", "http://127.0.0.1:1", "http://127.0.0.1", "https://parts.example:8",
		s.url + ".other.example"} {
		s.refuses(403, "origin", s.call("POST", "/v1/lint", "a", "Origin: "+origin))
		s.refuses(403, "origin", s.call("OPTIONS", "/v1/lint", "", "Origin: "+origin))
	}
}

func TestListeningBeyondLoopbackWithoutTLSWarns(t *testing.T) {
	for _, ip := range []net.IP{net.IPv4zero, net.IPv6unspecified, net.ParseIP("192.0.2.1")} {
		assert.ErrorContains(t, exposure(ip, false), "without TLS")
		assert.Empty(t, exposure(ip, true))
	}
	l := qtest.Must(Listen("127.0.0.1:0", "", ""))
	assert.Empty(t, l.Warnings)
	require.NoError(t, l.Close())
}

func TestARequestCanMakeTheServerReadNoFileAndReachNoHost(t *testing.T) {
	var reached atomic.Int64
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Add(1) }))
	defer other.Close()
	s := start(t, Options{Models: []string{"examples/house.ifc"}, Writable: true, Setting: request.Setting{Lib: []string{"own.pl"}},
		Bundle: textfile.Bundle{"own.pl": "fact(1)."}})
	const carriesNone = "carries no such file"
	for flag, path := range map[string]string{
		"schema": "examples/workshop.exp", "lib": "examples/navigation.pl", "mapping": "examples/workshop-mapping.xml",
		"arm": "examples/workshop.exp", "rules": "examples/plant-rules.xml",
	} {
		require.FileExists(t, path)
		for _, route := range []string{"run", "lint", "translate", "explain"} {
			for _, path := range []string{path, qtest.Must(filepath.Abs(path)), "docs/../" + path, other.URL + "/a.xml", "own.pl"} {
				s.refuses(422, carriesNone, s.call("POST", "/v1/"+route+"?"+flag+"="+url.QueryEscape(path), "IfcWall"))
			}
		}
	}
	for _, name := range []string{"examples/gearbox.stp", "examples/../examples/gearbox.stp", "examples/g*", other.URL} {
		s.refuses(404, "no model", s.call("POST", "/v1/run?models="+url.QueryEscape(name), "IfcWall"))
		s.refuses(404, "no model", s.call("GET", "/v1/models/"+url.PathEscape(name), ""))
	}
	for _, flag := range []string{"db", "output", "server"} {
		s.refuses(400, "takes no", s.call("POST", "/v1/run?"+flag+"=x", "IfcWall"))
	}
	folder := t.TempDir()
	hidden := saved(t, folder, "hidden.xml", `<sable_ql><property name="p" value="classified"/></sable_ql>`)
	for _, location := range []string{"hidden.xml", hidden, "file://" + hidden, other.URL} {
		for _, text := range []string{
			`<sable_ql><property uri="` + location + `"/><query><select><entity name="IfcWall"/></select></query></sable_ql>`,
			`<!DOCTYPE query [<!ENTITY e SYSTEM "` + location + `">]>` +
				qtest.XMLQuery("ifc4", `<s:val ent="IfcWall" attr="Name"><eq>&e;</eq></s:val>`),
		} {
			q := request.Query{Query: text, Name: filepath.Join(folder, "q.xml"), Carried: request.Carry(textfile.Bundle{"other": ""})}
			a := s.call("POST", "/v1/translate", jsonOf(q))
			assert.Equal(t, 422, a.StatusCode, a.body)
			assert.NotContains(t, a.body, "classified")
		}
	}
	plant := qtest.Must(filepath.Abs("examples/plant.xsd"))
	for _, location := range []string{"examples/plant.xsd", plant, other.URL + "/plant.xsd"} {
		xsd := `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:include schemaLocation="` + location + `"/></xs:schema>`
		q := request.Query{Query: "Pipe", Setting: request.Setting{Schema: []string{"a.xsd"}},
			Carried: request.Carry(textfile.Bundle{"a.xsd": xsd})}
		assert.Equal(t, 422, s.call("POST", "/v1/translate", jsonOf(q)).StatusCode)
		document := strings.Replace(corpus.Read(t, "examples/plant.xml"), `"plant.xsd"`, strconv.Quote(location), 1)
		s.refuses(422, "missing-schema", s.call("PUT", "/v1/models/examples/plant.xml", document))
	}
	assert.Zero(t, reached.Load())
}

func TestAnUnknownRouteIsAProblem(t *testing.T) {
	s := start(t, Options{})
	s.refuses(404, "no such route", s.call("GET", "/v1/nothing", ""))
	a := s.call("GET", "/v1/run", "")
	s.refuses(405, "POST", a)
	assert.Equal(t, "POST", a.Header.Get("Allow"))
}

func TestAPanicIsAProblemAndTheServerGoesOn(t *testing.T) {
	s := start(t, Options{})
	s.public.HandleFunc("GET /fault", func(http.ResponseWriter, *http.Request) { panic("a defect") })
	s.refuses(500, "a defect", s.call("GET", "/fault", ""))
	s.ok("GET", "/v1/models", "")
}
