package main

import "fmt"

// importWithSchema requires the same rows of both.
func (c *runCommand) importWithSchema(on system) error {
	return c.raceImports(on, "with its schema", store.contents, "--schema", c.in(c.IFCSchema))
}

// importBuiltIn can require only the same instances. The release's dictionary lacks much of the geometry, so it writes fewer rows.
func (c *runCommand) importBuiltIn(on system) error {
	return c.raceImports(on, "with the built-in dictionary", store.instances)
}

// raceImports races this build against the release, each time into an empty store.
func (c *runCommand) raceImports(on system, title string, describe func(store) (string, error), flags ...string) error {
	released, err := c.released()
	if err != nil {
		return err
	}
	model, err := c.scaled(c.in(c.IFC), c.Megabytes)
	if err != nil {
		return err
	}
	var seconds [2][]float64
	var contents [2]string
	var instances int
	for round := range c.Rounds {
		for i, command := range []string{c.qtrans, released} {
			if err := c.withStore(on, func(s store) error {
				m, err := contender{args: append([]string{command, "db", "import", model.path, "--db", s.location}, flags...)}.run()
				if seconds[i] = append(seconds[i], m.seconds); err != nil || round > 0 {
					return err
				}
				if contents[i], err = describe(s); err != nil {
					return err
				}
				return s.QueryRow("SELECT count(*) FROM qtrans_instance").Scan(&instances)
			}); err != nil {
				return err
			}
		}
		if contents[0] != contents[1] {
			return fmt.Errorf("qtrans stores %s, and the release %s", contents[0], contents[1])
		}
	}
	printSpeed(fmt.Sprintf("Import, %g MB into %s, %s", c.Megabytes, on.name, title),
		measure{seconds: median(seconds[0]), answer: instances}, measure{name: "the release", seconds: median(seconds[1])})
	return nil
}
