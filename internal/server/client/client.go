// Package client sends a query to a server, and takes its answer as the command would have printed it.
package client

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/server/wire"
)

// A Client is for one server.
type Client struct {
	base  *url.URL
	token string
}

// New takes the server's address. It refuses one with a secret in it, which would show in a list of processes.
func New(address, token string) (Client, error) {
	base, err := url.Parse(address)
	switch {
	case err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Host == "":
		return Client{}, request.Usagef("--server takes an address such as http://127.0.0.1:8210")
	case base.User != nil || base.Fragment != "" || base.RawQuery != "":
		return Client{}, request.Usagef("--server takes just the server's address; give its token in QTRANS_TOKEN")
	case token == "":
		return Client{}, request.Usagef("--server needs the server's token in QTRANS_TOKEN")
	}
	return Client{base, token}, nil
}

// Run writes the answer as it arrives. A failure that the server reports is among the diagnostics, and the error is then ErrFailed.
func (c Client) Run(ctx context.Context, asked wire.Run, out io.Writer) ([]wire.Diagnostic, error) {
	response, err := c.post(ctx, asked)
	if err != nil {
		if failure, ok := errors.AsType[*url.Error](err); ok {
			err = failure.Err
		}
		return nil, c.fault("the server cannot be reached: %v", err)
	}
	defer func() { _ = response.Body.Close() }()
	mediaType, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	decoder := json.NewDecoder(response.Body)
	var problem wire.Problem
	switch {
	case mediaType == wire.ProblemType && decoder.Decode(&problem) == nil && len(problem.Diagnostics) > 0:
		return problem.Diagnostics, ErrFailed
	case mediaType != wire.FramesType || response.StatusCode != http.StatusOK:
		return nil, c.fault("this is no answer of a qtrans server: %s", response.Status)
	}
	for {
		var frame wire.Frame
		if err := decoder.Decode(&frame); err != nil {
			return nil, c.fault("the answer was cut short, so rows may be missing")
		}
		if _, err := out.Write(frame.Data); err != nil {
			return nil, err
		}
		if end := frame.End; end != nil && end.Error != nil {
			return append(end.Warnings, end.Error.Diagnostics...), ErrFailed
		} else if end != nil {
			return end.Warnings, nil
		}
	}
}

// ErrFailed is for an answer whose diagnostics say what went wrong.
var ErrFailed = errors.New("the server reports an error")

func (c Client) post(ctx context.Context, asked wire.Run) (*http.Response, error) {
	body, err := json.Marshal(asked)
	if err != nil {
		return nil, err
	}
	r, err := http.NewRequestWithContext(ctx, http.MethodPost, c.base.JoinPath("v1/run").String(), bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	r.Header = http.Header{"Authorization": {"Bearer " + c.token}, "Content-Type": {"application/json"}, "Accept": {wire.FramesType}}
	if len(body) > 1<<20 {
		// A server that refuses it would otherwise break the connection before its reason could be read.
		r.Header.Set("Expect", "100-continue")
	}
	// The query and the token go only where the user said.
	return (&http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}).Do(r)
}

func (c Client) fault(format string, args ...any) error {
	return diag.InFile(c.base.String(), diag.Failed, fmt.Sprintf(format, args...))
}
