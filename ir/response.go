package ir

import "strconv"

// A Response makes a query's answer a partial model.
type Response struct {
	At
	// Contents include the results' instances that are of their entities.
	Contents []*Content
}

// A Content says what goes with an instance.
type Content struct {
	At
	// Entity, if present, keeps it to the instances of that type.
	Entity Name
	Paths  []*ContentPath
}

// A ContentPath leaves an attribute's value out, or includes what it refers to.
type ContentPath struct {
	At
	Attribute Name
	Exclude   bool
	// Depth is how many levels of references are included, or Unbounded.
	Depth int
	// Contents apply to the instances at all those levels, and at least the first.
	Contents []*Content
}

// Unbounded is the Depth that has no end.
const Unbounded = -1

// String returns the content in the IR's text form.
func (c *Content) String() string {
	return c.Entity.Key() + "(" + joined(c.Paths, ", ", (*ContentPath).String) + ")"
}

// String returns the path in the IR's text form.
func (p *ContentPath) String() string {
	if p.Exclude {
		return "exclude " + p.Attribute.Key()
	}
	return "include " + p.Attribute.Key() + " " + strconv.Itoa(p.Depth) + " {" + joined(p.Contents, ", ", (*Content).String) + "}"
}
