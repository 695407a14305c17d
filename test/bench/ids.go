package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"

	"github.com/qtrans/qtrans"
)

type idsFlags struct {
	Tester       string `name:"ifctester" type:"existingdir" help:"The folder from which that Python can import ifctester and xmlschema."`
	Requirements string `name:"ids" default:"cases/ids/real/IDS_demo_BIM-basis-ILS.ids" help:"The IDS to check the large IFC model against."`
}

// testerScript prints each specification with each element that fails it. It makes no report.
const testerScript = `import sys
sys.path.insert(0, sys.argv[1])
import ifcopenshell, ifctester
requirements, model = ifctester.open(sys.argv[2]), ifcopenshell.open(sys.argv[3])
requirements.validate(model)
lines = {f"{s.name} #{e.id()}\n" for s in requirements.specifications for e in s.failed_entities}
sys.stdout.buffer.write(b"".join(sorted(line.encode() for line in lines)))`

// ids races IfcTester, which must find the same failing elements.
func (c *runCommand) ids() error {
	if c.Python == "" || c.Audit.Tester == "" {
		return errors.New("this workload needs --python and --ifctester")
	}
	model, err := c.scaled(c.in(c.IFC), c.Megabytes)
	if err != nil {
		return err
	}
	requirements := c.in(c.Audit.Requirements)
	ours := c.ours("check", model.path, "--ids", requirements)
	ours.mayFind = true
	peer := contender{name: "IfcTester", args: []string{c.Python, "-c", testerScript, c.Audit.Tester, requirements, model.path}}
	m, err := race(c.Rounds, ours, peer)
	if err != nil {
		return err
	}
	failing, err := failingElements(ours)
	if err != nil {
		return err
	}
	if m[0].answer = len(failing); len(failing) == 0 || sha256.Sum256([]byte(strings.Join(failing, ""))) != m[1].digest {
		return fmt.Errorf("the %d failing elements of qtrans are not the %d of IfcTester", len(failing), m[1].answer)
	}
	printSpeed(fmt.Sprintf("`check --ids`, %g MB", c.Megabytes), m[0], m[1])
	return nil
}

// failingElements returns the lines of testerScript for a check.
func failingElements(check contender) (lines []string, _ error) {
	// Its exit status is 1.
	report, _ := exec.Command(check.args[0], slices.Concat(check.args[1:], []string{"--format", "json"})...).Output()
	var findings []qtrans.Finding
	err := json.Unmarshal(report, &findings)
	for _, f := range findings {
		for _, number := range f.Instances {
			lines = append(lines, fmt.Sprintf("%s #%d\n", f.Rule, number))
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines), err
}
