package builtin

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/schema"
)

// Adopt marks a module from a database as a copy of the dictionary. A model's rows fit only the copy
// that it was imported with, so one that lacks entities stays in use; open is then its schema.Partial.Open.
func (d *Dictionary) Adopt(stored *schema.Module, open map[string]bool) {
	lacks := func(key string) bool {
		f, found := d.find(key)
		return found && !f.isBorrowed &&
			!slices.ContainsFunc(stored.Declarations, func(d schema.Declaration) bool { return strings.EqualFold(d.Name.Text, key) })
	}
	stored.Parser = parser{stored.Parser, d}
	advice := "import the model again after: qtrans schema get " + d.Short
	if len(open) > 0 {
		advice = "import the model again, which gives it every entity and type; for rules and formulas, first run: qtrans schema get " + d.Short
	}
	stored.Partial = &schema.Partial{Open: open, OneLeaf: d.Family.oneLeaf, Lacks: lacks, Advice: advice}
}
