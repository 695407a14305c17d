package expressq

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/support"
	"github.com/qtrans/qtrans/schema"
)

// These are only for repairs. A sound file is split without a grammar, and its declarations are parsed in parts.
type (
	wholeEntity struct {
		Head  entityHead    `parser:"@@"`
		Rules []*domainRule `parser:"( 'WHERE' @@+ )? 'END_ENTITY' ';'"`
	}
	wholeType struct {
		Head  typeHead      `parser:"@@"`
		Rules []*domainRule `parser:"( 'WHERE' @@+ )? 'END_TYPE' ';'"`
	}
	constantBlock struct {
		Constants []*constantDeclaration `parser:"'CONSTANT' @@* 'END_CONSTANT' ';'"`
	}
	importClause struct {
		Schema string   `parser:"('USE' | 'REFERENCE') 'FROM' @Ident"`
		Items  []string `parser:"( '(' @Ident ( 'AS' Ident )? ( ',' @Ident ( 'AS' Ident )? )* ')' )? ';'"`
	}
	schemaLine struct {
		Name string `parser:"( 'SCHEMA' @Ident String? | 'END_SCHEMA' ) ';'"`
	}
)

var (
	algorithmRepairer, importRepairer, lineRepairer = newRepairer[algorithmDeclaration](), newRepairer[importClause](),
		newRepairer[schemaLine]()
	// repairers has the grammar of each entry of a file, by its first word.
	repairers = map[string]func() *repair.Grammar{
		"ENTITY": newRepairer[wholeEntity](), "TYPE": newRepairer[wholeType](), "SUBTYPE_CONSTRAINT": newRepairer[constraintDeclaration](),
		"FUNCTION": algorithmRepairer, "PROCEDURE": algorithmRepairer, "RULE": algorithmRepairer, "CONSTANT": newRepairer[constantBlock](),
		"USE": importRepairer, "REFERENCE": importRepairer, "SCHEMA": lineRepairer, "END_SCHEMA": lineRepairer,
	}
	// declaring is the end of a declaration, or the start of a schema.
	declaring = support.LazyRegexp(`(?i)\b(END_(SCHEMA|ENTITY|TYPE|FUNCTION|PROCEDURE|RULE|CONSTANT)|SCHEMA\s+\w+)\s*;`)
)

// Declares reports whether a text is a schema or a file of rules and functions, even one that is broken or just begun.
func Declares(source *diag.Source) bool {
	text := source.Text()
	s := newScanner(source.Span(0, len(text)))
	var first [3]lexer.Token
	for i := range first {
		first[i], _ = s.scan()
	}
	switch isNamed := first[1].Type == identToken; {
	case first[0].Value == "USE", first[0].Value == "REFERENCE":
		return first[1].Value == "FROM"
	case repairers[first[0].Value] != nil && isNamed && (first[2].EOF() || first[2].Type == keywordToken || isSymbol(first[2], ";(:")):
		return true
	case slices.Contains([]string{"SCHEMA", "RULE", "FUNCTION"}, s.span(first[0]).Text()) && first[1].Value != "." && first[1].Value != "<":
		return true
	case first[0].Value == "TYPE" && isNamed && first[2].Value == "=":
		return first[0].Value == s.span(first[0]).Text() || declaring().MatchString(text)
	}
	return (strings.Contains(text, "END_") || strings.Contains(text, "end_") || strings.Contains(text, "SCHEMA")) &&
		!textfile.StartsAsXML(text) &&
		!strings.HasPrefix(text, "ISO-10303-21") && slices.ContainsFunc(declaring().FindAllStringIndex(text, 20), func(at []int) bool {
		// One in a query's string or remark does not count.
		for s := newScanner(source.Span(0, at[1])); s.at <= at[0]; {
			if token, err := s.scan(); err != nil || token.EOF() || token.Pos.Offset == at[0] {
				return token.Pos.Offset == at[0] || preamble(source) > 0
			}
		}
		return false
	})
}

// RecoverSchemas is ParseSchemas for lint. It finds all the errors of the grammar at once, and the modules then
// have each declaration as it was most likely meant. warn gets any other faults as declarations are parsed.
func RecoverSchemas(source *diag.Source, warn func(diag.Diagnostic)) ([]*schema.Module, repair.Damage) {
	budget := repair.NewBudget()
	modules, damage := leastDamaged(source.Span(preamble(source), len(source.Text())), func(m *mender) []*schema.Module {
		return m.modules(&reader{source: source, warn: warn, mended: map[int][]lexer.Token{}}, budget)
	})
	if len(damage.Faults) == 0 {
		if sound, err := ParseSchemas(source, warn); err != nil {
			damage.Faults = diag.From(err)
		} else {
			modules = sound
		}
	}
	return modules, damage
}

