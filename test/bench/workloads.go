package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

type runCommand struct {
	Corpus    string   `required:"" env:"QTRANS_CORPUS" type:"existingdir" help:"The corpus, with the peers' scripts in bench/."`
	Peers     string   `type:"existingdir" help:"A folder in which npm has installed web-ifc and @ifc-lite/parser."`
	Python    string   `type:"existingfile" help:"A Python that has IfcOpenShell."`
	IFC       string   `help:"The IFC model to scale." default:"models/ifc/duplex.ifc"`
	IFCSchema string   `default:"schemas/IFC2X3_TC1.exp" name:"ifc-schema"`
	STEP      string   `help:"The STEP model to scale." default:"models/step/as1-oc-214.stp"`
	Schema    string   `name:"step-schema" default:"schemas/AP214E3_2010.exp"`
	Megabytes float64  `default:"100" help:"The size of the large models."`
	Rounds    int      `default:"5"`
	Only      []string `placeholder:"NAME" help:"The workloads to run, in place of all: ${workloads}."`

	Databases databaseFlags `embed:""`
	Audit     idsFlags      `embed:""`

	Release string `default:"cc258dd" placeholder:"COMMIT|FILE" help:"The commit of the release to build, or its command."`

	scratch, qtrans string
}

type workload struct {
	name string
	run  func(*runCommand) error
}

var workloads = []workload{
	{"large", (*runCommand).large}, {"small", (*runCommand).small}, {"step", (*runCommand).step}, {"ifcopenshell", (*runCommand).ifcOpenShell},
	{"check", (*runCommand).check}, {"release", (*runCommand).release}, {"mapping", (*runCommand).mapping}, {"xml", (*runCommand).xml},
	{"database", (*runCommand).database}, {"check-growth", (*runCommand).checkGrowth}, {"growth", (*runCommand).growth},
	{"joins", (*runCommand).joins}, {"walls", (*runCommand).walls}, {"tables", (*runCommand).tables}, {"editor", (*runCommand).editor},
	{"server", (*runCommand).server},
	{"ids", (*runCommand).ids},
}

func workloadNames() (names []string) {
	for _, w := range workloads {
		names = append(names, w.name)
	}
	return names
}

