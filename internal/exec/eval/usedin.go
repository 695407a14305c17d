package eval

import (
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/types/typeinfo"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// usage holds the inverse indexes by the role strings that name them.
type usage struct {
	roles    map[string]*model.Users
	last     *model.Users
	lastRole string
}

func (c *compiler) usersType(role ir.Expr, otherwise typeinfo.Static) typeinfo.Static {
	c.checkQualified(role, true)
	if text, ok := typeinfo.ConstantString(role); ok {
		if user, _ := typeinfo.Role(c.schema, text); user != nil {
			return typeinfo.Instances(user).Collected(schema.Bag)
		}
	}
	return otherwise
}

// usedIn lists a user once for each attribute through which it refers to v. A
// role that the schema lacks has no users: long forms keep such strings.
func (m *Machine) usedIn(v, role model.Value, at diag.Span) model.Value {
	if isUnset(v) {
		return unset
	}
	users := m.users[:0]
	switch {
	case v.Kind() != model.Instance:
	case role.Text() == "":
		for _, use := range must(m.model.Uses(v.Index())) {
			users = append(users, use.User)
		}
	default:
		users = slices.Compact(m.usersIn(role.Text()).Append(users, v.Index()))
	}
	m.users = users
	m.spend(len(users)/4, at)
	return instances(emptyBag, users)
}

func (m *Machine) usersIn(role string) *model.Users {
	if u := &m.usage; u.last == nil || u.lastRole != role {
		u.last = memoized(&u.roles, role, func() *model.Users {
			if user, attribute := typeinfo.Role(m.schema, role); user != nil {
				return must(m.model.Users(user, attribute))
			}
			return &model.Users{}
		})
		u.lastRole = role
	}
	return m.usage.last
}

func (m *Machine) userOf(v, _ model.Value, at diag.Span) model.Value {
	if isUnset(v) {
		return unset
	}
	users := m.usedIn(v, model.StringValue(""), at).Members()
	return aggregate(schema.Set, slices.CompactFunc(users, func(a, b model.Value) bool { return a.Index() == b.Index() }))
}

func (m *Machine) rolesOf(v, _ model.Value, at diag.Span) model.Value {
	if isUnset(v) {
		return unset
	}
	var attributes []*schema.Attribute
	if v.Kind() == model.Instance {
		for _, use := range must(m.model.Uses(v.Index())) {
			if m.spend(1, at); !slices.Contains(attributes, use.Attribute) {
				attributes = append(attributes, use.Attribute)
			}
		}
	}
	names := make([]string, len(attributes))
	for i, a := range attributes {
		names[i] = typeinfo.QualifiedName(a.Entity) + "." + strings.ToUpper(a.Name.Text)
	}
	return nameSet(names)
}
