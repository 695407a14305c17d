// Package link takes Part 21 models that refer to each other, and gives one model for each group of them.
// It follows the CAx-IF's external references and the REFERENCE sections of edition 3, and never opens a file.
//
// A stub and what it stands for become one instance, so that every query reads the group as it would one file.
package link

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/p21"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/model"
)

func reading(m *model.Model, read func()) error {
	return textfile.Guard(m.Name, func() error { return support.Catch[reader](read) })
}

// Wanted returns, for each file that a model refers to, the names by which it does.
func Wanted(ctx context.Context, m *model.Model) (wanted [][]string, err error) {
	files := map[string]bool{}
	for _, uri := range p21.OutlineOf(m).External {
		if file, _ := splitURI(uri); file != "" && !files[file] {
			files[file], wanted = true, append(wanted, []string{file})
		}
	}
	err = reading(m, func() {
		for _, s := range newReader(ctx, m).stubs() {
			wanted = append(wanted, s.names)
		}
	})
	return wanted, err
}

// Groups returns the files that belong together, by position and in the order of their first files. A group starts with
// a file that no other refers to, if it has one, and is otherwise in the order of names.
func Groups(files []string, wanted [][][]string) (groups [][]int) {
	neighbours, isWanted := make([][]int, len(files)), make([]int, len(files))
	for i := range files {
		for _, names := range wanted[i] {
			if j := find(files, i, names); j >= 0 {
				neighbours[i], neighbours[j], isWanted[j] = append(neighbours[i], j), append(neighbours[j], i), 1
			}
		}
	}
	seen := make([]bool, len(files))
	for i := range files {
		var group []int
		for queue := []int{i}; len(queue) > 0; queue = queue[1:] {
			if j := queue[0]; !seen[j] {
				seen[j], group, queue = true, append(group, j), append(queue, neighbours[j]...)
			}
		}
		slices.SortFunc(group, func(a, b int) int {
			return cmp.Or(isWanted[a]-isWanted[b], cmp.Compare(clean(files[a]), clean(files[b])))
		})
		if group != nil {
			groups = append(groups, group)
		}
	}
	return groups
}

// An address is an instance's number in one of the models.
type address struct {
	model  int
	number uint64
}

type joiner struct {
	ctx      context.Context
	models   []*model.Model
	names    []string
	replaced map[address]address
	warnings diag.List
}

// Join returns one model for a group, with its text. If the others are only excerpts of one, that is returned itself, with no text.
func Join(ctx context.Context, group []*model.Model) (*model.Model, *diag.Source, error) {
	j := newJoiner(ctx, group)
	var kept []*model.Model
	for i, m := range group {
		isExcerpt, err := j.isExcerpt(i)
		if err != nil {
			return nil, nil, err
		} else if !isExcerpt {
			kept = append(kept, m)
		}
	}
	if len(kept) == 1 {
		return kept[0], nil, nil
	} else if len(kept) > 0 {
		j = newJoiner(ctx, kept)
	}
	for i, m := range j.models {
		if err := reading(m, func() { j.followReferences(i); j.followStubs(i) }); err != nil {
			return nil, nil, err
		}
	}
	pieces, remarks, err := j.pieces()
	if err != nil {
		return nil, nil, err
	}
	joined, text, err := p21.Join(ctx, pieces, remarks)
	if err != nil {
		return nil, nil, err
	}
	for i, warning := range j.warnings {
		joined.Warn(warning.Code, math.MaxUint64/2+uint64(i), func() diag.Diagnostic { return warning })
	}
	WarnOfStubs(ctx, joined)
	return joined, text, nil
}

func newJoiner(ctx context.Context, models []*model.Model) *joiner {
	j := &joiner{ctx: ctx, models: models, replaced: map[address]address{}}
	for _, m := range models {
		j.names = append(j.names, m.Name)
	}
	return j
}

func (j *joiner) warn(m *model.Model, code diag.Code, format string, args ...any) {
	warning := diag.InFile(m.Name, code, fmt.Sprintf(format, args...))
	warning.Severity = diag.Warning
	j.warnings.Add(warning)
}

// isExcerpt holds for a partial model beside its source, which has all of its instances already.
func (j *joiner) isExcerpt(i int) (isExcerpt bool, err error) {
	m, source := j.models[i], -1
	for number, uri := range p21.OutlineOf(m).External {
		file, fragment := splitURI(uri)
		at := find(j.names, i, []string{file})
		if at < 0 || source >= 0 && at != source || fragment != strconv.FormatUint(number, 10) {
			return false, nil
		}
		source = at
	}
	if source < 0 || j.models[source].Schema != m.Schema {
		return false, nil
	}
	err = reading(m, func() { isExcerpt = must(p21.IsExcerpt(m, j.models[source])) })
	return isExcerpt, err
}

