package main

import (
	"fmt"
	"maps"
	"slices"
)

// grow runs tasks on a model and on ten times that. Each must give rows in step with the copies.
func (c *runCommand) grow(path string, megabytes float64, tasks map[string]func(model string) contender) error {
	small, err := c.scaled(c.in(path), megabytes)
	if err != nil {
		return err
	}
	large, err := c.scaled(c.in(path), 10*megabytes)
	if err != nil {
		return err
	}
	for _, title := range slices.Sorted(maps.Keys(tasks)) {
		m, err := race(c.Rounds, tasks[title](small.path), tasks[title](large.path))
		if err != nil {
			return err
		}
		if m[0].answer == 0 || m[0].answer*large.copies != m[1].answer*small.copies {
			return fmt.Errorf("%s: %d rows for %d copies, and %d for %d", title, m[0].answer, small.copies, m[1].answer, large.copies)
		}
		printGrowth(title, megabytes, m)
	}
	return nil
}

// printGrowth takes the measures on a model of that size, and on ten times that.
func printGrowth(title string, megabytes float64, m []measure) {
	fmt.Printf("| %s, %g MB | %s, %.0f MB | itself on %g MB: %s, %.0f MB | %.1f times the time, %.1f times the memory | %d |\n",
		title, 10*megabytes, m[1], m[1].peak/1e6, megabytes, m[0], m[0].peak/1e6, m[1].seconds/m[0].seconds, m[1].peak/m[0].peak, m[1].answer)
}

func (c *runCommand) growth() error {
	err := c.grow(c.IFC, c.Megabytes, map[string]func(string) contender{
		"Walls with their names": func(model string) contender { return c.ifcTask("walls", model) },
		"External walls":         func(model string) contender { return c.ifcTask("props", model) },
	})
	if err != nil {
		return err
	}
	return c.grow(c.STEP, c.Megabytes, map[string]func(string) contender{"Leaf parts": c.leafParts})
}

const (
	// The comparison of sizes keeps this from being lowered to core steps.
	correlated = "QUERY(w <* IfcWall | SIZEOF(QUERY(r <* IfcRelDefinesByProperties | w IN r.RelatedObjects)) > 6)"
	pmqlJoin   = `<sable_ql><query><select><entity name="IfcWall"/><where><gt>
<attribute name="IsDefinedBy.RelatingPropertyDefinition.HasProperties">
<eq><attribute name="Name"/><string value="Area"/></eq><attribute name="NominalValue"/></attribute>
<attribute name="IsDefinedBy.RelatingPropertyDefinition.HasProperties">
<eq><attribute name="Name"/><string value="Length"/></eq><attribute name="NominalValue"/></attribute>
</gt></where></select></query></sable_ql>`
)

func (c *runCommand) joins() error {
	running := func(query string) func(string) contender {
		return func(model string) contender { return c.ours("run", "-e", query, model, "--schema", c.in(c.IFCSchema)) }
	}
	return c.grow(c.IFC, c.Megabytes/4,
		map[string]func(string) contender{"A correlated QUERY": running(correlated), "A PMQL join": running(pmqlJoin)})
}
