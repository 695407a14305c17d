package main

import (
	"cmp"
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

// database imports a model and ten times that under a cap on memory, and asks each for one wall.
func (c *runCommand) database() error {
	var finding, sweeping, comparing []contender
	for _, megabytes := range []float64{c.Megabytes, 10 * c.Megabytes} {
		model, err := c.scaled(c.in(c.IFC), megabytes)
		if err == nil {
			err = markOneWall(model.path)
		}
		if err != nil {
			return err
		}
		name, location := fmt.Sprint("bench-", megabytes), cmp.Or(c.Postgres, model.path+".db")
		limited := func(args ...string) contender {
			return contender{name: "qtrans", args: append([]string{"sh", "-c", capped, "sh", c.qtrans}, append(args, "--db", location)...)}
		}
		m, err := limited("db", "import", model.path, "--name", name, "--schema", c.in(c.IFCSchema)).run()
		if err != nil {
			return err
		}
		size := ""
		if info, err := os.Stat(location); err == nil {
			size = fmt.Sprintf(", %.1f times its size on disk", float64(info.Size())/model.bytes)
		}
		fmt.Printf("| Import, %g MB | %s, %.0f MB | the file | %.1f MB a second%s | |\n", megabytes, m, m.peak/1e6,
			model.bytes/1e6/m.seconds, size)
		finding = append(finding, limited("run", "-e", selective, name, "--show", "Name,IsDefinedBy.RelatingPropertyDefinition.Name"))
		sweeping = append(sweeping, limited("run", "-e", "IfcWall", name, "--show", "Name"))
		comparing = append(comparing, limited("run", "-e", "QUERY(p <* IfcProperty | p.Name LIKE 'Fire*')", name))
	}
	return errors.Join(c.compareSizes("One wall with its property sets", finding), c.compareSizes("Walls with their names", sweeping),
		c.compareRule(comparing[0]))
}

// compareRule times the optimiser's rule that is only for databases.
func (c *runCommand) compareRule(optimised contender) error {
	m, err := race(c.Rounds, optimised, contender{name: "--no-optimize", args: append(slices.Clone(optimised.args), "--no-optimize")})
	if err != nil {
		return err
	}
	written, err := fastestPeer(m)
	if err == nil {
		fmt.Printf("| Properties by LIKE, %g MB | %s | --no-optimize: %s | %.1f times as fast | %d |\n", c.Megabytes, m[0], written,
			written.seconds/m[0].seconds, m[0].answer)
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
