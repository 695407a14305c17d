package xmlout

import (
	"strconv"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/ir"
)

func contents(parent *etree.Element, all []*ir.Content) {
	for _, content := range all {
		e := parent.CreateElement(extensionPrefix + ":content")
		set(e, "ent", content.Entity.Text)
		for _, path := range content.Paths {
			if path.Exclude {
				set(e.CreateElement(extensionPrefix+":exclude"), "attr", path.Attribute.Text)
				continue
			}
			include, depth := e.CreateElement(extensionPrefix+":include"), strconv.Itoa(path.Depth)
			if path.Depth == ir.Unbounded {
				depth = "unbounded"
			}
			set(include, "attr", path.Attribute.Text)
			set(include, "depth", depth)
			contents(include, path.Contents)
		}
	}
}
