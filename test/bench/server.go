package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	mathrand "math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/server/client"
	"github.com/qtrans/qtrans/internal/server/wire"
)

const (
	serverClients = 64
	serverLoad    = 30 * time.Second
	// One request in so many does not end by itself, and another is dropped by its client.
	unrulyShare = 25
	runawayTime = 500 * time.Millisecond
	// runaway tests each point against every other.
	runaway = "QUERY(p <* IfcCartesianPoint | SIZEOF(QUERY(q <* IfcCartesianPoint | q.Coordinates[1] * p.Coordinates[2] > 1.0E30)) > 0)"
)

// A servedQuery is known by all that the command prints for it.
type servedQuery struct {
	title, text string
	table       request.Table
	digest      [sha256.Size]byte
}

func (q servedQuery) flags() []string {
	flags := []string{"run", "-e", q.text, "--format", "tsv"}
	for _, column := range q.table.Show {
		flags = append(flags, "--show", column)
	}
	for _, column := range q.table.GroupBy {
		flags = append(flags, "--group-by", column)
	}
	return slices.Clip(flags)
}

// serving hands use the address of a server on a model, and its process.
func (c *runCommand) serving(use func(address string, pid int) error, args ...string) (err error) {
	process := exec.Command(c.qtrans, append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...)
	out, err := process.StdoutPipe()
	if err = cmp.Or(err, process.Start()); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, process.Process.Signal(os.Interrupt), process.Wait()) }()
	address, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		return err
	}
	return use(strings.TrimSpace(address), process.Process.Pid)
}

// server times warm queries beside cold ones, and then holds many clients, of which some misbehave. No answer to those is cached.
func (c *runCommand) server() error {
	model, err := c.scaled(c.in(c.IFC), c.Megabytes)
	token := rand.Text()
	if err = cmp.Or(err, os.Setenv("QTRANS_TOKEN", token)); err != nil {
		return err
	}
	queries := []servedQuery{
		{title: "Walls with their names", text: "IfcWall", table: request.Table{Show: []string{"Name"}}},
		{title: "External walls", text: externalWalls},
		{title: "One door by its name", text: "QUERY(d <* IfcDoor | d.Name LIKE '*146596')", table: request.Table{Show: []string{"storey.Name"}}},
		{title: "Elements by storey", text: "IfcElement", table: request.Table{GroupBy: []string{"storey.Name"}, Show: []string{"COUNT()"}}},
	}
	return c.serving(func(uncached string, pid int) error {
		err := c.serving(func(usual string, _ int) error { return c.warmAndCold(queries, model.path, usual, uncached) }, model.path)
		remote, badAddress := client.New(uncached, token)
		if err = cmp.Or(err, badAddress); err != nil {
			return err
		}
		return (&load{server: remote, queries: queries, pid: pid}).run()
	}, model.path, "--no-cache")
}

// warmAndCold also gives each query its digest.
func (c *runCommand) warmAndCold(queries []servedQuery, model, usual, uncached string) error {
	for i, q := range queries {
		sides := []contender{
			c.ours(append(q.flags(), model)...), c.ours(append(q.flags(), "--server", usual)...), c.ours(append(q.flags(), "--server", uncached)...),
		}
		sides[0].name = "the same command, cold"
		if _, err := race(1, sides...); err != nil {
			return err
		}
		measures, err := race(c.Rounds, sides...)
		if err != nil || measures[0].answer == 0 || measures[1].digest != measures[0].digest || measures[2].digest != measures[0].digest {
			return cmp.Or(err, fmt.Errorf("%s: the server's answer is empty, or is not the command's", q.title))
		}
		queries[i].digest = measures[0].digest
		printSpeed(fmt.Sprintf("%s, %g MB, asked again by `run --server`", q.title, c.Megabytes), measures[1], measures[0])
		printSpeed("The same, with `serve --no-cache`", measures[2], measures[0])
	}
	return nil
}

