package textfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/qtrans/qtrans/diag"
)

// codePages are names that Windows users know, and that neither registry has.
var codePages = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874", "cp858": "ibm00858",
	"cp1047": "ibm1047", "cp1140": "ibm01140", "shiftjis": "shift_jis",
}

// Encoding returns the one with a name that browsers or the IANA know.
func Encoding(name string) (encoding.Encoding, error) {
	key := strings.ToLower(strings.TrimSpace(name))
	key = cmp.Or(codePages[key], key)
	if found, err := htmlindex.Get(key); err == nil && found != encoding.Replacement {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(key); err == nil && found != nil {
		return found, nil
	}
	return nil, diag.Errorf(diag.Span{}, diag.Unsupported, "unknown encoding %q", name).
		WithHint("some are gbk, shift_jis, big5, euc-kr, windows-1251 and iso-8859-2")
}

// Recode converts the whole text to UTF-8, unless a byte-order mark has settled its encoding. Nothing less
// would do, as the second byte of a character may be a backslash. It warns of signs that the name is wrong.
func (m *Mapped) Recode(name string) error {
	from, err := Encoding(name)
	if err != nil || m.isMarked {
		return err
	}
	raw := m.Source.Text()
	text := convert(from, raw)
	if m.isMarked = true; text == raw {
		return nil
	}
	m.Source, m.Plain = diag.NewSource(m.Source.Name(), text), nil
	if at := strings.IndexFunc(text, isBeyondASCII); at >= 0 && utf8.ValidString(raw) && strings.ContainsFunc(raw, isBeyondASCII) {
		m.Warnings.Add(diag.Warningf(m.Source.Span(at, at+1), diag.Encoding, "the file looks like UTF-8, and is read as %s", name).
			WithHint("leave out --encoding"))
	} else if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
		m.Warnings.Add(diag.Warningf(m.Source.Span(at, at+1), diag.Encoding, "these bytes are no character in %s, and are read as U+FFFD", name).
			WithHint("check --encoding"))
	}
	return nil
}

func isBeyondASCII(r rune) bool { return r >= utf8.RuneSelf }

// alphabets hold the characters of Windows-1252 that stand side by side in real text.
var alphabets = []string{
	"äöüß", "àâæçéèêëîïôùûœ", "åäöé", "æøåé", "áéíóúñü", "áâãàçéêíóôõú", "áðéíóúýþæö", "äöõüšž", "áéíýšžú", "°²³µ±×÷ø½¼¾·®©™§ºª£€",
}

const (
	punctuation = "„“”‚‘’«»–—…•¿¡\u00a0"
	// leads are rare in Windows-1252, or are not in it, and start the commonest characters of Shift-JIS.
	leads = "\x81\x83\x88\x8d\x8f\x90\x98\x9d"
)

// LooksForeign reports whether bytes that are not UTF-8 are unlikely to be Windows-1252 either.
func LooksForeign(raw string) bool {
	for start := 0; start < len(raw); start++ {
		end := start
		for end < len(raw) && raw[end] >= utf8.RuneSelf {
			if strings.IndexByte(leads, raw[end]) >= 0 {
				return true
			}
			end++
		}
		if end-start > 1 && !isWestern(convert(charmap.Windows1252, raw[start:end])) {
			return true
		}
		start = end
	}
	return false
}

func isWestern(run string) bool {
	letters := strings.Trim(run, punctuation)
	return utf8.RuneCountInString(letters) < 2 || slices.ContainsFunc(alphabets, func(alphabet string) bool {
		return !strings.ContainsFunc(letters, func(r rune) bool { return !strings.ContainsRune(alphabet, unicode.ToLower(r)) })
	})
}

// ForeignText is the warning about such bytes. It shows how they read in the likeliest encodings.
func ForeignText(at diag.Span) diag.Diagnostic {
	raw := strings.Trim(at.Text(), "'")
	var readings []string
	for _, name := range []string{"gbk", "shift_jis", "windows-1251"} {
		from, _ := Encoding(name)
		if text := convert(from, raw); !strings.ContainsRune(text, utf8.RuneError) {
			readings = append(readings, fmt.Sprintf("%s gives %.20q", name, text))
		}
	}
	return diag.Warningf(at, diag.Encoding,
		"text is read as Windows-1252, and does not look like it; name the file's encoding with --encoding").
		WithHint(strings.Join(readings, "; "))
}

// warnOfForeignText looks at each text and attribute of an XML document that is about to be read as Windows-1252.
func (m *Mapped) warnOfForeignText(text string) {
	at := 0
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(`<>"'`, r) }) {
		if at += strings.Index(text[at:], part); LooksForeign(part) {
			m.Warnings.Add(ForeignText(m.Source.Span(at, at+len(part))))
			return
		}
		at += len(part)
	}
}
