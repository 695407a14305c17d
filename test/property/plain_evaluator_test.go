package property_test

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// plain evaluates a query as the specification words it: step by step, and for
// child constraints, one instance at a time.
type plain struct {
	model testModel
	query testQuery
}

func (p plain) rows() []string {
	rows := []string{}
	for _, number := range p.path(p.query.path, p.where(p.all(), func(int) bool { return true })) {
		var items []string
		if !p.query.exclude || len(p.query.columns) == 0 {
			items = append(items, fmt.Sprint("#", number))
		}
		for _, column := range p.query.columns {
			items = append(items, p.cell(column, number))
		}
		rows = append(rows, strings.Join(items, " "))
	}
	return rows
}

func (p plain) all() []int {
	var numbers []int
	for _, instance := range p.model {
		numbers = append(numbers, instance.number)
	}
	return numbers
}

func (p plain) where(set []int, keep func(int) bool) []int {
	return slices.DeleteFunc(slices.Clone(set), func(number int) bool { return !keep(number) })
}

func (p plain) reaches(path []testStep, number int) bool { return len(p.path(path, []int{number})) > 0 }

func (p plain) path(path []testStep, set []int) []int {
	for _, s := range path {
		set = p.step(s, set)
		if s.tag != "not" {
			set = p.where(set, func(number int) bool { return p.reaches(s.children, number) })
		}
	}
	return set
}

func (p plain) step(s testStep, in []int) []int {
	count := func(holds func([]testStep) bool) (n int) {
		for _, branch := range s.branches {
			if holds(branch) {
				n++
			}
		}
		return n
	}
	switch s.tag {
	case "type":
		return p.where(in, func(n int) bool { return p.isOfType(s, n) })
	case "val":
		return p.where(in, func(n int) bool { return len(p.values(s, n)) > 0 })
	case "fwd", "inv":
		return p.move(s, in)
	case "not":
		return p.where(in, func(n int) bool { return !p.reaches(s.children, n) })
	case "and", "or":
		return p.where(in, func(n int) bool {
			passed := count(func(branch []testStep) bool { return p.reaches(branch, n) })
			return passed == len(s.branches) || s.tag == "or" && passed > 0
		})
	}
	outputs := map[int]int{}
	for _, branch := range s.branches {
		for _, n := range p.path(branch, in) {
			outputs[n]++
		}
	}
	return p.where(p.all(), func(n int) bool { return outputs[n] == len(s.branches) || s.tag == "union" && outputs[n] > 0 })
}

func (p plain) isOfType(s testStep, number int) bool {
	instance := p.model[number-1]
	if s.library {
		return p.reaches(p.query.thing, number)
	}
	if s.exact && slices.ContainsFunc(instance.leaves, func(leaf string) bool { return !slices.Contains(s.entities, leaf) }) {
		return false
	}
	return !slices.ContainsFunc(s.entities, func(entity string) bool { return !instance.is(entity) })
}

func (p plain) move(s testStep, in []int) []int {
	switch {
	case s.library && s.tag == "fwd":
		return p.path(p.query.to, in)
	case s.library:
		return p.path(backwards(p.query.to), in)
	}
	return p.where(p.all(), func(out int) bool {
		return (s.target == "" || p.model[out-1].is(s.target)) && slices.ContainsFunc(in, func(n int) bool {
			user, used := n, out
			if s.tag == "inv" {
				user, used = out, n
			}
			return slices.ContainsFunc(leavesOf(p.read(s, user)), func(v testValue) bool { return v.ref == used })
		})
	})
}

// backwards applies a query-fwd "in inverse direction".
func backwards(path []testStep) []testStep {
	var back []testStep
	for _, s := range slices.Backward(path) {
		switch s.tag {
		case "fwd", "inv":
			if s.target != "" {
				back = append(back, testStep{tag: "type", entities: []string{s.target}})
			}
			back = append(back, testStep{tag: "and", branches: [][]testStep{s.children}})
			s.tag, s.target, s.children = map[string]string{"fwd": "inv", "inv": "fwd"}[s.tag], "", nil
		case "union", "intersect":
			s.branches = slices.Clone(s.branches)
			for i, branch := range s.branches {
				s.branches[i] = backwards(branch)
			}
		}
		back = append(back, s)
	}
	return back
}

