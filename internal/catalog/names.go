package catalog

import (
	"slices"

	"github.com/qtrans/qtrans/internal/catalog/builtin"
)

// Names returns one for each schema that Choose can be given, in the order in which they are looked for.
// One that has a short name goes by that.
func (c *Catalog) Names() (names []string, _ error) {
	add := func(name string) {
		if d := builtin.Find(name); d != nil && d.IsCalled(name) {
			name = d.Short
		}
		if name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	installed, err := Installed()
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, t := range c.tops() {
		add(t.root.Name.Text)
	}
	for _, i := range installed {
		add(i.Name)
	}
	for _, s := range c.shelved {
		add(s.Name)
	}
	for _, d := range builtin.Dictionaries {
		add(d.Short)
	}
	return names, err
}
