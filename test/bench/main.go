// Command bench times qtrans beside its peers, as whole processes, and prints the ratios.
// docs/speed.md says how to run it.
package main

import (
	"bufio"
	"fmt"
	"os"
	"strings"

	"github.com/alecthomas/kong"
)

type commands struct {
	Run   runCommand   `cmd:"" help:"Run the workloads, check that the answers agree, and print the ratios."`
	Scale scaleCommand `cmd:"" help:"Print a model with its instances repeated, renumbered, up to a size."`
}

func main() {
	command := kong.Parse(&commands{}, kong.Vars{"workloads": strings.Join(workloadNames(), ", ")})
	command.FatalIfErrorf(command.Run())
}

type scaleCommand struct {
	Model     string  `arg:"" type:"existingfile"`
	Megabytes float64 `arg:""`
}

// Run implements the command.
func (c *scaleCommand) Run() error {
	out := bufio.NewWriter(os.Stdout)
	copies, err := scale(out, c.Model, c.Megabytes)
	if err != nil {
		return err
	}
	fmt.Fprintln(os.Stderr, copies, "copies")
	return out.Flush()
}
