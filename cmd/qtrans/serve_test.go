package main

import (
	"bufio"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans/internal/server/wire"
	"github.com/qtrans/qtrans/internal/testutil/corpus"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func examplesShell(t *testing.T) (workdir, shell) {
	w := newWorkdir(t)
	return w, shell{w.folder, "data"}
}

func TestAServerPrintsJustWhatALocalRunDoes(t *testing.T) {
	t.Parallel()
	w, sh := examplesShell(t)
	require.NoError(t, os.Mkdir(filepath.Join(w.folder, "site"), 0o700))
	house := corpus.Read(t, filepath.Join(w.folder, "house.ifc"))
	w.write("site/a.ifc", house)
	w.write("site/b.ifc", strings.ReplaceAll(house, "'North'", "'\xB1\xB1\x1b[0m'"))
	w.write("site/broken.ifc", house[:900])
	w.write("site/notes.xml", "<notes/>")
	w.write("latin.exp", "QUERY(w <* IfcWall | w.Name <> 'S\xFCd')")
	w.write("wide.pl", "\xFF\xFEf\x00(\x001\x00)\x00.\x00")
	w.write("site/names.props", `<sable_ql><property name="wanted" value="North"/></sable_ql>`)
	w.write("site/walls.pmql", `<sable_ql><property uri="names.props"/><query><select><entity name="IfcWall"/>
		<where><eq><attribute name="Name"/><string uri="#wanted"/></eq></where></select></query></sable_ql>`)
	server := sh.serve(t, "house.ifc", "gearbox.stp", "site", "plant.xml", "trolley", "cabin.ifc").url
	workshop := sh.serve(t, "bicycle.stp", "--schema", "workshop.exp").url
	succeeded := 0
	for line := range strings.Lines(`-e IfcWall house.ifc --show 'Name,SI(storey.Elevation)' --format table
		-e IfcWall house.ifc --count
		-e IfcWall site/a.ifc house.ifc --format json --sort Name:desc --limit 3
		-e IfcWall site --show Name --format csv
		-e IfcWall site/b.ifc --show Name --encoding gbk
		-e IfcWall site/b.ifc --show Name
		-e IfcWall 'site/[ab].ifc' --group-by storey --show 'COUNT()'
		-e IfcWall site/broken.ifc
		-e IfcWall house.ifc gearbox.stp
		-e IfcWal house.ifc
		-e 'QUERY(w <* IfcWall | w.Name = 1' house.ifc
		-e IfcWall house.ifc --param unused=1 --result ''
		-e IfcWall house.ifc --result other
		-e IfcWall house.ifc --count --format xlsx
		-e IfcWall house.ifc --format p21 --with-context
		-e IfcWall house.ifc --schema IFC2X3 --show Name
		-e IfcWall house.ifc --schema AP999
		-e IfcWall house.ifc --lib missing.xml
		-e 'IfcWall.Name' --pairs house.ifc --no-optimize
		-e 'SIZEOF([0 : 5000000])' house.ifc --max-memory 10MiB
		-e IfcWall house.ifc -o out.csv; cat out.csv; rm out.csv
		-e IfcWal house.ifc -o out.csv; ls out.csv
		latin.exp house.ifc
		cabin.ids cabin.ifc --show GlobalId --format csv
		- house.ifc < latin.exp
		missing.exp house.ifc
		site/walls.pmql house.ifc
		-e '?- f(X).' --lib wide.pl house.ifc
		-e 'contains(A, P)' gearbox.stp --lib - < navigation.pl
		-e 'contains(A, P)' gearbox.stp --lib "../${PWD##*/}/navigation.pl"
		-e 'contains(A, P)' gearbox.stp --lib "$PWD/navigation.pl"
		-e product trolley --link --show id
		-e Pipe plant.xml --schema plant.xsd --rules plant-rules.xml --show Target.ID
		where-used.xml bicycle.stp --schema workshop.exp --lib bom-library.xml --param number=W-2
		light-parts.xml bicycle.stp --schema workshop.exp
		light-parts.xml bicycle.stp --schema workshop.exp --count`) {
		address := server
		if strings.Contains(line, "bicycle") {
			address = workshop
		}
		for _, colour := range []string{"", "CLICOLOR_FORCE=1 COLUMNS=30 "} {
			if colour != "" && !strings.Contains(line, "table") && !strings.Contains(line, "IfcWal ") {
				continue
			}
			// The two streams are compared apart: a server tells of a file that it left out only at the end.
			run := func(flags string) []string {
				out, status := w.shell("exec 2>errors; " + colour + tokenVariable + "=" + testToken + " qtrans run " + flags + line)
				return []string{out, corpus.Read(t, filepath.Join(w.folder, "errors")), strconv.Itoa(status)}
			}
			local, remote := run(""), run("--server "+address+" ")
			if strings.Contains(line, " site ") {
				local[1], remote[1] = sortedLines(local[1]), sortedLines(remote[1])
			}
			if assert.Equal(t, local, remote, line); local[2] == "0" {
				succeeded++
			}
		}
	}
	assert.Greater(t, succeeded, 20)
}

func sortedLines(text string) string { return strings.Join(slices.Sorted(strings.Lines(text)), "") }

func TestCorpusSDAICasesThroughAServer(t *testing.T) {
	t.Parallel()
	sh, schema := shell{corpus.Path(t, "models", "step"), t.TempDir()}, corpus.Path(t, "schemas", "AP214E3_2010.exp")
	queries, models := corpus.Glob(t, "cases/sdai/*/*/query.xml"), map[string]string{}
	for _, query := range queries {
		models[query] = strings.TrimSpace(corpus.Read(t, filepath.Join(filepath.Dir(query), "model")))
	}
	all := invocation{files: slices.Compact(slices.Sorted(maps.Values(models))), model: []string{"--schema", schema}}
	servers := []string{sh.serve(t, slices.Concat(all.files, all.model)...).url}
	for _, d := range dbtest.All(t) {
		if d.Kind == "postgres" {
			require.Zero(t, sh.run(t, slices.Concat([]string{"db", "import", "--db", d.Location}, all.files, all.model)...).status)
			servers = append(servers, sh.serve(t, "--db", d.Location).url)
		}
	}
	for _, query := range queries {
		args := []string{"run", query, models[query]}
		for _, library := range qtest.Must(filepath.Glob(filepath.Join(filepath.Dir(query), "lib*.xml"))) {
			args = append(args, "--lib", library)
		}
		want := sh.run(t, slices.Concat(args, all.model)...)
		_, err := os.Stat(filepath.Join(filepath.Dir(query), "expected.tsv"))
		require.Equal(t, err == nil, want.status == 0, query)
		for _, server := range servers {
			got := sh.run(t, append(args, "--server", server)...)
			assert.Equal(t, want.status, got.status, "%s: %s", query, got.stderr)
			assert.Equal(t, want.stdout, got.stdout, query)
		}
	}
}

func TestTheClientSaysWhatIsWrongWithAServer(t *testing.T) {
	t.Parallel()
	w, sh := examplesShell(t)
	var redirected atomic.Bool
	mock := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/cut/v1/run":
			w.Header().Set("Content-Type", wire.FramesType)
			_ = json.NewEncoder(w).Encode(wire.Frame{Data: []byte("#1\n")})
		case "/rude/v1/run":
			w.Header().Set("Content-Type", wire.FramesType)
			_ = json.NewEncoder(w).Encode(wire.Frame{End: &wire.End{Warnings: []wire.Diagnostic{{Rendered: "\x1b]0;title\a\n"}}}})
		case "/moved/v1/run":
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		default:
			redirected.Store(r.URL.Path == "/elsewhere" || redirected.Load())
		}
	}))
	defer mock.Close()
	real, gone := sh.serveWith(t, "another", "house.ifc", "--listen", "127.0.0.1:0"), httptest.NewServer(nil)
	gone.Config.Handler = http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	defer gone.Close()
	for address, want := range map[string]string{
		mock.URL + "/cut": "cut short", mock.URL + "/moved": "307", mock.URL: "no answer of a qtrans server", gone.URL: "cannot be reached",
		real.url: "the token is missing or wrong", "127.0.0.1:1": "takes an address", real.url + "/#token=another": "QTRANS_TOKEN",
	} {
		got := sh.run(t, "run", "-e", "IfcWall", "--server", address, "-o", "rows.tsv")
		assert.Equal(t, exitBadInput, got.status, address)
		assert.Contains(t, got.stderr, want)
		assert.NoFileExists(t, filepath.Join(w.folder, "rows.tsv"))
	}
	assert.False(t, redirected.Load())
	assert.NotContains(t, sh.run(t, "run", "-e", "IfcWall", "--server", mock.URL+"/rude").stderr, "\x1b")
	assert.Contains(t, sh.run(t, "run", "-e", "IfcWall", "--server", real.url, "--db", "a.db").stderr, "not both")
	assert.NotContains(t, real.logged(), "another")
}