// Run implements the command.
func (c *runCommand) Run() (err error) {
	for _, name := range c.Only {
		if !slices.Contains(workloadNames(), name) {
			return fmt.Errorf("there is no workload %q", name)
		}
	}
	if c.scratch, err = os.MkdirTemp("", "qtrans-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(c.scratch) }()
	c.qtrans = filepath.Join(c.scratch, "qtrans")
	if err := build(".", c.qtrans); err != nil {
		return err
	}
	fmt.Println("| Workload | qtrans | Against | Ratio | Rows |\n|---|---|---|---|---|")
	for _, w := range workloads {
		if c.Only != nil && !slices.Contains(c.Only, w.name) {
			continue
		}
		if err := w.run(c); err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
	}
	return nil
}

func build(folder, to string) error {
	process := exec.Command("go", "build", "-o", to, "github.com/qtrans/qtrans/cmd/qtrans")
	if process.Dir, process.Env, process.Stderr = folder, append(os.Environ(), "CGO_ENABLED=0"), os.Stderr; process.Run() != nil {
		return fmt.Errorf("cannot build qtrans in %s", folder)
	}
	return nil
}

// in finds a file in the corpus, unless its path is absolute.
func (c *runCommand) in(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(c.Corpus, path)
}

func (c *runCommand) ours(args ...string) contender {
	return contender{name: "qtrans", args: append([]string{c.qtrans}, args...)}
}

// peers has node take its packages from the peers' folder, by way of a link to each script.
func (c *runCommand) peers(task, model string) (all []contender, err error) {
	if c.Peers == "" {
		return nil, fmt.Errorf("this workload needs --peers")
	}
	_ = os.Symlink(filepath.Join(c.Peers, "node_modules"), filepath.Join(c.scratch, "node_modules"))
	for _, name := range []string{"web-ifc", "ifc-lite"} {
		script := strings.ReplaceAll(name, "-", "") + "-" + task + ".mjs"
		_ = os.Symlink(c.in(filepath.Join("bench", script)), filepath.Join(c.scratch, script))
		args := []string{"node", "--preserve-symlinks-main", filepath.Join(c.scratch, script), model}
		all = append(all, contender{name: name, args: args, printsCount: true})
	}
	return all, nil
}

const externalWalls = `IfcWall {<- IfcRelDefinesByProperties.RelatedObjects[i] IfcRelDefinesByProperties.RelatingPropertyDefinition ->
IfcPropertySet.HasProperties[i] -> IfcPropertySingleValue {IfcPropertySingleValue.Name = 'IsExternal'}
IfcPropertySingleValue.NominalValue = .TRUE.}`

func (c *runCommand) ifcTask(task, model string) contender {
	query := map[string][]string{"walls": {"IfcWall", "--show", "Name"}, "props": {externalWalls}}[task]
	return c.ours(append([]string{"run", model, "--schema", c.in(c.IFCSchema), "-e"}, query...)...)
}

func (c *runCommand) leafParts(model string) contender {
	return c.ours("run", c.in("cases/sdai/recorded/081-not-leaf-parts/query.xml"), model, "--schema", c.in(c.Schema))
}

func printSpeed(title string, ours, peer measure) {
	fmt.Printf("| %s | %s | %s, %s | %.1f times as fast | %d |\n", title, ours, peer.name, peer, peer.seconds/ours.seconds, ours.answer)
}

func printMemory(ours measure, model scaled) {
	fmt.Printf("| The same, peak memory | %.0f MB | the file, %.0f MB | %.2f times | |\n", ours.peak/1e6,
		model.bytes/1e6, ours.peak/model.bytes)
}

// againstPeers also races any others, and returns their measures.
func (c *runCommand) againstPeers(title, task, model string, others ...contender) (ours, peer measure, rest []measure, err error) {
	peers, err := c.peers(task, model)
	if err != nil {
		return ours, peer, nil, err
	}
	measures, err := race(c.Rounds, slices.Concat([]contender{c.ifcTask(task, model)}, peers, others)...)
	if err != nil {
		return ours, peer, nil, err
	}
	if peer, err = fastestPeer(measures[:1+len(peers)]); err == nil {
		printSpeed(title, measures[0], peer)
	}
	return measures[0], peer, measures[1+len(peers):], err
}

func (c *runCommand) large() error {
	model, err := c.scaled(c.in(c.IFC), c.Megabytes)
	for _, task := range [][2]string{{"Walls with their names", "walls"}, {"External walls", "props"}} {
		var ours measure
		if err == nil {
			ours, _, _, err = c.againstPeers(fmt.Sprintf("%s, %g MB", task[0], c.Megabytes), task[1], model.path)
		}
		if err != nil {
			return err
		}
		printMemory(ours, model)
	}
	return nil
}

func (c *runCommand) small() error {
	translations, err := c.slowestPaths()
	if err != nil {
		return err
	}
	_, peer, paths, err := c.againstPeers("Walls, the file itself", "walls", c.in(c.IFC), translations...)
	if err == nil {
		slowest := slices.MaxFunc(paths, func(a, b measure) int { return cmp.Compare(a.seconds, b.seconds) })
		printSpeed("The slowest AP210 path translated, "+slowest.name, slowest, peer)
	}
	return err
}

// slowestPaths translates every well-formed AP210 path once, and returns those that took longest.
func (c *runCommand) slowestPaths() ([]contender, error) {
	const kept = 12
	lines, err := os.ReadFile(c.in("cases/refpath/corpus.jsonl"))
	if err != nil {
		return nil, err
	}
	var all []contender
	seconds := map[string]float64{}
	for line := range strings.Lines(string(lines)) {
		var p struct {
			ID, Schema, Path string
			Wellformed       bool
		}
		if err := json.Unmarshal([]byte(line), &p); err != nil {
			return nil, err
		}
		if !p.Wellformed || !strings.HasPrefix(p.ID, "ap210") {
			continue
		}
		translation := c.ours("translate", "--from", "refpath", "-e", p.Path, "--schema", c.in(filepath.Join("schemas", p.Schema)))
		translation.name = p.ID
		m, err := translation.run()
		if err != nil {
			return nil, err
		}
		all, seconds[p.ID] = append(all, translation), m.seconds
	}
	slices.SortFunc(all, func(a, b contender) int { return cmp.Compare(seconds[b.name], seconds[a.name]) })
	// One run is noisy, so the longest text is always among them.
	longest := slices.MaxFunc(all, func(a, b contender) int { return len(a.args[5]) - len(b.args[5]) })
	return append(all[:min(kept, len(all))], longest), nil
}

// step compares the rows with those of one copy, and the instances with Open CASCADE's count.
func (c *runCommand) step() error {
	model, err := c.scaled(c.in(c.STEP), c.Megabytes)
	if err != nil {
		return err
	}
	measures, err := race(c.Rounds, c.leafParts(model.path),
		contender{name: "Open CASCADE's load", args: []string{"sh", c.in("bench/occt-load.sh"), model.path}, printsCount: true},
		c.leafParts(c.in(c.STEP)))
	if err != nil {
		return err
	}
	instances, err := c.ours("run", "--from", "sdai", "-e", "TRUE", model.path, "--schema", c.in(c.Schema)).run()
	if err != nil {
		return err
	}
	if instances.answer != measures[1].answer || measures[0].answer != model.copies*measures[2].answer {
		return fmt.Errorf("%d instances against %d, and %d rows against %d times %d", instances.answer, measures[1].answer,
			measures[0].answer, model.copies, measures[2].answer)
	}
	printSpeed(fmt.Sprintf("Leaf parts, %g MB of STEP", c.Megabytes), measures[0], measures[1])
	printMemory(measures[0], model)
	return nil
}
