package validate

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/support/ident"
	"github.com/qtrans/qtrans/schema"
)

// checkNames refuses a name that selects no rule, which would otherwise pass any model.
func (all *validation) checkNames() error {
	for _, name := range all.Names {
		owner, _, _ := strings.Cut(name, ".")
		objects := all.model.Schema.Objects
		if object := all.model.Schema.Root.Lookup(owner); object != nil {
			objects = slices.Concat([]schema.Object{object}, objects)
		}
		var known []string
		found := slices.ContainsFunc(objects, func(object schema.Object) bool {
			owner := object.Declaration().Name
			return slices.ContainsFunc(all.labels(object), func(label string) bool {
				known = append(known, owner, owner+"."+label)
				return isCalled(name, owner, label)
			})
		})
		if !found {
			return diag.Errorf(diag.Span{}, diag.UnknownName, "%s has no rule %q among those being checked", all.model.Schema.Name, name).
				WithHint(ident.Suggest(name, known))
		}
	}
	return nil
}

func (all *validation) labels(object schema.Object) []string {
	var labels []string
	if _, isGlobal := object.(*schema.Algorithm); all.Rules && (isGlobal || !all.OnlyGlobal) {
		rules, _, _ := domainRules(object)
		for _, r := range rules {
			labels = append(labels, r.Label)
		}
	}
	if e, ok := object.(*schema.Entity); ok && all.Structure {
		if body, err := e.Body(); err == nil {
			for _, r := range body.Unique {
				labels = append(labels, r.Label)
			}
		}
	}
	return labels
}