type load struct {
	server  client.Client
	queries []servedQuery
	pid     int

	mu               sync.Mutex
	latencies        []float64
	stopped, dropped int
}

func (l *load) run() error {
	// The first of each kind builds indexes, which stay.
	if err := errors.Join(l.runAway(), l.drop(true), l.drop(false)); err != nil {
		return err
	}
	before, err := l.memoryAtRest()
	if err != nil {
		return err
	}
	l.stopped, l.dropped = 0, 0
	var clients errgroup.Group
	began := time.Now()
	for i := range uint64(serverClients) {
		clients.Go(func() (err error) {
			for random := mathrand.New(mathrand.NewPCG(i, 1)); err == nil && time.Since(began) < serverLoad; {
				switch random.IntN(unrulyShare) {
				case 0:
					err = l.runAway()
				case 1:
					err = l.drop(random.IntN(2) == 0)
				default:
					err = l.ask(l.queries[random.IntN(len(l.queries))])
				}
			}
			return err
		})
	}
	if err := clients.Wait(); err != nil {
		return err
	}
	took := time.Since(began).Seconds()
	after, err := l.memoryAtRest()
	slices.Sort(l.latencies)
	share := func(percent int) measure { return measure{seconds: l.latencies[len(l.latencies)*percent/100]} }
	fmt.Printf("| %d clients for %v, with %d runaway and %d dropped | %.0f answers a second, in %s (median) and %s (99%%) | | | %d |\n",
		serverClients, serverLoad, l.stopped, l.dropped, float64(len(l.latencies))/took, share(50), share(99), len(l.latencies))
	fmt.Printf("| The same, memory at rest afterwards | %.0f MB | before, %.0f MB | %.2f times | |\n", after/1e6, before/1e6, after/before)
	if err == nil && after > 1.1*before {
		err = errors.New("the memory is not back where it began")
	}
	return err
}

func (l *load) ask(q servedQuery) error {
	digest, began := sha256.New(), time.Now()
	asked := wire.Run{Query: request.Query{Query: q.text}, Shape: request.Shape{Table: q.table}, Answer: request.Answer{Format: report.TSV}}
	if found, err := l.server.Run(context.Background(), asked, digest); err != nil || !bytes.Equal(digest.Sum(nil), q.digest[:]) {
		return fmt.Errorf("%s: a wrong or cut answer: %w %v", q.title, err, found)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.latencies = append(l.latencies, time.Since(began).Seconds())
	return nil
}

func (l *load) runAway() error {
	asked := wire.Run{Query: request.Query{Query: runaway}, Budget: request.Budget{Timeout: request.Duration(runawayTime)}}
	found, err := l.server.Run(context.Background(), asked, io.Discard)
	if !errors.Is(err, client.ErrFailed) || found[len(found)-1].Code != diag.Limit {
		return fmt.Errorf("a runaway query was not stopped by its limit: %w %v", err, found)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.stopped++
	return nil
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

// drop goes away at the first rows of a long answer, or else from a query that has no limit of its own, and would hold its place.
func (l *load) drop(amidRows bool) error {
	asked, patience := wire.Run{Query: request.Query{Query: runaway}}, 2*runawayTime
	if amidRows {
		asked.Query.Query, asked.Show, asked.Format, patience = "IfcCartesianPoint", []string{"*"}, report.CSV, time.Hour
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if _, err := l.server.Run(ctx, asked, fullDisk{}); !errors.Is(err, io.ErrShortWrite) && ctx.Err() == nil {
		return fmt.Errorf("a query ended before it could be dropped: %w", err)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.dropped++
	return nil
}

// memoryAtRest is what Linux has resident for the server, with the mapped file, after some seconds without requests.
func (l *load) memoryAtRest() (bytes float64, _ error) {
	time.Sleep(6 * time.Second)
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", l.pid))
	_, line, _ := strings.Cut(string(status), "VmRSS:")
	if err == nil {
		_, err = fmt.Sscan(line, &bytes)
	}
	return 1024 * bytes, err
}
