package pgraph

import (
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/internal/xml/datatype"
)

var identifier = support.LazyRegexp(`^[A-Za-z_][A-Za-z0-9_]*$`)

// segment quotes a name that would otherwise read as several, or as an operator.
func segment(name string) string {
	if identifier().MatchString(name) {
		return name
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\r", `\r`).Replace(name) + `"`
}

// A path names a type: in its library, and then through each type that it is local to.
type path struct {
	library string
	names   []string
}

func (p path) with(before, after string) string {
	segments := []string{p.library}
	for i, name := range p.names {
		if i == 0 {
			name = before + name
		}
		if i == len(p.names)-1 {
			name += after
		}
		segments = append(segments, segment(name))
	}
	return strings.Join(segments, ".")
}

func (p path) String() string   { return p.with("", "") }
func (p path) relation() string { return p.with("has", "") }
func (p path) list() string     { return p.with("has", "List") }

// claim numbers a path until neither it nor its relations have the name of anything else.
func (w *writer) claim(library string, names ...string) path {
	p, last := path{library, append([]string{}, names...)}, len(names)-1
	for n := 2; w.taken[p.String()] || w.taken[p.relation()] || w.taken[p.list()]; n++ {
		p.names[last] = names[last] + "_" + strconv.Itoa(n)
	}
	w.taken[p.String()], w.taken[p.relation()], w.taken[p.list()] = true, true, true
	return p
}

var literals = map[string]string{
	"float": "Float", "long": "Long", "unsignedLong": "Long", "unsignedInt": "Long", "byte": "Byte", "unsignedByte": "Byte", "anyURI": "Uri",
}

var literalsByKind = map[datatype.Kind]string{
	datatype.Text: "String", datatype.Mixed: "String", datatype.Integer: "Integer", datatype.Real: "Double", datatype.Boolean: "Boolean",
}

// literal returns the Layer0 type of a simple type's values.
func literal(t *datatype.Type) string {
	if t.Item != nil {
		return array(t.Item)
	} else if name := literals[t.BuiltIn()]; name != "" {
		return "L0." + name
	}
	return "L0." + literalsByKind[t.Kind()]
}

func array(item *datatype.Type) string {
	return strings.Replace(literal(item), "Uri", "String", 1) + "Array"
}
