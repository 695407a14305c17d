package builtin

import (
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/backend/expressout"
	"github.com/qtrans/qtrans/schema"
)

// texts has, for each dictionary, a function that writes its EXPRESS once.
var texts sync.Map

// Express returns the dictionary as the text that a database keeps beside its models.
func (d *Dictionary) Express() (string, error) {
	text, _ := texts.LoadOrStore(d.Short, sync.OnceValues(d.writeExpress))
	return text.(func() (string, error))()
}

func (d *Dictionary) writeExpress() (string, error) {
	module, err := d.Module()
	if err != nil {
		return "", err
	}
	s, err := schema.Link(module, nil)
	if err != nil {
		return "", err
	}
	text, err := expressout.Write(s)
	return string(text), err
}

// Adopt marks a module from a database as a copy of the dictionary. A model's rows fit only the copy
// that it was imported with, so one that lacks entities stays in use; open is then its schema.Partial.Open.
func (d *Dictionary) Adopt(stored *schema.Module, open map[string]bool) {
	lacks := func(key string) bool {
		_, found := d.find(key)
		return found && !slices.ContainsFunc(stored.Declarations, func(d schema.Declaration) bool { return strings.EqualFold(d.Name.Text, key) })
	}
	stored.Parser = parser{stored.Parser, d}
	advice := "import the model again after: qtrans schema get " + d.Short
	if len(open) > 0 {
		advice = "import the model again, which gives it every entity and type; for rules and formulas, first run: qtrans schema get " + d.Short
	}
	stored.Partial = &schema.Partial{Open: open, OneLeaf: d.Family.oneLeaf, Lacks: lacks, Advice: advice}
}
