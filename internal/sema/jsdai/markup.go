package jsdai

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/qtrans/qtrans/internal/xml/xmldoc"
	"github.com/qtrans/qtrans/ir"
)

// markup warns of what JSDAI misreads in a user's XML, and the IR does not show.
func (c *checker) markup() {
	tree, err := xmldoc.Parse(c.source)
	if err != nil {
		return
	}
	at := func(e *etree.Element) ir.At { return ir.At{Span: tree.Span(e)} }
	root := tree.Root
	isOld := root.NamespaceURI() == xmldoc.OldQueryNamespace
	prefixes := strings.Fields(root.SelectAttrValue(xmldoc.PrefixList, ""))
	if len(prefixes) == 0 && !isOld {
		c.warn(at(root), "needs %s on the root", xmldoc.PrefixList)
	}
	for _, prefix := range prefixes {
		switch declaration := root.SelectAttr("xmlns:" + prefix); {
		case declaration == nil && prefix != "#default":
			c.warn(at(root), "needs the prefix %q to be declared on the root", prefix)
		case declaration != nil && declaration.Value == xmldoc.ExtensionNamespace:
			c.warn(at(root), extension)
		}
	}
	for _, e := range root.FindElements("//*") {
		switch e.Tag {
		case "result":
			if isOld && e.SelectAttr("schema") == nil {
				c.warn(at(e), "needs schema on each <result> of version 1")
			}
		case "query-ent":
			if children := e.ChildElements(); len(children) > 0 && children[0].Tag != "query-type" {
				c.warn(at(children[0]), "needs <query-type> to come first")
			}
		case "val":
			if len(strings.Fields(e.SelectAttrValue("select", ""))) > 1 {
				c.warn(ir.At{Span: tree.ValueSpan(e.SelectAttr("select"))}, "matches nothing unless select has just the last type")
			}
		case "eq", "neq", "regex", "nregex":
			if e.SelectAttr("param") == nil {
				c.comparisonText(at(e), tree.Content(e).Text())
			}
		}
	}
}

// comparisonText takes the content of an element as it is written. JSDAI reads only its first node.
func (c *checker) comparisonText(at ir.At, content string) {
	inner, isSection := strings.CutPrefix(content, "<![CDATA[")
	switch {
	case content == "":
		c.warn(at, "crashes on an empty comparison; put an empty CDATA section in it")
	case isSection && strings.Index(inner, "]]>") == len(inner)-len("]]>"):
	case slices.Contains([]byte(content), '<'):
		c.warn(at, "reads a comparison only up to a comment or a CDATA section")
	}
}
