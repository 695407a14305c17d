// Package pairing takes brackets or tags that do not balance, and gives the pairs that were most likely meant.
package pairing

// A Mark is a bracket or a tag.
type Mark struct {
	// Name is the same for two that belong together.
	Name string
	// One that is too broken to tell may both open and close.
	Opens, Closes bool
	// IsBroken is set if it is reported anyway, so that it costs little to leave it alone or to mistake its name.
	IsBroken bool
	// IsOptional is set for what only may have been meant as one, and so needs no partner.
	IsOptional bool
	// IsSuspect is set if it is likelier than most to be one too many.
	IsSuspect bool
	// Line is its line, and Indent that line's indentation.
	Line, Indent int
}

// The costs of what a pairing must suppose.
const (
	alone      = 10
	misnamed   = 12
	misaligned = 2
	suspected  = 3
	supposed   = 4
	// apart is for a pair on two lines, since most are on one.
	apart    = 1
	ofBroken = 1
	never    = 1 << 20
)

func (m Mark) costAlone() int {
	if m.IsOptional {
		return 0
	} else if m.IsBroken {
		return ofBroken
	} else if m.IsSuspect {
		return suspected
	}
	return alone
}

func costOfPair(a, b Mark) (cost int) {
	if a.Line != b.Line {
		if cost = apart; a.Indent != b.Indent {
			cost += misaligned
		}
	}
	switch {
	case a.IsOptional && b.IsBroken, a.IsBroken && b.IsOptional:
		return never
	case (!a.Opens || !b.Closes) && a.Name == b.Name && (a.Opens || b.Closes):
		return misnamed + 3*cost
	case !a.Opens || !b.Closes:
		return never
	case a.Name == b.Name && (a.IsBroken || b.IsBroken):
		return ofBroken + cost + misaligned
	case a.Name == b.Name:
		return cost
	case a.IsOptional || b.IsOptional:
		return supposed + 2*cost
	case a.IsBroken || b.IsBroken:
		return ofBroken + misaligned + apart + 2*cost
	}
	return misnamed + 2*cost
}

// Pair returns the index of each mark's partner, or -1. Pairs nest. Partners may differ in name, or both open, or both close.
// isPlain says whether two neighbours of one name are sure to be a pair.
func Pair(marks []Mark, isPlain func(opening, closing Mark) bool) []int {
	partners, rest := make([]int, len(marks)), make([]int, len(marks))
	for i := range marks {
		partners[i], rest[i] = -1, i
	}
	// The search is cubic, so it gets only what is left once the plain pairs are gone.
	const most = 150
	for _, test := range []func(a, b Mark) bool{isPlain, func(_, _ Mark) bool { return true }} {
		if rest = cancel(marks, rest, partners, test); len(rest) <= most {
			cheapest(marks, rest, partners)
			return partners
		}
	}
	nearest(marks, rest, partners)
	return partners
}

func cancel(marks []Mark, among, partners []int, isPlain func(a, b Mark) bool) (rest []int) {
	for _, i := range among {
		if n := len(rest); n > 0 {
			if a, b := marks[rest[n-1]], marks[i]; a.Opens && b.Closes && a.Name == b.Name && !a.IsBroken && !b.IsBroken && !b.IsSuspect &&
				isPlain(a, b) {
				partners[i], partners[rest[n-1]], rest = rest[n-1], i, rest[:n-1]
				continue
			}
		}
		rest = append(rest, i)
	}
	return rest
}

func cheapest(marks []Mark, among, partners []int) {
	// best[i][j] is for the marks from i up to j: their least cost, and the partner that the first then has, or 0.
	type outcome struct{ cost, partner int }
	n := len(among)
	best := make([][]outcome, n+1)
	for i := n; i >= 0; i-- {
		best[i] = make([]outcome, n+1)
		for j := i + 1; j <= n; j++ {
			best[i][j].cost = marks[among[i]].costAlone() + best[i+1][j].cost
			for k := i + 1; k < j; k++ {
				if cost := costOfPair(marks[among[i]], marks[among[k]]) + best[i+1][k].cost + best[k+1][j].cost; cost < best[i][j].cost {
					best[i][j] = outcome{cost, k}
				}
			}
		}
	}
	var assign func(i, j int)
	assign = func(i, j int) {
		for ; i < j; i++ {
			if k := best[i][j].partner; k > 0 {
				partners[among[i]], partners[among[k]] = among[k], among[i]
				assign(i+1, k)
				i = k
			}
		}
	}
	assign(0, n)
}

// nearest pairs each closing mark with the last open one of its name.
func nearest(marks []Mark, among, partners []int) {
	var open []int
	counts := map[string]int{}
	for _, i := range among {
		m := marks[i]
		if !m.Closes {
			open = append(open, i)
			counts[m.Name]++
		}
		for m.Closes && partners[i] < 0 && counts[m.Name] > 0 {
			last := open[len(open)-1]
			open = open[:len(open)-1]
			if counts[marks[last].Name]--; marks[last].Name == m.Name {
				partners[i], partners[last] = last, i
			}
		}
	}
}

// A Ruler gives the line and the indentation of offsets in a text, which must not decrease.
type Ruler struct {
	Text             string
	at, line, indent int
	isPastIndent     bool
}

// Place returns a mark that has only those.
func (r *Ruler) Place(offset int) Mark {
	for ; r.at < offset; r.at++ {
		switch c := r.Text[r.at]; {
		case c == '\n' || c == '\r':
			r.line, r.indent, r.isPastIndent = r.line+1, 0, false
		case c != ' ' && c != '\t':
			r.isPastIndent = true
		case !r.isPastIndent:
			r.indent++
		}
	}
	return Mark{Line: r.line, Indent: r.indent}
}
