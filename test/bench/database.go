package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
)

const (
	// needle is as long as a GlobalId.
	needle    = "0TheOnlyWallWithThisId"
	selective = "QUERY(w <* IfcWall | w.GlobalId = '" + needle + "')"
	// The cap is on all that a process can write to. Its peak shows that mapped files do not take it past that.
	capped = `ulimit -d 250000 && exec "$@"`
)

// databaseFlags are those of the workload database.
type databaseFlags struct {
	Postgres string   `placeholder:"URL" help:"For database: a server to use as well as SQLite. Schemas are made and dropped there."`
	Parts    []string `name:"database-parts" enum:"import,built-in,queries,capped" default:"import,built-in,queries" help:"For database: what to run."`
	SmallIFC string   `name:"small-ifc" default:"models/ifc/japanese-revit.ifc" help:"For database: the model to store 200 times."`
}

func (c *runCommand) database() error {
	parts := map[string]func(system) error{
		"import": c.importWithSchema, "built-in": c.importBuiltIn, "queries": c.storedQueries,
		"capped": func(on system) error { return c.withStore(on, func(s store) error { return c.underCap(on, s) }) },
	}
	for _, part := range c.Databases.Parts {
		for _, on := range c.systems() {
			if err := parts[part](on); err != nil {
				return fmt.Errorf("%s on %s: %w", part, on.name, err)
			}
		}
	}
	return nil
}

// underCap imports a model and ten times that under a cap on memory, and asks each for one wall.
func (c *runCommand) underCap(on system, s store) error {
	var imported float64
	var finding, sweeping, comparing []contender
	for _, megabytes := range []float64{c.Megabytes, 10 * c.Megabytes} {
		model, err := c.scaled(c.in(c.IFC), megabytes)
		if err == nil {
			err = markOneWall(model.path)
		}
		if err != nil {
			return err
		}
		name := fmt.Sprint("bench-", megabytes)
		limited := func(args ...string) contender {
			return contender{name: "qtrans", args: append([]string{"sh", "-c", capped, "sh", c.qtrans}, append(args, "--db", s.location)...)}
		}
		m, err := limited("db", "import", model.path, "--name", name, "--schema", c.in(c.IFCSchema)).run()
		if err != nil {
			return err
		}
		size, err := s.bytes()
		if err != nil {
			return err
		}
		imported += model.bytes
		fmt.Printf("| Import under a cap, %g MB into %s | %s, %.0f MB | the file | %.1f MB a second, %.1f times its size on disk | |\n",
			megabytes, on.name, m, m.peak/1e6, model.bytes/1e6/m.seconds, size/imported)
		finding = append(finding, limited("run", "-e", selective, name, "--show", "Name,IsDefinedBy.RelatingPropertyDefinition.Name"))
		sweeping = append(sweeping, limited("run", "-e", "IfcWall", name, "--show", "Name"))
		comparing = append(comparing, limited("run", "-e", "QUERY(p <* IfcProperty | p.Name LIKE 'Fire*')", name))
	}
	return errors.Join(c.compareSizes("One wall with its property sets in "+on.name, finding),
		c.compareSizes("Walls with their names in "+on.name, sweeping), c.compareRule(on, comparing[0]))
}

// compareRule times the optimiser's rule that is only for databases.
func (c *runCommand) compareRule(on system, optimised contender) error {
	m, err := race(c.Rounds, optimised, contender{name: "--no-optimize", args: append(slices.Clone(optimised.args), "--no-optimize")})
	if err != nil {
		return err
	}
	written, err := fastestPeer(m)
	if err == nil {
		fmt.Printf("| Properties by LIKE in %s, %g MB | %s | --no-optimize: %s | %.1f times as fast | %d |\n", on.name, c.Megabytes,
			m[0], written, written.seconds/m[0].seconds, m[0].answer)
	}
	return err
}

func (c *runCommand) compareSizes(title string, sizes []contender) error {
	m, err := race(c.Rounds, sizes...)
	if err != nil {
		return err
	}
	if m[0].answer == 0 || m[1].answer < m[0].answer {
		return fmt.Errorf("%s: %d rows, and %d on the larger model", title, m[0].answer, m[1].answer)
	}
	fmt.Printf("| %s, %g MB | %s, %.0f MB | itself on %g MB: %s | %.1f times the time | %d |\n",
		title, 10*c.Megabytes, m[1], m[1].peak/1e6, c.Megabytes, m[0], m[1].seconds/m[0].seconds, m[1].answer)
	return nil
}

// markOneWall sets the first apart from its copies.
func markOneWall(path string) error {
	const searched = 8 << 20
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	head, err := io.ReadAll(io.LimitReader(file, searched))
	if at := regexp.MustCompile(`IFCWALL\w*\('([^']{22})'`).FindSubmatchIndex(head); at != nil {
		_, err = file.WriteAt([]byte(needle), int64(at[2]))
	}
	return errors.Join(err, file.Close())
}
