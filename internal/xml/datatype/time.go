package datatype

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/qtrans/qtrans/internal/support"
)

const (
	year  = `(?P<year>-?(?:[1-9]\d{3,8}|0\d{3}))`
	month = `(?P<month>0[1-9]|1[0-2])`
	day   = `(?P<day>0[1-9]|[12]\d|3[01])`
	clock = `(?P<hour>[01]\d|2[0-4]):(?P<minute>[0-5]\d):(?P<second>[0-5]\d(?:\.\d+)?)`
	zone  = `(?P<zone>Z|[-+](?:(?:0\d|1[0-3]):[0-5]\d|14:00))`
)

var (
	momentForms = map[string]string{
		"dateTime": year + "-" + month + "-" + day + "T" + clock, "date": year + "-" + month + "-" + day, "time": clock,
		"gYearMonth": year + "-" + month, "gYear": year, "gMonthDay": "--" + month + "-" + day, "gMonth": "--" + month, "gDay": "---" + day,
	}
	endsInZone = support.LazyRegexp(zone + "$")
)

// A moment is in seconds, and is in UTC if it has a zone.
type moment struct {
	seconds *big.Rat
	hasZone bool
}

func plus(x *big.Rat, n int64) *big.Rat { return new(big.Rat).Add(x, big.NewRat(n, 1)) }

func momentPrimitive(form string) *primitive {
	pattern := support.LazyRegexp("^" + form + zone + "?$")
	parse := func(text string) (m moment, ok bool) {
		match := pattern().FindStringSubmatch(text)
		if match == nil {
			return m, false
		}
		// What a form lacks is taken from a leap year, and a long month.
		parts := map[string]string{"year": "1972", "month": "1", "day": "1"}
		for i, name := range pattern().SubexpNames() {
			parts[name] = match[i]
		}
		return momentOf(parts, form == clock)
	}
	return &primitive{
		isOrdered: true, isMoment: true,
		takes: func(text string) bool { _, ok := parse(text); return ok },
		compare: func(a, b string) (int, bool) {
			x, _ := parse(a)
			y, _ := parse(b)
			if x.hasZone == y.hasZone {
				return x.seconds.Cmp(y.seconds), true
			}
			// The one with no zone could be in any.
			const farthest = 14 * 3600
			order := x.seconds.Cmp(plus(y.seconds, farthest))
			return order, order != 0 && order == x.seconds.Cmp(plus(y.seconds, -farthest))
		},
	}
}

func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func momentOf(parts map[string]string, isTimeOfDay bool) (moment, bool) {
	date := time.Date(whole(parts["year"]), time.Month(whole(parts["month"])), whole(parts["day"]), 0, 0, 0, 0, time.UTC)
	hour, minute, second := whole(parts["hour"]), whole(parts["minute"]), rational(parts["second"])
	ok := date.Day() == whole(parts["day"]) && (hour < 24 || minute == 0 && second.Sign() == 0)
	if isTimeOfDay {
		hour %= 24
	}
	if z := parts["zone"]; len(z) > 1 {
		hour, minute = hour-whole(z[:3]), minute-whole(z[:1]+z[4:])
	}
	return moment{plus(second, date.Unix()+int64(hour*3600+minute*60)), parts["zone"] != ""}, ok
}

var duration = support.LazyRegexp(`^(-?)P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$`)

func isDuration(text string) bool {
	return duration().MatchString(text) && !strings.HasSuffix(text, "P") && !strings.HasSuffix(text, "T")
}

// compareDurations adds both to four days from which months are of the most different lengths. There is an order if all agree.
func compareDurations(a, b string) (order int, known bool) {
	end := func(start [2]int, text string) *big.Rat {
		parts := duration().FindStringSubmatch(text)
		sign, seconds := whole(parts[1]+"1"), new(big.Rat)
		for i, unit := range []int64{24 * 3600, 3600, 60, 1} {
			seconds.Add(seconds, new(big.Rat).Mul(rational(parts[4+i]), big.NewRat(unit*int64(sign), 1)))
		}
		const most = 1 << 27
		months := sign * (12*min(whole(parts[2]), most) + min(whole(parts[3]), most))
		return plus(seconds, time.Date(start[0], time.Month(start[1]+months), 1, 0, 0, 0, 0, time.UTC).Unix())
	}
	for i, start := range [][2]int{{1696, 9}, {1697, 2}, {1903, 3}, {1903, 7}} {
		here := end(start, a).Cmp(end(start, b))
		if i > 0 && here != order {
			return cmp.Or(order, here), false
		}
		order = here
	}
	return order, true
}