func (m *mender) modules(r *reader, budget *repair.Budget) (modules []*schema.Module) {
	loose := &schema.Module{Parser: r}
	current := loose
	for rest := m.tokens; len(rest) > 0; {
		kind, length := entryOf(rest, 0)
		written := rest[:length]
		if rest = rest[length:]; kind == "" || len(m.Faults) >= repair.MaxFaults {
			if at := m.around(written, 0, length); !slices.ContainsFunc(m.badTokens, func(bad int) bool { return bad == at.Start }) {
				m.Report(unexpected(m.source, written[0], "a declaration"))
			}
			m.Declares(m.around(written, 0, length))
			continue
		}
		tokens := m.mend(written, repairers[kind](), budget)
		s := splitter{scanner: m.scanner, mended: tokens}
		switch s.next(); {
		case s.accept("SCHEMA"):
			if current != loose {
				m.Report(unexpected(m.source, tokens[0], `"END_SCHEMA"`))
			}
			current = &schema.Module{Name: s.name(), Parser: r}
			modules = append(modules, current)
		case s.accept("END_SCHEMA"):
			if current == loose && len(m.Faults) == 0 {
				m.Report(unexpected(m.source, tokens[0], "a declaration"))
			}
			current = loose
		case kind == "USE", kind == "REFERENCE":
			if imported := s.importClause(); imported.Schema.Text != placeholder {
				current.Imports = append(current.Imports, imported)
			}
		case kind == "CONSTANT":
			for tokens = tokens[1:]; len(tokens) > 2; {
				length := slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.Value == ";" }) + 1
				s := splitter{scanner: m.scanner, mended: tokens}
				s.next()
				m.declare(current, r, schema.Declaration{Kind: schema.ConstantDeclaration, Name: s.name()}, tokens[:length])
				tokens = tokens[max(length, 1):]
			}
		default:
			d := schema.Declaration{Kind: schema.DeclarationKind(s.next().Value), Name: s.name()}
			if s.heading(&d); s.err != nil && len(written) == len(tokens) && &written[0] == &tokens[0] {
				m.Report(diag.From(s.err)[0])
			}
			m.declare(current, r, d, tokens)
		}
	}
	if current != loose && !m.isCutShort {
		m.Report(diag.Errorf(current.Name.Span, diag.Truncated, "the file ends before the END_SCHEMA of %s", current.Name.Text))
	}
	if len(loose.Declarations) > 0 {
		loose.Name.Span = loose.Declarations[0].Name.Span
		modules = append(modules, loose)
	}
	return modules
}

// declare adds a declaration that has a name, and leaves its tokens for the reader.
func (m *mender) declare(to *schema.Module, r *reader, d schema.Declaration, tokens []lexer.Token) {
	if d.Name.Text == placeholder || len(tokens) == 0 {
		return
	}
	d.Span = m.around(tokens, 0, len(tokens))
	if at := slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.Value == "WHERE" }); at >= 0 &&
		(d.Kind == schema.EntityDeclaration || d.Kind == schema.TypeDeclaration) {
		d.RulesAt = tokens[at].Pos.Offset
		tokens, r.mended[d.RulesAt] = tokens[:at], tokens[at:]
	}
	r.mended[d.Span.Start], to.Declarations = tokens, append(to.Declarations, d)
}

// entryOf returns the kind and the length of the entry that some tokens start with. It ends with its last word, or before the next entry.
// If its first word is wrong, its last gives the kind. The kind is "" if neither does.
func entryOf(tokens []lexer.Token, depth int) (kind string, length int) {
	if repairers[tokens[0].Value] != nil {
		kind = tokens[0].Value
	}
	isAlgorithm := kind == "FUNCTION" || kind == "PROCEDURE" || kind == "RULE"
	isOneLine := kind == "USE" || kind == "REFERENCE" || strings.HasSuffix(kind, "SCHEMA")
	// Declarations inside an algorithm come straight after its heading.
	brackets, afterHeading := 0, -1
	for i := 0; i < len(tokens); i++ {
		token := tokens[i]
		ended, isEnd := strings.CutPrefix(token.Value, "END_")
		switch brackets += nesting(token); {
		case token.Value == ";" && isOneLine:
			return kind, i + 1
		case token.Value == ";" && brackets <= 0 && afterHeading < 0:
			afterHeading = i + 1
		case token.Type != keywordToken, i == 0 && kind != "":
		case isAlgorithm && strings.HasSuffix(token.Value, "CONSTANT"):
		case isEnd && repairers[ended] != nil && ended != "SCHEMA":
			if i+1 < len(tokens) && tokens[i+1].Value == token.Value {
				continue
			}
			for i++; i < len(tokens) && tokens[i].Value == ";"; {
				i++
			}
			if kind == "" {
				kind = ended
			}
			return kind, i
		case repairers[token.Value] == nil, i == 1 && token.Value == kind:
		case isAlgorithm && i == afterHeading && depth < maxNesting && token.Value != "RULE" && !strings.HasSuffix(token.Value, "SCHEMA"):
			_, inner := entryOf(tokens[i:], depth+1)
			i += inner - 1
			afterHeading = i + 1
		case tokens[i-1].Value == ";", token.Value == "END_SCHEMA",
			i+1 < len(tokens) && (tokens[i+1].Type == identToken || tokens[i+1].Value == "FROM"):
			return kind, i
		}
	}
	return kind, len(tokens)
}
