package server

import (
	"context"
	"crypto/tls"
	"log/slog"
	"net"
	"net/http"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
)

// A Listener has its port before the models are read, so that one in use is known at once.
type Listener struct {
	net.Listener
	// URL is an address that works on this machine.
	URL string
	// Names are those by which clients may be expected to call it.
	Names    []string
	Warnings diag.List
	tls      *tls.Config
}

// Listen uses TLS if it is given the files of a certificate and its key.
func Listen(address, certificateFile, keyFile string) (_ *Listener, err error) {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return nil, request.Usagef("--listen takes a host and a port, such as 127.0.0.1:8210")
	}
	l, scheme := &Listener{Names: []string{host}}, "http"
	if certificateFile != "" {
		certificate, err := tls.LoadX509KeyPair(certificateFile, keyFile)
		if err != nil {
			return nil, diag.InFile(certificateFile, diag.Unreadable, "the certificate and its key cannot be used: "+err.Error())
		}
		l.tls, scheme = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}, "https"
		l.Names = append(l.Names, certificate.Leaf.DNSNames...)
		for _, ip := range certificate.Leaf.IPAddresses {
			l.Names = append(l.Names, ip.String())
		}
	}
	if l.Listener, err = net.Listen("tcp", address); err != nil {
		return nil, diag.InFile("", diag.Failed, err.Error()).WithHint("choose another address with --listen")
	}
	bound := l.Addr().(*net.TCPAddr)
	if bound.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	if name, err := os.Hostname(); err == nil && !bound.IP.IsLoopback() {
		l.Names = append(l.Names, name)
	}
	l.URL, l.Warnings = scheme+"://"+net.JoinHostPort(host, strconv.Itoa(bound.Port)), exposure(bound.IP, l.tls != nil)
	return l, nil
}

func exposure(ip net.IP, hasTLS bool) diag.List {
	if ip.IsLoopback() || hasTLS {
		return nil
	}
	return diag.List{{
		Severity: diag.Warning, Code: diag.Usage, Hint: "give --tls-cert and --tls-key for HTTPS",
		Message: "this listens beyond loopback without TLS, so the token and the data can be read on their way",
	}}
}

// Serve answers until the context ends, and then finishes the requests that it has. Their own limits bound that wait.
func (l *Listener) Serve(ctx context.Context, handler http.Handler, log *slog.Logger) error {
	server := &http.Server{
		Handler: tidying(handler), TLSConfig: l.tls, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
		ReadHeaderTimeout: patience, IdleTimeout: 4 * patience, MaxHeaderBytes: 256 << 10,
	}
	failed := make(chan error, 1)
	go func() {
		if l.tls != nil {
			failed <- server.ServeTLS(l, "", "")
		} else {
			failed <- server.Serve(l)
		}
	}()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		log.Info("stopping, once the running requests are answered")
		return server.Shutdown(context.WithoutCancel(ctx))
	}
}

// tidying gives memory back to the system, and closes the old versions of files, once the server has been idle for a moment.
// The runtime would take minutes.
func tidying(handler http.Handler) http.Handler {
	const moment = 3 * time.Second
	var running atomic.Int64
	idle := time.AfterFunc(moment, func() {
		if running.Load() == 0 {
			// What is in a sync.Pool outlasts one collection.
			runtime.GC()
			debug.FreeOSMemory()
		}
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// A check of health may come every second, and makes no garbage to speak of.
		if isAPI(r.URL) {
			running.Add(1)
			defer func() {
				running.Add(-1)
				idle.Reset(moment)
			}()
		}
		handler.ServeHTTP(w, r)
	})
}