func (j *joiner) followReferences(i int) {
	external := p21.OutlineOf(j.models[i]).External
	outlines := map[int]p21.Outline{}
	for _, number := range slices.Sorted(maps.Keys(external)) {
		file, fragment := splitURI(external[number])
		at := find(j.names, i, []string{file})
		if _, isOwn := j.models[i].Find(number); file == "" || at < 0 || isOwn {
			continue
		}
		if _, isKnown := outlines[at]; !isKnown {
			outlines[at] = p21.OutlineOf(j.models[at])
		}
		target, isAnchor := outlines[at].Anchors["#"+fragment]
		var err error
		if !isAnchor {
			target, err = strconv.ParseUint(fragment, 10, 64)
		}
		if _, found := j.models[at].Find(target); err == nil && (found || j.models[at].IsExternal(target)) {
			j.replace(address{i, number}, address{at, target})
		} else {
			j.warn(j.models[i], diag.DanglingReference, "#%d refers to %q in %s, which has no such instance", number, fragment, j.names[at])
		}
	}
}

func (j *joiner) followStubs(i int) {
	own := newReader(j.ctx, j.models[i])
	for _, s := range own.stubs() {
		at := find(j.names, i, s.names)
		if at < 0 {
			continue
		}
		other, stand := newReader(j.ctx, j.models[at]), own.part(s.definition)
		definition, found := other.original(own.id(stand))
		if !found {
			j.warn(own.Model, diag.ExternalReference, "the part %q is left empty, since no one part of %s has that id or is its top",
				own.id(stand), other.Name)
			continue
		}
		whole := other.part(definition)
		for _, pair := range [][2][]model.Index{
			{stand.product, whole.product}, {stand.version, whole.version}, {stand.definition, whole.definition},
			{stand.shape, whole.shape}, {stand.binding, whole.binding}, {stand.representation, whole.representation},
		} {
			if len(pair[0]) > 0 && len(pair[1]) > 0 {
				j.replace(address{i, own.Number(pair[0][0])}, address{at, other.Number(pair[1][0])})
			}
		}
	}
}

// replace makes no ring, so that one of the instances is always left.
func (j *joiner) replace(from, to address) {
	if _, isDone := j.replaced[from]; !isDone && j.final(to) != from {
		j.replaced[from] = to
	}
}

func (j *joiner) final(a address) address {
	for {
		next, isReplaced := j.replaced[a]
		if !isReplaced {
			return a
		}
		a = next
	}
}

// remark starts the line of a joined model's description that says where a file's instances are.
const remark = "linked from #"

func isJoined(m *model.Model, name string) bool {
	return slices.ContainsFunc(m.Header.Description, func(line string) bool {
		_, file, _ := strings.Cut(line, ": ")
		return strings.HasPrefix(line, remark) && stem(file) == stem(name)
	})
}

// pieces gives each file a multiple of a power of ten, so that an instance's own number can still be read.
func (j *joiner) pieces() (pieces []p21.Piece, remarks []string, _ error) {
	step := uint64(10)
	for _, m := range j.models {
		outline := p21.OutlineOf(m)
		numbers := slices.AppendSeq(slices.Collect(maps.Keys(outline.External)), maps.Keys(outline.ExternalValues))
		if m.Len() > 0 {
			numbers = append(numbers, m.Number(model.Index(m.Len()-1)))
		}
		for highest := slices.Max(append(numbers, 0)); step-1 <= highest; step *= 10 {
			if step > math.MaxInt64/10/uint64(len(j.models)) {
				return nil, nil, diag.InFile(m.Name, diag.Limit, fmt.Sprintf("#%d is too large a number for the files to be linked", highest))
			}
		}
	}
	for i, m := range j.models {
		offset := uint64(i) * step
		pieces = append(pieces, p21.Piece{Model: m, Offset: offset, Limit: offset + step - 1, Replaced: map[uint64]uint64{}})
		remarks = append(remarks, fmt.Sprintf("%s%d: %s", remark, offset, clean(m.Name)))
		if first := j.models[0]; !strings.EqualFold(m.Schema.Name, first.Schema.Name) {
			j.warn(m, diag.SchemaMismatch, "its schema is %s, and it is read as %s, like %s", m.Schema.Name, first.Schema.Name, first.Name)
		}
		// The joined model warns by itself of what can still be seen in its text.
		j.warnings.Add(slices.DeleteFunc(m.Warnings(), func(d diag.Diagnostic) bool {
			return slices.Contains([]diag.Code{diag.ExternalReference, diag.DanglingReference, diag.ForeignInstance}, d.Code)
		})...)
	}
	for from := range j.replaced {
		to := j.final(from)
		pieces[from.model].Replaced[from.number] = pieces[to.model].Offset + to.number
	}
	return pieces, remarks, nil
}
