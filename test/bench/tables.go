package main

import (
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
)

// tables groups all elements by storey and type, beside a listing of those columns. The counts must be the listing's.
func (c *runCommand) tables() error {
	model, err := c.scaled(c.in(c.IFC), c.Megabytes)
	if err != nil {
		return err
	}
	const columns = "storey.Name,INSTANCE_TYPE(SELF)"
	grouped := c.ours("run", "-e", "IfcElement", model.path, "--group-by", columns, "--show", "COUNT()")
	m, err := race(c.Rounds, grouped, c.ours("run", "-e", "IfcElement", model.path, "--show", columns))
	if err != nil {
		return err
	}
	groups, err := exec.Command(grouped.args[0], grouped.args[1:]...).Output()
	counted := 0
	for line := range strings.Lines(string(groups)) {
		n, _ := strconv.Atoi(strings.TrimSpace(line[strings.LastIndex(line, "\t")+1:]))
		counted += n
	}
	if err != nil || counted != m[1].answer {
		return errors.Join(err, fmt.Errorf("the groups count %d elements, and %d are listed", counted, m[1].answer))
	}
	fmt.Printf("| Elements grouped by storey and type, %g MB | %s | itself, listing those columns: %s | %.2f times the time | %d |\n",
		c.Megabytes, m[0], m[1], m[0].seconds/m[1].seconds, m[0].answer)
	return nil
}