func TestServeRefusesWhatItCannotServe(t *testing.T) {
	t.Parallel()
	_, sh := examplesShell(t)
	taken := strings.TrimPrefix(sh.serve(t).url, "http://")
	for args, want := range map[string]string{
		"missing.ifc": "missing.ifc", "nothing*.ifc": "no file has this name", "bicycle.stp": "missing-schema", "-": "standard input",
		"--schema AP999": "AP999", "--lib missing.xml": "missing.xml", "--db missing.db": "missing.db", "--tls-cert a.pem": "--tls-key",
		"--tls-cert a.pem --tls-key b.pem": "a.pem", "--listen 8210": "a host and a port", "--listen " + taken: "another address",
		"--max-queries -1": "negative",
	} {
		if !strings.Contains(args, "--listen") {
			args += " --listen 127.0.0.1:0"
		}
		got := sh.run(t, strings.Fields("serve "+args)...)
		assert.Equal(t, output{"", got.stderr, exitBadInput}, got)
		assert.Contains(t, got.stderr, want)
	}
}

func TestARandomTokenIsShownOnceAsALink(t *testing.T) {
	t.Parallel()
	w, sh := examplesShell(t)
	server := sh.serveWith(t, "", "house.ifc", "--listen", "127.0.0.1:0")
	link := regexp.MustCompile(regexp.QuoteMeta(server.url) + `/#token=(\w{26,})\n`)
	require.Eventually(t, func() bool { return link.MatchString(server.logged()) }, time.Minute, time.Millisecond)
	token := link.FindStringSubmatch(server.logged())[1]
	rows, _ := w.shell(tokenVariable + "=" + token + " qtrans run -e IfcWall --count --server " + server.url)
	assert.Equal(t, "4\n", rows)
	assert.Zero(t, server.stop())
	assert.Equal(t, 1, strings.Count(server.logged(), token))
	assert.Contains(t, server.logged(), `level=INFO msg=request route="POST /v1/run" status=200`)
}

