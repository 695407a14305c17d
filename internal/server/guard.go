package server

import (
	"cmp"
	"crypto/sha256"
	"crypto/subtle"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/qtrans/qtrans/internal/support"
)

// ServeHTTP implements http.Handler. It logs each request by its route: all else in it is the client's text, and could hold the token.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	recorded, begun := &recordingWriter{ResponseWriter: w}, time.Now()
	defer func() {
		cause := recover()
		if cause != nil && cause != http.ErrAbortHandler && r.Context().Err() == nil { //nolint:errorlint // net/http compares it so.
			defect := support.Defect(cause)
			if s.options.Log.Error("failed", "route", r.Pattern, "error", defect); recorded.status == 0 {
				writeProblem(recorded, problemOf(defect, nil, false))
				cause = nil
			}
		}
		s.options.Log.LogAttrs(r.Context(), slog.LevelInfo, "request", slog.String("route", cmp.Or(r.Pattern, "none")),
			slog.Int("status", recorded.status), slog.Int64("bytes", recorded.size), slog.Duration("took", time.Since(begun)),
			slog.Bool("whole", cause == nil && !recorded.failedLate && r.Context().Err() == nil), slog.String("client", r.RemoteAddr))
		if cause != nil {
			panic(http.ErrAbortHandler)
		}
	}()
	header := w.Header()
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")
	// A drawing holds a model's text, and someone may open it as a page. The workbench sets a policy of its own.
	header.Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'; sandbox")
	if refused := s.dispatch(recorded, r); refused != nil {
		writeProblem(recorded, problemOf(refused, nil, false))
	}
}

func (s *Server) dispatch(w http.ResponseWriter, r *http.Request) error {
	switch {
	case !s.isOurHost(r):
		return refusal(http.StatusForbidden, "the server is not known by the name in the Host header", "start it with --host NAME")
	case !s.isOurOrigin(r):
		return refusal(http.StatusForbidden, "a page from another origin may not use the server", "")
	case !isAPI(r.URL):
		return serveRoute(s.public, w, r)
	case !s.hasToken(r):
		w.Header().Set("WWW-Authenticate", `Bearer realm="qtrans"`)
		return refusal(http.StatusUnauthorized, "the token is missing or wrong",
			"send Authorization: Bearer TOKEN; the command takes it from QTRANS_TOKEN")
	}
	escapeModelName(r.URL)
	return serveRoute(s.routes, w, r)
}

func isAPI(u *url.URL) bool { return strings.HasPrefix(u.Path+"/", "/v1/") }

// serveRoute has a problem in place of the plain text with which a mux refuses.
func serveRoute(mux *http.ServeMux, w http.ResponseWriter, r *http.Request) error {
	if _, pattern := mux.Handler(r); pattern != "" {
		mux.ServeHTTP(w, r)
		return nil
	}
	var allowed []string
	for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodDelete} {
		if _, pattern := mux.Handler(&http.Request{Method: method, Host: r.Host, URL: r.URL}); pattern != "" {
			allowed = append(allowed, method)
		}
	}
	if allowed == nil {
		return refusal(http.StatusNotFound, "there is no such route", "see /openapi.json")
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	return refusal(http.StatusMethodNotAllowed, "the route takes "+strings.Join(allowed, " or "), "")
}

// hasToken compares digests, so that the time does not even tell the length.
func (s *Server) hasToken(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	given, wanted := sha256.Sum256([]byte(strings.TrimSpace(token))), sha256.Sum256([]byte(s.options.Token))
	return subtle.ConstantTimeCompare(given[:], wanted[:]) == 1 && strings.EqualFold(scheme, "Bearer")
}

// isOurHost keeps out a page whose own name has been pointed at this machine. Any port will do, since a tunnel changes that.
func (s *Server) isOurHost(r *http.Request) bool {
	name := hostName(r.Host)
	if address, err := netip.ParseAddr(name); err == nil {
		local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
		if address = address.Unmap(); address.IsLoopback() || local != nil && local.AddrPort().Addr().Unmap() == address {
			return true
		}
	}
	return name == "localhost" || s.isNamed(name)
}

// isOurOrigin also takes a name that the server was given, since a proxy may have changed the Host header.
func (s *Server) isOurOrigin(r *http.Request) bool {
	return !slices.ContainsFunc(r.Header.Values("Origin"), func(written string) bool {
		origin, err := url.Parse(written)
		if err != nil || origin.Scheme != "https" && (origin.Scheme != "http" || r.TLS != nil) {
			return true
		}
		isProxied := origin.Port() == "" && hostName(origin.Host) != hostName(r.Host) && s.isNamed(hostName(origin.Host))
		return !strings.EqualFold(origin.Host, r.Host) && !isProxied
	})
}

func (s *Server) isNamed(name string) bool {
	return slices.ContainsFunc(s.options.Hosts, func(host string) bool { return name != "" && hostName(host) == name })
}

func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}

type recordingWriter struct {
	http.ResponseWriter
	status     int
	size       int64
	failedLate bool
}

func (w *recordingWriter) WriteHeader(status int) {
	// huma sets a second status if the client goes away while it writes.
	if w.status == 0 {
		w.status = status
		w.ResponseWriter.WriteHeader(status)
	}
}

func (w *recordingWriter) Write(content []byte) (int, error) {
	n, err := w.ResponseWriter.Write(content)
	w.status, w.size = cmp.Or(w.status, http.StatusOK), w.size+int64(n)
	return n, err
}

// Unwrap is for http.ResponseController.
func (w *recordingWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
