package store

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/qtrans/qtrans/internal/dbschema"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/model"
	"github.com/qtrans/qtrans/schema"
)

// The evaluator asks for the users of one instance at a time. A statement costs as much as hundreds of rows,
// so once a few neighbours have been asked about, the users of their whole page are read at once.

// pageSpans are the numbers of targets in a page. A page with too many users gives way to smaller ones, and those to single look-ups.
var pageSpans = [...]model.Index{2048, 64}

const (
	mostUsesInPage = 16 << 10
	mostUsersPages = 128
	// A page is read when it has been asked for so often, or at once if the page before it was.
	asksForPage = 4
)

// A use is a reference: from the highest bits down, its target's place in the page, its user, and its attribute.
// The attribute is its id in the database, and in a page for any attribute, its rank by name.
type use uint64

const attributeBits, userBits = 20, 32

func (u use) place() model.Index { return model.Index(u >> (userBits + attributeBits)) }
func (u use) user() model.Index  { return model.Index(u >> attributeBits) }
func (u use) attribute() int     { return int(u & (1<<attributeBits - 1)) }

type pageKey struct {
	model int64
	// attribute is nil for any.
	attribute   *schema.Attribute
	first, span model.Index
}

type usersPage struct {
	asks atomic.Int64

	mu                sync.Mutex
	isRead, isCrowded bool
	uses              []use
}

// attributes are those that a model stores.
type attributes struct {
	byRank []*schema.Attribute
	// ranks are by id, and ids is the list of all of them in SQL.
	ranks []int
	ids   string
}

func (m *Model) resolveAttributes() (all attributes) {
	found := map[int64]*schema.Attribute{}
	for name, code := range m.codes.Attributes {
		entity, own, _ := strings.Cut(name, ".")
		attribute, err := m.Data.Schema.Entity(entity).Attribute(ir.Name{Text: own})
		textfile.Fail(err)
		found[code.ID] = attribute.Original
	}
	ids := slices.Sorted(maps.Keys(found))
	texts := make([]string, len(ids))
	for i, id := range ids {
		texts[i] = strconv.FormatInt(id, 10)
	}
	all.ids, all.ranks = strings.Join(texts, ","), make([]int, len(ids))
	slices.SortStableFunc(ids, func(a, b int64) int { return cmp.Compare(found[a].Name.Text, found[b].Name.Text) })
	for rank, id := range ids {
		all.byRank, all.ranks[id] = append(all.byRank, found[id]), rank
	}
	return all
}

// UsersOf implements model.Finder.
func (m *Model) UsersOf(target model.Index, a *schema.Attribute) []model.Use {
	found := m.usesOf(target, a)
	uses := make([]model.Use, len(found))
	for i, u := range found {
		if uses[i] = (model.Use{User: u.user(), Attribute: a}); a == nil {
			uses[i].Attribute = m.attributes().byRank[u.attribute()]
		}
	}
	return uses
}

func (m *Model) usesOf(target model.Index, a *schema.Attribute) []use {
	for _, span := range pageSpans {
		key := pageKey{m.ID, a, target - target%span, span}
		uses, isRead, isCrowded := m.ask(key)
		if !isRead {
			break
		}
		if !isCrowded {
			from, _ := slices.BinarySearch(uses, use(target-key.first)<<(userBits+attributeBits))
			to := from
			for to < len(uses) && uses[to].place() == target-key.first {
				to++
			}
			return uses[from:to]
		}
	}
	return m.readUses(pageKey{m.ID, a, target, 1})
}

func (m *Model) page(key pageKey) *usersPage {
	return m.pages.get(key, mostUsersPages, func() *usersPage { return &usersPage{} })
}

func (m *Model) ask(key pageKey) (uses []use, isRead, isCrowded bool) {
	page, before := m.page(key), key
	before.first -= key.span
	asks := page.asks.Add(1)
	page.mu.Lock()
	defer page.mu.Unlock()
	if !page.isRead && (asks >= asksForPage || m.IsReadWhole || key.first > 0 && m.page(before).asks.Load() >= asksForPage) {
		uses := m.readUses(key)
		if page.isRead, page.isCrowded = true, len(uses) > mostUsesInPage; !page.isCrowded {
			page.uses = uses
		}
	}
	return page.uses, page.isRead, page.isCrowded
}

// readUses returns them in order. Unless the page is of one target, it stops at one more than a page may have.
func (m *Model) readUses(key pageKey) (uses []use) {
	var ids string
	if key.attribute == nil {
		ids = m.attributes().ids
	} else if code, known := m.codes.Attributes[dbschema.NameOf(key.attribute)]; known {
		ids = strconv.FormatInt(code.ID, 10)
	}
	if ids == "" {
		return nil
	}
	var list string
	m.mustQuery(m.usesStatement(ids, key.span > 1),
		[]any{int64(key.first) << dbschema.TypeBits, (int64(key.first) + int64(key.span)) << dbschema.TypeBits, m.ID}, []any{&list}, func() {
			uses = slices.Grow(uses, strings.Count(list, ",")+1)
			for text := range strings.FieldsFuncSeq(list, func(c rune) bool { return c == ',' }) {
				n, err := strconv.ParseUint(text, 10, 64)
				textfile.Fail(err)
				uses = append(uses, use(n))
			}
		})
	if key.attribute == nil {
		ranks := m.attributes().ranks
		for i, u := range uses {
			uses[i] = u - use(u.attribute()) + use(ranks[u.attribute()])
		}
	}
	slices.Sort(uses)
	return uses
}

// usesStatement is for the targets from the node $1 to before $2, in the model $3.
// A page comes as one text, since a row costs the driver more than the database.
func (m *Model) usesStatement(ids string, isPage bool) string {
	packed := fmt.Sprintf("(((target - $1) >> %d) << %d) + ((node >> %[1]d) << %[3]d) + attribute AS packed",
		dbschema.TypeBits, userBits+attributeBits, attributeBits)
	limit := ""
	if isPage {
		limit = fmt.Sprint(" LIMIT ", mostUsesInPage+1)
	}
	const inRange = "model = $3 AND target >= $1 AND target < $2"
	rows := fmt.Sprintf("SELECT %s FROM qtrans_reference INDEXED BY qtrans_reference_users WHERE %s AND attribute IN (%s)%s",
		packed, inRange, ids, limit)
	if m.Dialect == dbschema.PostgreSQL {
		// The order leaves the planner one index to choose, whatever its statistics say.
		rows = fmt.Sprintf("SELECT packed FROM unnest(ARRAY[%s]) AS a (id) CROSS JOIN LATERAL "+
			"(SELECT %s FROM qtrans_reference WHERE %s AND attribute = a.id ORDER BY target%s) r%[4]s", ids, packed, inRange, limit)
	}
	if !isPage {
		return rows
	}
	return "SELECT coalesce(string_agg(CAST(packed AS text), ','), '') FROM (" + rows + ") u"
}
