package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// released returns the command of the release, which it builds from the repository's history unless it is given.
func (c *runCommand) released() (string, error) {
	if info, err := os.Stat(c.Release); err == nil && !info.IsDir() {
		return filepath.Abs(c.Release)
	}
	source, command := filepath.Join(c.scratch, "release"), filepath.Join(c.scratch, "qtrans-release")
	const unpack = `mkdir "$2" && git -C "$(git rev-parse --show-toplevel)" archive "$1" | tar -x -C "$2"`
	if said, err := exec.Command("sh", "-c", unpack, "sh", c.Release, source).CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot unpack %s: %s", c.Release, said)
	}
	c.Release = command
	return command, build(source, command)
}

// againstRelease races this build against the release on the same arguments, with which both must print the same.
func (c *runCommand) againstRelease(title string, ours contender) (measure, error) {
	released, err := c.released()
	if err != nil {
		return measure{}, err
	}
	theirs := ours
	theirs.name, theirs.args = "the release", slices.Concat([]string{released}, ours.args[1:])
	m, err := race(c.Rounds, ours, theirs)
	if err != nil {
		return measure{}, err
	}
	if m[0].digest != m[1].digest {
		return m[0], fmt.Errorf("%s: qtrans and the release print different things, in %d and %d lines", title, m[0].answer, m[1].answer)
	}
	printSpeed(title, m[0], m[1])
	return m[0], nil
}

// mapping asks AP210's tables. The release has no folders, no ARM and no inherited attributes, so it reads
// the same values by the schema's names.
func (c *runCommand) mapping() error {
	released, err := c.released()
	if err != nil {
		return err
	}
	tables, _ := filepath.Glob(c.in("cases/arm/tables/*.htm"))
	common := []string{"run", "-e", "Stratum", c.in("cases/arm/flasher.stp"),
		"--schema", c.in("schemas/electronic_assembly_interconnect_and_packaging_design_wd1_35.exp")}
	theirs := slices.Concat([]string{released}, common, []string{"--show", "id,formation"})
	for _, table := range tables {
		theirs = append(theirs, "--mapping", table)
	}
	m, err := race(c.Rounds, c.ours(append(common, "--show", "product_definition_id,version",
		"--mapping", c.in("cases/arm/tables"), "--arm", c.in("cases/arm/arm.exp"))...), contender{name: "the release", args: theirs})
	if err == nil {
		_, err = fastestPeer(m)
	}
	if err == nil {
		printSpeed(fmt.Sprintf("The strata of a board, by AP210's %d tables", len(tables)), m[0], m[1])
	}
	return err
}

// release races this build against the release, on the same arguments.
func (c *runCommand) release() error {
	released, err := c.released()
	if err != nil {
		return err
	}
	ifc, err := c.scaled(c.in(c.IFC), c.Megabytes)
	if err != nil {
		return err
	}
	step, err := c.scaled(c.in(c.STEP), c.Megabytes)
	if err != nil {
		return err
	}
	database := ifc.path + ".db"
	if _, err := (contender{args: []string{released, "db", "import", ifc.path, "--db", database}}).run(); err != nil {
		return err
	}
	size := fmt.Sprintf(", %g MB", c.Megabytes)
	points := c.ours("run", "-e", "QUERY(p <* cartesian_point | p.coordinates[1] * 2.0 > 100.0)", "--count", step.path)
	points.printsCount = true
	for _, w := range []struct {
		title string
		contender
	}{
		{"Walls, the file itself", c.ifcTask("walls", c.in(c.IFC))},
		{"Walls with their names" + size, c.ifcTask("walls", ifc.path)},
		{"External walls" + size, c.ifcTask("props", ifc.path)},
		{"Leaf parts" + size + " of STEP", c.leafParts(step.path)},
		{"Arithmetic in a QUERY over all points" + size + " of STEP", points},
		{"External walls by their view" + size + " in SQLite", c.ours("run", "-e", externalByView, "--show", "Name", "--db", database)},
	} {
		if _, err := c.againstRelease(w.title, w.contender); err != nil {
			return err
		}
	}
	return nil
}
