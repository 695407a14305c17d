package sqldb

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/types/literal"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// For a known model, names become its codes. For any model, the statement looks them up.
// A schema's names have only letters, digits and underscores, so they need no escaping.

func (b *builder) model() string {
	if b.Model == nil {
		return "$1"
	}
	return strconv.FormatInt(b.Codes.Model, 10)
}

// rowsOf returns the condition that a table's rows are of the model and an attribute.
func (b *builder) rowsOf(alias string, a *schema.Attribute) string {
	id := fmt.Sprintf("(SELECT id FROM qtrans_attribute WHERE model = $1 AND name = '%s')", dbschema.NameOf(a))
	if b.Model != nil {
		code, known := b.Codes.Attributes[dbschema.NameOf(a)]
		if id = strconv.FormatInt(code.ID, 10); !known {
			return never
		}
	}
	return fmt.Sprintf("%s.model = %s AND %[1]s.attribute = %[3]s", alias, b.model(), id)
}

func among(column string, ids []int64) string {
	texts := make([]string, len(ids))
	for i, id := range ids {
		texts[i] = strconv.FormatInt(id, 10)
	}
	if len(ids) == 0 {
		return never
	}
	return column + " IN (" + strings.Join(texts, ", ") + ")"
}

func typeOf(node string) string { return fmt.Sprintf("(%s & %d)", node, 1<<dbschema.TypeBits-1) }

// isOf takes an expression for a type.
func (b *builder) isOf(typ string, exact bool, names ...ir.Name) string {
	var entities []*schema.Entity
	var keys []string
	for _, name := range names {
		entities, keys = append(entities, b.Schema.Entity(name.Text)), append(keys, b.Schema.Entity(name.Text).Key)
	}
	wanted := b.Schema.Combine(entities...)
	if b.Model == nil {
		if exact {
			keys = []string{dbschema.ExactName(wanted)}
		}
		for i, key := range keys {
			keys[i] = fmt.Sprintf("%s IN (SELECT type FROM qtrans_type WHERE model = $1 AND entity = '%s')", typ, key)
		}
		return all(keys...)
	}
	var ids []int64
	for i, t := range b.Model.Types {
		if exact && t.Combination == wanted && !t.Foreign ||
			!exact && !slices.ContainsFunc(entities, func(e *schema.Entity) bool { return !t.Is(e) }) {
			ids = append(ids, int64(i))
		}
		// The statement cannot say which instances it met, so all that could be are marked as uncertain.
		if !exact && !b.isTrial && !slices.ContainsFunc(entities, func(e *schema.Entity) bool { return !b.Model.CouldBe(t, e) }) {
			b.Model.Doubt(t)
		}
	}
	return among(typ, ids)
}

func (b *builder) isTagged(alias string, tags []*schema.DefinedType) string {
	var ids []int64
	var names []string
	for _, tag := range tags {
		ids, names = append(ids, b.Codes.Tags[tag.Key]...), append(names, "'"+tag.Key+"'")
	}
	if b.Model == nil && len(tags) > 0 {
		return fmt.Sprintf("%s.tags IN (SELECT id FROM qtrans_tag WHERE model = $1 AND name IN (%s))", alias, strings.Join(names, ", "))
	}
	return among(alias+".tags", ids)
}

// listed selects the nodes of a parameter's instances.
func (b *builder) listed(in *ir.In) string {
	instances, err := literal.Instances(in, b.Params, b.Model)
	b.fail(err)
	nodes := make([]string, len(instances))
	for at, i := range instances {
		nodes[at] = strconv.FormatInt(dbschema.Node(b.Model, i), 10)
	}
	members := "SELECT value AS n FROM json_each(%s)"
	if b.Dialect == dbschema.PostgreSQL {
		members = "SELECT CAST(value AS bigint) AS n FROM jsonb_array_elements_text(CAST(CAST(%s AS text) AS jsonb))"
	}
	return fmt.Sprintf(members, b.bind("["+strings.Join(nodes, ",")+"]"))
}

// table names the index for SQLite, which has no statistics to choose by.
func (b *builder) table(name, alias, index string) string {
	if index != "" && b.Dialect == dbschema.SQLite {
		return name + " " + alias + " INDEXED BY " + index
	}
	return name + " " + alias
}