func TestHTTPS(t *testing.T) {
	t.Parallel()
	w, sh := examplesShell(t)
	source := httptest.NewTLSServer(nil)
	source.Close()
	certificate := source.TLS.Certificates[0]
	w.write("cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate.Certificate[0]})))
	w.write("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY",
		Bytes: qtest.Must(x509.MarshalPKCS8PrivateKey(certificate.PrivateKey))})))
	server := sh.serve(t, "house.ifc", "--tls-cert", "cert.pem", "--tls-key", "key.pem")
	assert.Regexp(t, `^https://127\.0\.0\.1:\d+$`, server.url)
	assert.Contains(t, sh.run(t, "run", "-e", "IfcWall", "--server", server.url).stderr, "certificate")
	response := qtest.Must(source.Client().Do(authorised(t, "POST", server.url+"/v1/run?count", strings.NewReader("IfcWall"))))
	assert.Equal(t, "4\n", string(qtest.Must(io.ReadAll(response.Body))))
	if runtime.GOOS == "linux" {
		rows, _ := w.shell("SSL_CERT_FILE=cert.pem " + tokenVariable + "=" + testToken + " qtrans run -e IfcWall --count --server " + server.url)
		assert.Equal(t, "4\n", rows)
	}
}

func authorised(t *testing.T, method, url string, body io.Reader) *http.Request {
	r := qtest.Must(http.NewRequestWithContext(t.Context(), method, url, body))
	r.Header.Set("Authorization", "Bearer "+testToken)
	return r
}

func TestSIGTERMFinishesRunningRequests(t *testing.T) {
	t.Parallel()
	_, sh := examplesShell(t)
	server := sh.serve(t, "house.ifc")
	conn := qtest.Must(net.Dial("tcp", strings.TrimPrefix(server.url, "http://")))
	qtest.Must(fmt.Fprintf(conn, "POST /v1/run?count HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\n"+
		"Expect: 100-continue\r\nContent-Length: 7\r\n\r\n", testToken))
	// The server asks for the body only once the request is running.
	answers := bufio.NewReader(conn)
	require.Equal(t, http.StatusContinue, qtest.Must(http.ReadResponse(answers, nil)).StatusCode)
	status := make(chan int)
	go func() { status <- server.stop() }()
	require.Eventually(t, func() bool { return strings.Contains(server.logged(), "stopping") }, time.Minute, time.Millisecond)
	qtest.Must(io.WriteString(conn, "IfcWall"))
	assert.Equal(t, "4\n", string(qtest.Must(io.ReadAll(qtest.Must(http.ReadResponse(answers, nil)).Body))))
	assert.Zero(t, <-status)
}
