package main

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/catalog"
	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

type getSchemaCommand struct {
	Name   string `arg:"" help:"AP203, AP203e2, AP210, AP214, AP242, IFC2X3, IFC4, IFC4X1 or IFC4X3."`
	Mirror string `placeholder:"URL" env:"QTRANS_MIRROR" help:"A server that has the same paths as the usual one."`
}

// Run implements the command.
func (c *getSchemaCommand) Run(a *app) error {
	dictionary := builtin.Find(c.Name)
	if dictionary == nil || !dictionary.IsCalled(c.Name) {
		return request.Usagef(`no download is known for %s; "qtrans schema list" has the names, and "qtrans schema add" takes any file`, c.Name)
	}
	host, origin := builtin.Host, dictionary.Origin()
	if c.Mirror != "" {
		host = strings.TrimSuffix(c.Mirror, "/")
	}
	url := host + origin.Path
	a.progress.Set("downloading", 0, 0)
	content, err := download(a.ctx, url)
	if err != nil {
		return diag.InFile(url, diag.Failed, fmt.Sprintf("cannot download the schema: %v", err)).
			WithHint(`get the file some other way, and give it to "qtrans schema add"`)
	}
	if sum := sha256.Sum256(content); hex.EncodeToString(sum[:]) != origin.SHA256 {
		return diag.InFile(url, diag.Refused, fmt.Sprintf("the download's SHA-256 is %x, not %s, so it is not installed", sum, origin.SHA256))
	}
	source, err := textfile.Decode(url, string(content))
	if err != nil {
		return err
	}
	var schemas catalog.Catalog
	if err := schemas.Add(textfile.Files{}, source); err != nil {
		return err
	}
	return a.install(&schemas)
}

func download(ctx context.Context, url string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	response, err := (&http.Client{Timeout: 5 * time.Minute}).Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answers %s", response.Status)
	}
	return io.ReadAll(io.LimitReader(response.Body, textfile.MaxText))
}
