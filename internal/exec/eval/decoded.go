package eval

import (
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// decodedValues saves reading stored attributes again.
type decodedValues struct {
	// fields, unless it is nil, has all those of the current instance.
	fields  []model.Value
	current model.Index
	// recent has one place for each key, and grows with the number of reads. So a machine that reads little stays small.
	recent []decodedValue
	reads  int
	// long holds the aggregates that loops are running over. Those read the attribute again for each member, among any number of others.
	long map[decodedKey]model.Value
}

type decodedKey struct {
	attribute *schema.Attribute
	owner     model.Index
}

type decodedValue struct {
	decodedKey
	value model.Value
}

// Holding gives the machine all the stored attributes of an instance, as the store decodes them, or else nil. They replace those before.
func (m *Machine) Holding(i model.Index, fields []model.Value) {
	m.decoded.current, m.decoded.fields = i, fields
}

func (d *decodedValues) place(key decodedKey, field int) *decodedValue {
	return &d.recent[(int(key.owner)+field*1237)&(len(d.recent)-1)]
}

func (d *decodedValues) get(key decodedKey, field int, mayBeLong bool) (value model.Value, known bool) {
	if d.recent != nil {
		if kept := d.place(key, field); kept.decodedKey == key {
			return kept.value, true
		}
	}
	if mayBeLong {
		value, known = d.long[key]
	}
	return value, known
}

// put reports whether the value is long.
func (d *decodedValues) put(key decodedKey, field int, value model.Value) bool {
	const keptFrom, mostLong, leastRecent, mostRecent = 16, 64, 16, 4096
	if len(value.Members()) >= keptFrom {
		if d.long == nil || len(d.long) >= mostLong {
			d.long = map[decodedKey]model.Value{}
		}
		d.long[key] = value
		return true
	}
	if d.reads++; d.reads > 4*len(d.recent) && len(d.recent) < mostRecent {
		d.recent = make([]decodedValue, max(leastRecent, 4*len(d.recent)))
	}
	*d.place(key, field) = decodedValue{key, value}
	return false
}
