package ident

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Suggest returns the Question for the Nearest candidate, or "".
func Suggest(name string, candidates []string) string {
	if nearest := Nearest(name, candidates); nearest != "" {
		return Question(nearest)
	}
	return ""
}

// Question returns `did you mean "name"?`.
func Question(name string) string { return fmt.Sprintf("did you mean %q?", name) }

// Nearest returns the candidate nearest to name, or "" if none is near enough to be a typo. Case is ignored.
func Nearest(name string, candidates []string) string {
	name = strings.ToLower(name)
	best, bestDistance := "", min(len(name)/3, 3)+1
	if len(name) == 2 {
		bestDistance = 2
	}
	for _, candidate := range candidates {
		if gap := len(candidate) - len(name); gap > bestDistance || -gap > bestDistance {
			continue
		}
		d := distance(name, strings.ToLower(candidate))
		if d < bestDistance || d == bestDistance && best != "" && candidate < best {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b.
func distance(a, b string) int {
	twoBack, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := previous[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, previous[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], twoBack[j-2]+1)
			}
		}
		twoBack, previous, row = previous, row, twoBack
	}
	return previous[len(b)]
}

// SuggestSeveral is Suggest for names in data, which are often remembered only roughly. It gives
// up to three, and also takes one that holds the name or is held in it.
func SuggestSeveral(name string, candidates []string) string {
	const most, longest = 3, 256
	fold := strings.NewReplacer("_", " ", "*", "")
	wanted := fold.Replace(strings.ToLower(name))
	distances := map[string]int{}
	for _, candidate := range candidates {
		if _, seen := distances[candidate]; seen || len(candidate) > longest || len(wanted) > longest {
			continue
		}
		own := fold.Replace(strings.ToLower(candidate))
		d, overlaps := distance(wanted, own), min(len(own), len(wanted)) > 2 && (strings.Contains(own, wanted) || strings.Contains(wanted, own))
		if d <= max(len(wanted)/3, 1) || overlaps {
			distances[candidate] = d
		}
	}
	nearest := slices.SortedFunc(maps.Keys(distances), func(a, b string) int { return cmp.Or(distances[a]-distances[b], cmp.Compare(a, b)) })
	if nearest = nearest[:min(most, len(nearest))]; len(nearest) == 0 {
		return ""
	}
	for i, candidate := range nearest {
		nearest[i] = strconv.Quote(candidate)
	}
	return "did you mean " + strings.Join(nearest, " or ") + "?"
}
