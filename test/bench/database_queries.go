package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// A question is a query, and what its row in the table is called.
type question struct{ title, query string }

// storedQueries races queries on a database against the same on files.
func (c *runCommand) storedQueries(on system) error {
	const smallModels, external = 200, "QUERY(w <* IfcWall | w.Pset_WallCommon.IsExternal)"
	large, err := c.scaled(c.in(c.IFC), c.Megabytes)
	if err != nil {
		return err
	}
	folder, err := c.copies(c.in(c.Databases.SmallIFC), smallModels)
	if err != nil {
		return err
	}
	unused := func(of string) (all []question) {
		for _, entity := range []string{"IfcRoot", "IfcRepresentationItem"} {
			all = append(all, question{"Each unused " + entity + ", " + of, "QUERY(r <* " + entity + " | SIZEOF(USEDIN(r, '')) = 0)"})
		}
		return all
	}
	for _, w := range []struct {
		models    string
		questions []question
	}{
		{c.in("bench/chain.stp"), []question{{"A closure over chain.stp", "Part {Part.all_components -> Part.id = 'p900'}"}}},
		{c.in(c.IFC), unused("the file itself")},
		{large.path, unused(fmt.Sprintf("%g MB", c.Megabytes))},
		{folder, []question{{fmt.Sprintf("External walls of %d small models", smallModels), external}}},
	} {
		if err := c.withStore(on, func(s store) error {
			_, err := c.ours("db", "import", w.models, "--db", s.location).run()
			for i := 0; i < len(w.questions) && err == nil; i++ {
				err = c.compareWithFiles(w.questions[i].title+" in "+on.name, w.questions[i].query, w.models, s)
			}
			return err
		}); err != nil {
			return err
		}
	}
	return nil
}

// copies returns their folder.
func (c *runCommand) copies(path string, count int) (string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	folder, err := os.MkdirTemp(c.scratch, "copies")
	for i := 0; i < count && err == nil; i++ {
		err = os.WriteFile(filepath.Join(folder, fmt.Sprintf("%03d%s", i, filepath.Ext(path))), text, 0o600)
	}
	return folder, err
}

// compareWithFiles compares the rows once, and times their count.
func (c *runCommand) compareWithFiles(title, query, models string, s store) error {
	contenders := []contender{c.ours("run", "-e", query, "--db", s.location), c.ours("run", "-e", query, models)}
	listed, err := race(1, contenders...)
	if err != nil {
		return err
	} else if listed[0].digest != listed[1].digest {
		return fmt.Errorf("%s: the rows are not those of the files", title)
	}
	for i, one := range contenders {
		contenders[i].args, contenders[i].printsCount = append(one.args, "--count"), true
	}
	m, err := race(c.Rounds, contenders...)
	if err == nil {
		_, err = fastestPeer(m)
	}
	if err == nil {
		fmt.Printf("| %s | %s | on files, %s | %.1f times the time | %d |\n", title, m[0], m[1], m[0].seconds/m[1].seconds, m[0].answer)
	}
	return err
}
