package schema

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/ir"
)

// include decides what the schema holds: the root's own and imported names,
// all that those need, and the rules and constraints that bear on them alone.
func (s *Schema) include(whole bool) error {
	s.included = make(map[string]Object, len(s.Root.objects))
	if len(s.scopes) == 1 {
		for _, object := range s.Root.objects {
			markIndependent(object)
			s.admit(object)
		}
		return nil
	}
	named, err := s.nameImports()
	if err != nil {
		return err
	}
	wanted := map[Object]bool{}
	for queue := slices.Clone(named); len(queue) > 0 && !whole; {
		for ; len(queue) > 0; queue = queue[1:] {
			if object := queue[0]; !wanted[object] {
				wanted[object] = true
				needs, err := Needs(object)
				if err = s.tolerate(err); err != nil {
					return err
				}
				queue = append(queue, needs...)
			}
		}
		queue = s.applicable(wanted)
	}
	// Names that the root gives come first, so that they win any clash.
	for _, object := range named {
		s.included[object.Declaration().Key] = object
	}
	for _, scope := range s.scopes {
		for _, object := range scope.objects {
			if whole || wanted[object] {
				s.admit(object)
			}
		}
	}
	return nil
}

func markIndependent(object Object) {
	if e, ok := object.(*Entity); ok {
		e.Independent = true
	}
}

// admit adds an object. One that is only needed implicitly, and whose name is
// taken, gets its module's name as a prefix.
func (s *Schema) admit(object Object) {
	d := object.Declaration()
	for holder := s.included[d.Key]; holder != nil && holder != object; holder = s.included[d.Key] {
		prefix := d.Scope.Name()
		if prefix == "" {
			prefix = "own"
		}
		d.Name = prefix + "_" + d.Name
		d.Key = strings.ToLower(d.Name)
	}
	s.included[d.Key] = object
	s.Objects = append(s.Objects, object)
}

// An offer is an object under the name that a scope gives it.
type offer struct {
	name   ir.Name
	object Object
	used   bool
}

// offers lists a scope's own objects and its imports.
func (s *Scope) offers(withReferences bool, seen map[*Scope]bool) []offer {
	if seen[s] {
		return nil
	}
	seen[s] = true
	var all []offer
	for _, object := range s.objects {
		all = append(all, offer{object.Declaration().Source.Name, object, true})
	}
	// USE goes first: a module that is reached both ways counts as used.
	for _, use := range []bool{true, false} {
		for i, imp := range s.module.Imports {
			if imp.Use == use && (use || withReferences) {
				all = append(all, s.sources[i].offersFor(imp, seen)...)
			}
		}
		if use && withReferences {
			seen = map[*Scope]bool{s: true}
		}
	}
	return all
}

func (s *Scope) offersFor(imp Import, seen map[*Scope]bool) []offer {
	var all []offer
	for _, item := range imp.Items {
		// Only a draft can lack one.
		if object := s.find(item.Name.Key(), false, map[sought]bool{}); object != nil {
			all = append(all, offer{item.As, object, imp.Use})
		}
	}
	if len(imp.Items) == 0 {
		for _, o := range s.offers(false, seen) {
			if importable(o.object, imp.Use) {
				all = append(all, offer{o.name, o.object, imp.Use})
			}
		}
	}
	return all
}

// nameImports gives each object that the root can name the root's name for it.
func (s *Schema) nameImports() ([]Object, error) {
	var named []Object
	byKey, renamed := map[string]Object{}, map[Object]bool{}
	for _, o := range s.Root.offers(true, map[*Scope]bool{}) {
		d := o.object.Declaration()
		if other := byKey[o.name.Key()]; other != nil && other != o.object {
			return nil, diag.Errorf(o.name.Span, diag.Duplicate, "%s gets the name %s from both %s and %s",
				s.Name, o.name.Text, other.Declaration().Scope.Name(), d.Scope.Name()).WithHint("import one of them under another name with AS")
		}
		byKey[o.name.Key()] = o.object
		if o.used {
			markIndependent(o.object)
		}
		if !renamed[o.object] {
			renamed[o.object] = true
			named = append(named, o.object)
			if o.name.Key() != d.Key {
				d.Name, d.Key = o.name.Text, o.name.Key()
			}
		}
	}
	return named, nil
}

// applicable returns the rules and subtype constraints, not yet wanted, whose
// entities are all wanted.
func (s *Schema) applicable(wanted map[Object]bool) []Object {
	var found []Object
	for _, scope := range s.scopes {
		for _, object := range scope.objects {
			var subjects []*Entity
			switch o := object.(type) {
			case *Algorithm:
				subjects = o.For
			case *Constraint:
				subjects = []*Entity{o.For}
			}
			if len(subjects) > 0 && !wanted[object] && !slices.ContainsFunc(subjects, func(e *Entity) bool { return !wanted[e] }) {
				found = append(found, object)
			}
		}
	}
	return found
}
