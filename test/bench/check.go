package main

import (
	"errors"
	"fmt"
)

func (c *runCommand) checking(model, schema string) contender {
	check := c.ours("check", model, "--schema", c.in(schema))
	check.mayFind = true
	return check
}

// check races the release on a STEP model that is a tenth as large as the others.
func (c *runCommand) check() error {
	model, err := c.scaled(c.in(c.STEP), c.Megabytes/10)
	if err == nil {
		_, err = c.againstRelease(fmt.Sprintf("`check`, %g MB of STEP", c.Megabytes/10), c.checking(model.path, c.Schema))
	}
	return err
}

// checkGrowth checks that model and one ten times as large.
func (c *runCommand) checkGrowth() error {
	small, err := c.scaled(c.in(c.STEP), c.Megabytes/10)
	if err != nil {
		return err
	}
	large, err := c.scaled(c.in(c.STEP), c.Megabytes)
	if err != nil {
		return err
	}
	m, err := race(c.Rounds, c.checking(small.path, c.Schema), c.checking(large.path, c.Schema))
	if err != nil {
		return err
	}
	if m[0].answer == 0 || m[1].answer <= m[0].answer {
		return fmt.Errorf("check prints %d lines for %d copies, and %d for %d", m[0].answer, small.copies, m[1].answer, large.copies)
	}
	printGrowth("`check`", c.Megabytes/10, m)
	return nil
}

// ifcOpenShell races its validation with rules, and its schedule of all elements.
func (c *runCommand) ifcOpenShell() error {
	if c.Python == "" {
		return errors.New("this workload needs --python")
	}
	model, err := c.scaled(c.in(c.IFC), c.Megabytes)
	if err != nil {
		return err
	}
	const columns = "storey.Name,type.Name,material.Name,Pset_WallCommon.IsExternal"
	for _, w := range []struct {
		title, task, model string
		ours               contender
	}{
		{"`check`, the IFC file itself", "check", c.in(c.IFC), c.checking(c.in(c.IFC), c.IFCSchema)},
		{fmt.Sprintf("A schedule of all elements, %g MB", c.Megabytes), "schedule", model.path,
			c.ours("run", "-e", "IfcElement", "--show", columns, model.path)},
	} {
		peer := contender{name: "IfcOpenShell", args: []string{c.Python, c.in("bench/ifcopenshell-peer.py"), w.task, w.model}, printsCount: true}
		m, err := race(c.Rounds, w.ours, peer)
		if err == nil {
			_, err = fastestPeer(m)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", w.title, err)
		}
		printSpeed(w.title, m[0], m[1])
	}
	return nil
}
