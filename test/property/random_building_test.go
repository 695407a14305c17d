package property_test

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// A building is a plain description of an IFC model, from which both the file and the answers are made.
type building struct{ types, walls []element }

type element struct {
	name string
	// typeAt counts from 1, and 0 is none.
	typeAt           int
	storey, material string
	entries          []entry
}

// An entry is a property or a quantity, in a set of its own.
type entry struct {
	set, name, kind string
	values          []datum
}

// A datum is a string, a number or a truth value. No two have one text, so every syntax reads a literal alike.
type datum struct {
	sort, text string
	number     float64
}

var (
	setNames   = []string{"Pset_Wall", "Site Data"}
	entryNames = []string{"Code", "Net area", "Höhe*"}
	data       = []datum{
		{"string", "a", 0}, {"string", "it's <b>", 0}, {"integer", "1", 1}, {"real", "2.5", 2.5},
		{"boolean", "true", 0}, {"boolean", "false", 0}, {"string", "b", 0},
	}
)

func (d datum) isNumber() bool { return d.sort == "integer" || d.sort == "real" }

func quoted(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

func (d datum) part21() string {
	switch d.sort {
	case "string":
		return "IFCLABEL(" + quoted(d.text) + ")"
	case "boolean":
		return "IFCBOOLEAN(." + strings.ToUpper(d.text[:1]) + ".)"
	case "":
		return "$"
	}
	return "IFC" + strings.ToUpper(d.sort) + "(" + d.text + ")"
}

func drawBuilding(t *rapid.T) (b building) {
	draw := func(name string) element {
		e := element{name: name, material: oneOf(t, "", "a", "b")}
		for range 1 + upTo(t, 4) {
			drawn := entry{set: oneOf(t, setNames...), name: oneOf(t, entryNames...), kind: oneOf(t, "single", "list", "bounded", "length")}
			switch optional := append([]datum{{}}, data...); drawn.kind {
			case "single":
				drawn.values = []datum{oneOf(t, optional...)}
			case "bounded":
				drawn.values = []datum{oneOf(t, optional...), oneOf(t, optional...), oneOf(t, optional...)}
			case "length":
				drawn.values = data[3:4]
			default:
				drawn.values = rapid.SliceOfN(rapid.SampledFrom(data), 1, 3).Draw(t, "list")
			}
			e.entries = append(e.entries, drawn)
		}
		return e
	}
	b.types = []element{draw("a"), draw("b")}
	for range 8 {
		wall := draw("wall")
		wall.typeAt, wall.storey = upTo(t, 2), oneOf(t, "a", "b", "")
		b.walls = append(b.walls, wall)
	}
	return b
}

// String numbers the walls from 1.
func (b building) String() string {
	var records []string
	add := func(format string, args ...any) string {
		records = append(records, fmt.Sprintf("\n#%d=", len(records)+1)+fmt.Sprintf(format, args...)+";")
		return fmt.Sprint("#", len(records))
	}
	var walls, types []string
	for range b.walls {
		walls = append(walls, add("IFCWALL('',$,'wall',$,$,$,$,$,$)"))
	}
	describe := func(e element) (sets []string) {
		for _, p := range e.entries {
			var values []string
			for _, v := range p.values {
				values = append(values, v.part21())
			}
			name := quoted(strings.ReplaceAll(p.name, "ö", `\X2\00F6\X0\`))
			holder, member := "IFCPROPERTYSET('',$,'%s',$,(%s))", ""
			switch p.kind {
			case "single":
				member = add("IFCPROPERTYSINGLEVALUE(%s,$,%s,$)", name, values[0])
			case "bounded":
				member = add("IFCPROPERTYBOUNDEDVALUE(%s,$,%s,%s,$,%s)", name, values[1], values[0], values[2])
			case "length":
				holder, member = "IFCELEMENTQUANTITY('',$,'%s',$,$,(%s))", add("IFCQUANTITYLENGTH(%s,$,$,%s,$)", name, p.values[0].text)
			default:
				member = add("IFCPROPERTYLISTVALUE(%s,$,(%s),$)", name, strings.Join(values, ","))
			}
			sets = append(sets, add(holder, p.set, member))
		}
		return sets
	}
	for _, e := range b.types {
		types = append(types, add("IFCWALLTYPE('',$,'%s',$,$,(%s),$,$,$,.STANDARD.)", e.name, strings.Join(describe(e), ",")))
	}
	for i, e := range b.walls {
		for _, set := range describe(e) {
			add("IFCRELDEFINESBYPROPERTIES('',$,$,$,(%s),%s)", walls[i], set)
		}
		if e.typeAt > 0 {
			add("IFCRELDEFINESBYTYPE('',$,$,$,(%s),%s)", walls[i], types[e.typeAt-1])
		}
		if e.storey != "" {
			add("IFCRELCONTAINEDINSPATIALSTRUCTURE('',$,$,$,(%s),%s)", walls[i], add("IFCBUILDINGSTOREY('',$,'%s',$,$,$,$,$,$,$)", e.storey))
		}
	}
	for i, e := range slices.Concat(b.walls, b.types) {
		if e.material != "" {
			add("IFCRELASSOCIATESMATERIAL('',$,$,$,(%s),%s)", slices.Concat(walls, types)[i], add("IFCMATERIAL('%s',$,$)", e.material))
		}
	}
	return qtest.Part21("IFC4", strings.Join(records, ""))
}

// values returns what an attribute of the library gives for a wall.
func (b building) values(wall element, a viewAttribute) (values []datum) {
	var own element
	if wall.typeAt > 0 {
		own = b.types[wall.typeAt-1]
	}
	if a.via != "" {
		if wall.material == "" {
			wall.material = own.material
		}
		if name := map[string]string{"storey": wall.storey, "type": own.name, "material": wall.material}[a.via]; name != "" {
			values = append(values, datum{sort: "string", text: name})
		}
		return values
	}
	for _, e := range []element{wall, own} {
		found := false
		for _, p := range e.entries {
			if (a.set == "*" || p.set == a.set) && p.name == a.name {
				found, values = true, append(values, p.values...)
			}
		}
		if found {
			break
		}
	}
	return slices.DeleteFunc(values, func(d datum) bool { return d.sort == "" })
}
