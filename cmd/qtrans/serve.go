package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/server"
	"github.com/qtrans/qtrans/internal/server/wire"
)

type serveCommand struct {
	Models    []string      `arg:"" optional:"" name:"model" help:"A STEP, IFC or XML file, a folder or a pattern. With none, queries can still be translated and linted."`
	Database  databaseFlags `embed:""`
	Schemas   schemaFlags   `embed:""`
	Libraries libraryFlags  `embed:""`
	Reading   readingFlags  `embed:""`
	Listen    string        `default:"127.0.0.1:8210" placeholder:"HOST:PORT" help:"Where to listen. The default is 127.0.0.1:8210, and port 0 takes any that is free."`
	Writable  bool          `help:"Let clients upload and delete models. Without --db, uploads are kept in memory."`
	NoCache   bool          `help:"Work out every answer afresh, even one that was just given."`
	Host      []string      `placeholder:"NAME" help:"Another name by which clients call the server, such as a proxy's. May repeat."`
	TLSCert   string        `name:"tls-cert" and:"tls" placeholder:"FILE" help:"A certificate in PEM, for HTTPS."`
	TLSKey    string        `name:"tls-key" and:"tls" placeholder:"FILE" help:"Its private key."`
	Limits    limitFlags    `embed:""`
}

type limitFlags struct {
	Timeout request.Duration `placeholder:"DURATION" help:"The longest that a request may take. The default is 1m."`
	Memory  request.Size     `name:"max-memory" placeholder:"SIZE" help:"The most that one query may work out. By default, all that run at once share half of the memory."`
	Queries int              `name:"max-queries" placeholder:"N" help:"How many run at once. The default is twice the cores, and at least 8."`
	Waiting int              `name:"max-waiting" placeholder:"N" help:"How many more may wait. The default is 128."`
	Body    request.Size     `name:"max-body" placeholder:"SIZE" help:"The largest query, with the files that it carries. The default is 16MiB."`
	Upload  request.Size     `name:"max-upload" placeholder:"SIZE" help:"The largest model that can be uploaded. The default is 1GiB."`
}

// Run implements the command.
func (c *serveCommand) Run(a *app) error {
	options, err := c.options(a)
	if err != nil {
		return err
	}
	isOwnToken := options.Token == ""
	options.Token = cmp.Or(options.Token, rand.Text())
	listener, err := server.Listen(c.Listen, c.TLSCert, c.TLSKey)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }()
	options.Hosts = append(options.Hosts, listener.Names...)
	a.progress.Set("reading", 0, 0)
	handler, warnings, err := server.New(a.ctx, options)
	a.progress.Stop()
	a.showWarnings()
	if a.show(warnings); err != nil {
		return err
	}
	a.show(listener.Warnings)
	ctx, stop := context.WithCancel(a.ctx)
	defer stop()
	<-a.handlesSignals
	a.windDown.Store(&stop)
	if _, _ = fmt.Fprintln(a.out, listener.URL); isOwnToken {
		a.say("The workbench is at " + listener.URL + "/#token=" + options.Token + "\n")
	} else {
		a.say("The workbench is at " + listener.URL + "/ and will ask for the token in " + tokenVariable + "\n")
	}
	defer allowGarbage()()
	return listener.Serve(ctx, handler, options.Log)
}

func (c *serveCommand) options(a *app) (o server.Options, err error) {
	o = server.Options{
		Models: c.Models, Reading: wire.Reading{Encoding: c.Reading.Encoding, Link: c.Reading.Link}, Setting: settingOf(c.Schemas, c.Libraries),
		Writable: c.Writable, Token: strings.TrimSpace(os.Getenv(tokenVariable)), Hosts: c.Host, Limits: server.Limits(c.Limits),
		NoCache: c.NoCache, Version: version(), Log: slog.New(slog.NewTextHandler(os.Stderr, nil)),
	}
	switch {
	case c.Limits.Queries < 0 || c.Limits.Waiting < 0:
		return o, request.Usagef("--max-queries and --max-waiting cannot be negative")
	case slices.Contains(c.Models, request.Stdin):
		return o, request.Usagef("a server cannot read a model from standard input")
	}
	if o.Bundle, err = a.gather(o.Setting); err == nil && c.Database.DB != nil {
		err = locationFlag{*c.Database.DB}.open(a, c.Writable)
		o.Database = a.database
	}
	return o, err
}
