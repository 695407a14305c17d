package pathrepair

import (
	"slices"
	"strings"
)

// A text is the signs as they are written, with what the search looks ahead for.
type text struct {
	signs []Sign
	// names has, for each index, the next name, and the one that it is said to equal.
	names []place
	// opened has, for each index, how many more brackets of each kind open than close from there on.
	opened [][Angle + 1]int16
	// uses counts each name.
	uses []int
	// isLedByOperators is set if they start their lines more often than they end them.
	isIndented, isLedByOperators bool
}

func newText(signs []Sign) text {
	t := text{signs: signs, names: make([]place, len(signs)+1), opened: make([][Angle + 1]int16, len(signs)+1)}
	numbers, leading := map[string]int16{}, 0
	t.uses = make([]int, len(signs)+1)
	for at := len(signs) - 2; at >= 0; at-- {
		sign := signs[at]
		t.names[at], t.opened[at] = t.names[at+1], t.opened[at+1]
		// The first line does not count, since in a table it starts after its tag.
		t.isIndented = t.isIndented || sign.Gap >= LineBreak && sign.Indent != signs[len(signs)-2].Indent && at > 0
		switch {
		case sign.Kind.IsOperator():
			leading += when(sign.Gap >= LineBreak, 1) - when(signs[at+1].Gap >= LineBreak, 1)
		case sign.Kind == Open:
			t.opened[at][sign.Bracket]++
		case sign.Kind == Close:
			t.opened[at][sign.Bracket]--
		case sign.Kind == Name && sign.IsBroken:
			t.names[at] = place{}
		case sign.Kind == Name:
			if numbers[sign.Text] == 0 {
				numbers[sign.Text] = int16(len(numbers) + 1)
			}
			t.uses[numbers[sign.Text]]++
			if t.names[at] = (place{numbers[sign.Text]}); signs[at+1].Kind == Compare && (signs[at+2].Kind == Name || signs[at+2].Kind == Open) {
				t.names[at][1] = t.names[at+2][0]
			}
		}
	}
	t.isLedByOperators = leading > 1
	return t
}

// isWhole reports whether a name stands so often that it cannot be the rest of one that a line's end has cut.
func (t *text) isWhole(name int16) bool { return t.uses[name] > 1 }

// hasLostDot reports whether the name at an index is one that stands near it, with another straight after it.
func (t *text) hasLostDot(at int) bool {
	const reach = 4
	name := t.signs[at].Text
	return slices.ContainsFunc(t.signs[max(at-reach, 0):min(at+reach+1, len(t.signs))], func(other Sign) bool {
		return other.Kind == Name && len(other.Text) < len(name) && strings.HasPrefix(name, other.Text) && name[len(other.Text)] != '_'
	})
}

// unpaired counts the brackets that would lack a partner if the text from an index on were read as it is.
func (t *text) unpaired(stack *frame, at int) (count int) {
	for bracket, n := range t.opened[at] {
		if stack != nil {
			n += stack.depth[bracket]
		}
		count += int(max(n, -n))
	}
	return count
}

func (t *text) isBare(at int) bool {
	return t.signs[at].Kind == Name && (t.signs[at+1].Gap >= LineBreak || t.signs[at+1].Kind != Dot && t.signs[at+1].Kind != Compare)
}

func (t *text) isDoubled(at int) bool {
	if at == 0 || t.signs[at].Gap >= LineBreak || t.signs[at].Kind == End {
		return false
	}
	// A quote is doubled after its string.
	before, sign := t.signs[at-1], t.signs[at]
	return sign.Text == before.Text || sign.Kind == Junk && before.Kind == Value && strings.HasSuffix(before.Text, sign.Text)
}

// endOfBrokenIndex returns where something like [i] ends, if one that has a slip starts at an index. Otherwise it returns 0.
func (t *text) endOfBrokenIndex(at int) int {
	if at == 0 || t.signs[at].Gap != None || t.signs[at-1].Kind != Name {
		return 0
	}
	const longest = 4
	for to := at + 1; to < len(t.signs) && to <= at+longest && t.signs[to-1].Gap < LineBreak; to++ {
		last, opens := t.signs[to-1], t.signs[at].Text == "["
		isMember := (last.Kind == Name || last.Kind == Value) && (len(last.Text) == 1 || strings.Trim(last.Text, "0123456789") == "")
		switch {
		case last.Text == "]" && to > at+1 && (opens || to > at+2):
			return to
		case last.Kind == Name && !isMember:
			return 0
		case opens && isMember && (t.signs[to].Gap != None || t.signs[to].Kind == End) && t.signs[to].Text != last.Text:
			return to
		case opens && to == at+3 && t.signs[to].Text != "]":
			return to
		}
	}
	return 0
}

// endOfBrokenItem is the same for something like .ITEM., after its "=".
func (t *text) endOfBrokenItem(at int) int {
	const longest = 4
	for to := at + 2; at > 0 && t.signs[at-1].Kind == Compare && to < len(t.signs) && to <= at+longest; to++ {
		if t.signs[to-1].Gap >= LineBreak {
			break
		} else if t.signs[at].Kind == Dot && t.signs[to-1].Kind == Dot && (to > at+2 || t.signs[to].Kind != Name) {
			return to
		}
	}
	return 0
}
