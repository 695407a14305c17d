package catalog

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/internal/catalog/builtin"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/schema"
)

// standing returns a schema that was not given: the installed one of that name, or
// else a database's, or else the built-in dictionary that suits it. It is nil if there is none.
func (c *Catalog) standing(name string) (*schema.Module, error) {
	if name == "" {
		return nil, nil
	}
	installed, err := Installed()
	if err != nil {
		return nil, err
	}
	dictionary := builtin.Find(name)
	for _, matches := range []func(Installation) bool{
		func(i Installation) bool { return strings.EqualFold(i.Name, name) },
		func(i Installation) bool { return schema.SameName(i.Name, name) },
		func(i Installation) bool { return dictionary != nil && schema.SameName(i.Name, dictionary.Name) },
	} {
		if at := slices.IndexFunc(installed, matches); at >= 0 {
			return c.readOnce(installed[at].Path, func() (*schema.Module, error) { return c.readInstalled(installed[at]) })
		}
	}
	if at := slices.IndexFunc(c.shelved, func(s Shelved) bool {
		return schema.SameName(s.Name, name) || dictionary != nil && schema.SameName(s.Name, dictionary.Name)
	}); at >= 0 {
		return c.restore(c.shelved[at])
	}
	if dictionary == nil {
		return nil, nil
	}
	return c.readOnce(dictionary.Short, dictionary.Module)
}

func (c *Catalog) readOnce(key string, read func() (*schema.Module, error)) (*schema.Module, error) {
	if m := c.found[key]; m != nil {
		return m, nil
	}
	m, err := read()
	if c.found == nil {
		c.found = map[string]*schema.Module{}
	}
	c.found[key] = m
	return m, err
}

func (c *Catalog) readInstalled(i Installation) (*schema.Module, error) {
	source, err := textfile.Read(i.Path)
	if err != nil {
		return nil, err
	}
	modules, err := c.parse(source)
	if err != nil {
		return nil, err
	}
	return modules[0], nil
}
