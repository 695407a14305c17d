package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
)

// externalByView is the cookbook's question 11, spelt so that the first release reads it too.
const externalByView = `QUERY(w <* IfcWall | w\Pset_WallCommon.IsExternal = TRUE)`

// walls asks about walls that share one type and one storey, and about ten times as many.
func (c *runCommand) walls() error {
	count := int(c.Megabytes * 400)
	var sizes []contender
	for _, n := range []int{count, 10 * count} {
		path := filepath.Join(c.scratch, fmt.Sprint("walls-", n, ".ifc"))
		text, err := exec.Command("python3", c.in("bench/walls.py"), strconv.Itoa(n)).Output()
		if err == nil {
			err = os.WriteFile(path, text, 0o600)
		}
		if err != nil {
			return err
		}
		sizes = append(sizes, c.ours("run", "-e", externalByView, "--show", "Name", path))
	}
	m, err := race(c.Rounds, sizes...)
	if err != nil {
		return err
	}
	if m[0].answer != count || m[1].answer != 10*count {
		return fmt.Errorf("%d rows for %d walls, and %d for ten times as many", m[0].answer, count, m[1].answer)
	}
	fmt.Printf("| External walls by their view, %d of one type | %s | itself on %d: %s | %.1f times the time | %d |\n",
		10*count, m[1], count, m[0], m[1].seconds/m[0].seconds, m[1].answer)
	return nil
}
