package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// An xmlWorkload is a real document and a query on it.
type xmlWorkload struct {
	title, document, schema string
	// body is the name of the root's first child that may be repeated. All from there on is.
	body  string
	query []string
}

var xmlWorkloads = []xmlWorkload{
	{"Equipment with its class, %g MB of Proteus XML", "xml/dexpi-c01.xml", "xml/ProteusPIDSchema_4.1.1.xsd",
		"ActuatingSystem", []string{"-e", "Equipment", "--show", "ID,ComponentClass"}},
	{"Metrics with their names, %g MB of ifcXML", "xml/kitchen-cabinets.ifcxml", "xml/IFC4_ADD2.xsd",
		"IfcProjectLibrary", []string{"-e", "IfcMetric", "--show", "Name"}},
}

// xml races this build against the release, on documents a quarter as large as the other models.
func (c *runCommand) xml() error {
	for _, w := range xmlWorkloads {
		if err := c.raceOnXML(w, c.Megabytes/4); err != nil {
			return fmt.Errorf("%s: %w", w.document, err)
		}
	}
	return nil
}

func (c *runCommand) raceOnXML(w xmlWorkload, megabytes float64) error {
	large, err := c.scaledXML(w, megabytes)
	if err != nil {
		return err
	}
	on := func(path string) contender {
		return c.ours(slices.Concat([]string{"run", path, "--schema", c.in(w.schema)}, w.query)...)
	}
	m, err := c.againstRelease(fmt.Sprintf(w.title, megabytes), on(large.path))
	if err != nil {
		return err
	}
	one, err := on(c.in(w.document)).run()
	if err != nil {
		return err
	}
	if one.answer == 0 || m.answer != large.copies*one.answer {
		return fmt.Errorf("%d rows against %d times %d", m.answer, large.copies, one.answer)
	}
	printMemory(m, large)
	return nil
}

var xmlAttribute = regexp.MustCompile(`([\w:]+)="([^"]*)"`)

// cutAfterIDs cuts a text after each value of an attribute that is, or refers to, one of its IDs.
func cutAfterIDs(text string) (pieces []string) {
	attributes, isID := xmlAttribute.FindAllStringSubmatchIndex(text, -1), map[string]bool{}
	for _, a := range attributes {
		if strings.EqualFold(text[a[2]:a[3]], "id") {
			isID[text[a[4]:a[5]]] = true
		}
	}
	start := 0
	for _, a := range attributes {
		if isID[text[a[4]:a[5]]] {
			pieces, start = append(pieces, text[start:a[5]]), a[5]
		}
	}
	return append(pieces, text[start:])
}

// scaledXML repeats the body of a document, each time with IDs of its own.
func (c *runCommand) scaledXML(w xmlWorkload, megabytes float64) (s scaled, err error) {
	content, err := os.ReadFile(c.in(w.document))
	if err != nil {
		return s, err
	}
	text := string(content)
	start, end := strings.Index(text, "<"+w.body+" "), strings.LastIndex(text, "</")
	if start < 0 || end < start {
		return s, fmt.Errorf("there is no <%s>", w.body)
	}
	s.path = filepath.Join(c.scratch, fmt.Sprintf("%g-%s", megabytes, filepath.Base(w.document)))
	s.copies = max(1, int(math.Round(megabytes*1e6/float64(end-start))))
	file, err := os.Create(s.path)
	if err != nil {
		return s, err
	}
	defer func() { _ = file.Close() }()
	write := func(part string) {
		if s.bytes += float64(len(part)); err == nil {
			_, err = file.WriteString(part)
		}
	}
	write(text[:end])
	pieces := cutAfterIDs(text[start:end])
	for n := 2; n <= s.copies; n++ {
		write(strings.Join(pieces, fmt.Sprint(".", n)))
	}
	if write(text[end:]); err != nil {
		return s, err
	}
	// Writing back to the disk must not go on while processes are timed.
	return s, file.Sync()
}
