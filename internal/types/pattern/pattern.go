// Package pattern takes a regular expression in the syntax of Java 17, which JSDAI uses, and gives a matcher with the same meaning.
//
// A pattern is parsed into a tree in which every class is a list of ranges and every anchor a look-around.
// The tree is then written for Go's linear engine, for a backtracking one, or for a database.
package pattern

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/dlclark/regexp2"
)

// MatchTimeLimit stops a pattern that backtracks without end.
const MatchTimeLimit = 2 * time.Second

// A Pattern matches anywhere in a text. It is safe for concurrent use.
type Pattern struct {
	// NotJava names a part that Java refuses, and that has just one meaning elsewhere. It is "" if there is none.
	NotJava string
	tree    *node
	uses    features
	// linear is nil if the pattern must backtrack. Its anchors are right only for the texts that isPlain accepts.
	linear       *regexp.Regexp
	backtracking func() (*regexp2.Regexp, error)
}

// features are the parts of a pattern that Go's engines get right for some texts only.
type features struct {
	finalLineEnd, lineAnchor, wordBoundary, asciiFoldedReference bool
}

// Compile reads a pattern. One that cannot be matched as Java does is refused.
func Compile(java string) (*Pattern, error) {
	p, err := parse(java)
	if err != nil {
		return nil, err
	}
	p.backtracking = sync.OnceValues(func() (*regexp2.Regexp, error) {
		text, ok := p.Write(backtrackingDialect)
		if !ok {
			return nil, errors.New("it is too large")
		}
		compiled, err := regexp2.Compile(text, regexp2.None)
		if err == nil {
			compiled.MatchTimeout = MatchTimeLimit
		}
		return compiled, err
	})
	if text, ok := p.Write(linearDialect); ok {
		if p.linear, err = regexp.Compile(text); err == nil {
			return p, nil
		}
	}
	if _, err := p.backtracking(); err != nil {
		return nil, err
	}
	return p, nil
}

// Matches reports whether the pattern occurs in text.
func (p *Pattern) Matches(text string) (bool, error) {
	if p.linear != nil && p.isPlain(text) {
		return p.linear.MatchString(text), nil
	}
	hasCaseBeyondASCII := func(r rune) bool { return r >= utf8.RuneSelf && unicode.SimpleFold(r) != r }
	if p.uses.asciiFoldedReference && strings.ContainsFunc(text, hasCaseBeyondASCII) {
		return false, errors.New("under (?i), a back-reference cannot be matched beyond ASCII; write (?iu)")
	}
	backtracking, err := p.backtracking()
	if err != nil {
		return false, err
	}
	found, err := backtracking.MatchString(text)
	if err != nil {
		return false, fmt.Errorf("matching took more than %v", MatchTimeLimit)
	}
	return found, nil
}

func (p *Pattern) isPlain(text string) bool {
	last, _ := utf8.DecodeLastRuneInString(text)
	switch {
	case p.uses.finalLineEnd && lineEnds.has(last):
		return false
	case p.uses.lineAnchor && (text == "" || strings.ContainsFunc(text, lineEnds.has)):
		return false
	}
	return !p.uses.wordBoundary || !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}
