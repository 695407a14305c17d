package sable

import (
	"slices"

	"github.com/qtrans/qtrans/internal/front/draft"
)

// Describe returns what the reader knows of a tag, in any of its spellings. The name is "" if PMQL lacks it. It serves editors.
func Describe(tag string) draft.Element {
	name := keywordFor(tag)
	e := draft.Element{Name: name, Attributes: slices.Clone(keywords[name].attributes), Holds: keywords[name].holds}
	if name == "metadata" {
		e.Names = slices.Clone(metadataNames)
	}
	return e
}
