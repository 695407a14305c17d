package mapping_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestTwoAttributesAreCompared(t *testing.T) {
	t.Parallel()
	askAll(t, archive(t, "modules"), `
		tie {tie.one = tie.other} => #31
		tie {tie.one != tie.other} => #30
		tie !{tie.one = tie.other} => #30
		thing {thing.id = thing.name} => #3
		thing {thing.name != thing.about} => #1; #2; #3
		tie {tie.more[i] = tie.one} => #30
		tie {tie.one = tie.more[1]} =>
		tie {tie.one = tie.more[2]} => #30
		tie {tie.one.kind = tie.other.kind} tie.name => copy; sequel
		tie {tie.more[i].kind = tie.other.kind} => #30
		thing <- tie.one = tie.other => #31
		Sequel {Sequel.earlier = Sequel.later} => #31
		tie {tie.one = tie.othre} => ## error 1:20 unknown-attribute: "othre"`)
}

func TestAlternativesGiveLogicals(t *testing.T) {
	t.Parallel()
	askAll(t, archive(t), `
		(flat_thing <= thing .TRUE.)(thing .FALSE.) => false; true
		thing {thing.id = 'A1'} (flat_thing <= thing .TRUE.)(thing .FALSE.) => true
		thing {thing.id = 'A1'} (thing .FALSE.)(flat_thing .TRUE.) => true
		thing {thing.id = 'B1'} (thing {thing.kind = 'book'} .TRUE.)(thing {thing.id = 'B1'} .FALSE.) => true
		thing {thing.id = 'X1'} (flat_thing .TRUE.)(thing {thing.kind = 'book'} .FALSE.) =>
		thing {(flat_thing .TRUE.)(thing .FALSE.) = .FALSE.} => #1; #3; #4
		(thing.kind .TRUE.)(thing .FALSE.) => ## error 1:13 syntax: this value has no = before it
		(flat_thing .TRUE.)(thing) => ## error 1:13 syntax: this value has no = before it`)
}

func TestATypeTakesInThoseDefinedOnIt(t *testing.T) {
	t.Parallel()
	askAll(t, archive(t), `
		measure.quantity -> amount = size => 1.0; 2.0; 3.0
		measure.quantity -> amount = positive_size => 2.0; 3.0
		measure.quantity -> amount = size size = positive_size => 2.0; 3.0
		measure.quantity -> amount = small_size => 3.0
		measure {measure.quantity -> amount = size size = 2} => #61
		QUERY(m <* measure | 'ARCHIVE.SIZE' IN TYPEOF(m.quantity)) => #60; #61; #62
		QUERY(m <* measure | 'ARCHIVE.POSITIVE_SIZE' IN TYPEOF(m.quantity)) => #61; #62
		QUERY(m <* measure | 'ARCHIVE.SMALL_SIZE' IN TYPEOF(m.quantity)) => #62
		measure.quantity -> amount = label label = size => ## error .* bad-select: quantity cannot be a size here`)
}

func TestPastedTextReadsAsClean(t *testing.T) {
	t.Parallel()
	session := archive(t)
	translate := func(text string) string {
		return qtest.Translate(t, session, qtrans.Text("pasted", text), qtrans.TranslateOptions{})
	}
	const clean = "flat_thing <= thing {thing.kind = 'sound disc'} thing <- sticker.on_thing sticker.on_thing -> thing => flat_thing"
	for _, changes := range [][]string{
		{"sound disc", "sound \\\n  disc"}, {"sound disc", "sound\\\r\ndisc"}, {"sound disc", "sound\n   disc"},
		{"'sound disc'", "‘sound \r\ndisc’"},
		{"flat_thing", "flat_\nthing"}, {"flat_thing", "flat\n_thing"}, {"flat_thing", "fl-\nat_thing"}, {"flat_thing", "fla\nt_thing"},
		{"sticker.on_thing ->", "sticker.on_\nthing ->"}, {"<- sticker.on_thing", "<- sticker.on_th\ning"}, {"<- sticker", "<- stick-\ner"},
		{"<- sticker", "<- stic\nker"},
		{"->", "\uF0E0", "<-", "\uF0DF", "=>", "\uF0E8", "<=", "\uF0E7"}, {"->", "\uF0AE", "<-", "\uF0AC", "=>", "\uF0DE", "<=", "\uF0DC"},
		{"->", "à", "<-", "ß", "=>", "è", "<=", "ç"}, {"} ", "}\v", "sound disc", "sound\vdisc"},
		{"flat_thing <=", "Reference path:\u00A0\u00A0flat_thing <="}, {"flat_thing <=", "reference path:\n\tflat_thing <="},
	} {
		pasted := strings.NewReplacer(changes...).Replace(clean)
		assert.Equal(t, translate(clean), translate(pasted), "%q", pasted)
		assert.Equal(t, translate(clean), translate(string(qtest.Must(qtrans.Format(qtrans.Text("pasted", pasted))))), "formatted: %q", pasted)
	}
	assert.Equal(t, translate("thing.kind = 'half-round'"), translate("thing.kind = 'half-\nround'"))
	for _, lost := range []string{"thing {thing.kind = 'book}\nthing.name = 'a'", "thing.kind = 'book\nthing.name = 'a'"} {
		_, err := session.Translate(qtrans.Text("pasted.refpath", lost), qtrans.TranslateOptions{})
		assert.ErrorContains(t, err, "this quote has no partner on its line")
	}
}