// read returns an attribute's value after aggr and aggr-size.
func (p plain) read(s testStep, number int) testValue {
	instance := p.model[number-1]
	if !instance.is(s.attribute.entity) || s.owner != "" && !instance.is(s.owner) {
		return testValue{}
	}
	v := instance.values[s.attribute.name]
	if s.attribute.name == "holders" {
		v.isList = true
		for _, box := range p.model {
			if slices.ContainsFunc(box.values["contents"].list, func(member testValue) bool { return member.ref == number }) {
				v.list = append(v.list, testValue{ref: box.number})
			}
		}
	}
	if position, err := strconv.Atoi(s.aggr); err == nil {
		return slices.Concat(v.list, make([]testValue, position))[position-1]
	}
	if s.size != "" && s.size != strconv.Itoa(len(v.list)) {
		return testValue{}
	}
	return v
}

func leavesOf(v testValue) []testValue {
	if !v.isList {
		return []testValue{v}
	}
	var leaves []testValue
	for _, member := range v.list {
		leaves = append(leaves, leavesOf(member)...)
	}
	return leaves
}

// values returns what a val gives for one instance.
func (p plain) values(s testStep, number int) []testValue {
	if s.library {
		says := slices.Clone(p.query.says)
		last := &says[len(says)-1]
		if s.test != nil && last.test != nil && (last.aggr == "*" || last.size != "") {
			last.test, s.test = &testCondition{tag: "and", terms: []testCondition{*last.test, *s.test}}, nil
		}
		return slices.DeleteFunc(p.ends(says, number), func(v testValue) bool { return s.test != nil && !s.test.holds(v) })
	}
	v := p.read(s, number)
	if picked := strings.TrimSpace(strings.TrimPrefix(s.pick, "mixed")); !v.isSet() || v.ref != 0 || picked != "" && v.tag != picked {
		return nil
	}
	if s.test != nil && v.isList && (s.aggr == "*" || s.size != "") {
		v.list = slices.DeleteFunc(slices.Clone(v.list), func(member testValue) bool { return !s.test.holds(member) })
		if len(v.list) == 0 {
			return nil
		}
	} else if s.test != nil && !s.test.holds(v) {
		return nil
	}
	return []testValue{v}
}

func (c testCondition) holds(v testValue) bool {
	switch c.tag {
	case "and":
		return c.terms[0].holds(v) && c.terms[1].holds(v)
	case "or":
		return c.terms[0].holds(v) || c.terms[1].holds(v)
	}
	return strings.HasPrefix(c.tag, "n") != slices.ContainsFunc(leavesOf(v), func(leaf testValue) bool {
		if !leaf.isSet() {
			// An unset member passes nothing, and might equal anything.
			return strings.HasPrefix(c.tag, "n")
		}
		if strings.HasSuffix(c.tag, "regex") {
			return regexp.MustCompile(c.text).MatchString(leaf.shown)
		}
		return slices.Contains(leaf.equals, c.text)
	})
}

// ends returns what a column reaches: values if it ends with a val, else instances.
func (p plain) ends(column []testStep, number int) []testValue {
	var ends []testValue
	if last := len(column) - 1; last >= 0 && column[last].tag == "val" {
		for _, n := range p.path(column[:last], []int{number}) {
			ends = append(ends, p.values(column[last], n)...)
		}
		return ends
	}
	for _, n := range p.path(column, []int{number}) {
		ends = append(ends, testValue{ref: n})
	}
	return ends
}

// cell lists a column's distinct values.
func (p plain) cell(column []testStep, number int) string {
	var texts []string
	seen := map[string]bool{}
	for _, v := range p.ends(column, number) {
		if key := v.text(func(v testValue) string { return strconv.Quote(v.shown) }); !seen[key] {
			seen[key], texts = true, append(texts, v.text(func(v testValue) string { return v.shown }))
		}
	}
	switch len(texts) {
	case 0:
		return "$"
	case 1:
		return texts[0]
	}
	return "(" + strings.Join(texts, ",") + ")"
}
