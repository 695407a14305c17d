package p21

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// An externalName is #12 for an instance, or @12 for a value in another file.
type externalName struct {
	sign   byte
	number uint64
}

func (n externalName) String() string { return fmt.Sprintf("%c%d", n.sign, n.number) }

func (n externalName) compare(other externalName) int {
	return cmp.Or(cmp.Compare(n.sign, other.sign), cmp.Compare(n.number, other.number))
}

func (s *store) uri(name externalName) string {
	if name.sign == '@' {
		return s.externalValues[name.number]
	}
	return s.external[name.number]
}

// References returns the instances that one of a model from Read refers to, other
// than through excluded attributes. It needs no schema, so it serves any instance.
func References(m *model.Model, i model.Index, excluded []*schema.Attribute) (found []model.Index, err error) {
	err = m.Store.(*store).copyInstance(i, copying{excluded: excluded, refer: func(name externalName, target model.Value) externalName {
		if target.Kind() == model.Instance {
			found = append(found, target.Index())
		}
		return name
	}})
	return found, err
}

// A copying says how an instance is copied. Any of its functions may be nil.
type copying struct {
	// excluded attributes are written as unset, and cut ones with only the members that keeps accepts.
	excluded, cut []*schema.Attribute
	keeps         func(model.Index) bool
	// offset is added to the instance's own number.
	offset uint64
	write  func(string)
	// refer is given each reference, and returns what is written for it.
	refer func(externalName, model.Value) externalName
}

func (s *store) copyInstance(i model.Index, how copying) error {
	l := s.layouts[s.model.TypeIndex(i)]
	table, err := l.slotTable()
	if err != nil {
		return err
	}
	if how.write == nil {
		how.write = func(string) {}
	}
	c := copier{copying: how}
	s.start(&c.decoder, i, l)
	c.write(fmt.Sprint("#", s.model.Number(i)+how.offset, "="))
	if l.Complex {
		c.write("(")
	}
	for at, p := range l.parts {
		c.word()
		c.write(strings.ToUpper(p.name) + "(")
		if _, err := c.parameters(func(position int) error {
			if position > 0 {
				c.write(",")
			}
			isHere := func(a *schema.Attribute) bool {
				s, ok := table.slots[a]
				return ok && s.part == at && s.position == position
			}
			switch {
			case slices.ContainsFunc(how.excluded, isHere):
				c.write("$")
				return c.skipParameter()
			case slices.ContainsFunc(how.cut, isHere) && c.peek() == '(':
				return c.copyKept()
			}
			return c.copyValue()
		}); err != nil {
			return err
		}
		c.write(")")
	}
	if l.Complex {
		c.write(")")
	}
	c.write(";")
	return nil
}

// A copier writes values as they are spelt, without the blanks, comments and line breaks among them.
type copier struct {
	decoder
	copying
}

// copyKept copies a list without the instances that are not kept.
func (c *copier) copyKept() error {
	separator := ""
	c.write("(")
	_, err := c.parameters(func(int) error {
		if ahead := c.cursor; ahead.accept('#') {
			if number, err := ahead.number(); err == nil {
				if i, found := c.store.model.Find(number); !found || !c.keeps(i) {
					return c.skipParameter()
				}
			}
		}
		c.write(separator)
		separator = ","
		return c.copyValue()
	})
	c.write(")")
	return err
}

func (c *copier) copyValue() error {
	for depth := 0; ; {
		next := c.peek()
		start := c.at
		var err error
		switch {
		case depth == 0 && (next == ',' || next == ')'):
			return nil
		case next == 0 || next == ';' || next == '=':
			return c.unexpected(`")"`)
		case next == '\'':
			err = c.skipString()
		case next == '<':
			c.skipResource()
		case next == '#' || next == '@':
			if copied, err := c.copyReference(next); err != nil {
				return err
			} else if copied {
				continue
			}
		case next == '(':
			depth, c.at = depth+1, c.at+1
		case next == ')':
			depth, c.at = depth-1, c.at+1
		case c.run(wordClass|numberClass) == "":
			c.at++
		}
		if err != nil {
			return err
		}
		c.write(withoutLineBreaks(c.text[start:c.at]))
	}
}

// copyReference passes just the sign if a constant's name follows it.
func (c *copier) copyReference(sign byte) (copied bool, err error) {
	start := c.at
	c.at++
	if lookahead := c.cursor; lookahead.run(digitClass) == "" {
		return false, nil
	}
	name := externalName{sign: sign}
	if name.number, err = c.number(); err != nil {
		return false, err
	}
	var target model.Value
	if sign == '#' {
		// A reference that leads back into the file becomes a plain one.
		if target = c.store.resolve(name.number, c.source.Span(start, c.at)); target.Kind() == model.Instance {
			name.number = c.store.model.Number(target.Index())
		}
	}
	if c.refer != nil {
		name = c.refer(name, target)
	}
	c.write(name.String())
	return true, nil
}
