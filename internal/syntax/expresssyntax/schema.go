package expresssyntax

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/lang/expressq"
	"github.com/qtrans/qtrans/internal/syntax"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// Schemas reads schemas, and files of rules and functions. They can be linted and formatted, but not run.
type Schemas struct{}

// Detect looks for a declaration, unless the caller wants a query or the file is named as another syntax's.
func (Schemas) Detect(in syntax.Input) syntax.Match {
	return syntax.When(in.TakesSchemas && !slices.Contains([]string{".refpath", ".pl"}, strings.ToLower(filepath.Ext(in.Source.Name()))) &&
		expressq.Declares(in.Source))
}

// Parse finds all the errors of the grammar. Declarations are parsed only as they are used.
func (Schemas) Parse(in syntax.Input) (syntax.Text, diag.List) {
	t := &schemaText{source: in.Source}
	t.modules, t.damage = expressq.RecoverSchemas(in.Source, func(fault diag.Diagnostic) {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.found = append(t.found, fault)
	})
	return t, t.damage.Faults
}

type schemaText struct {
	source  *diag.Source
	modules []*schema.Module
	damage  repair.Damage

	mu    sync.Mutex
	found diag.List
}

func (t *schemaText) Modules() []*schema.Module { return t.modules }

func (t *schemaText) Damage() repair.Damage { return t.damage }

func (t *schemaText) Found() diag.List {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Clone(t.found)
}

func (t *schemaText) Outline() ir.Document { return &ir.Query{At: ir.At{Span: t.source.Span(0, 0)}} }

func (t *schemaText) Resolve(syntax.Env) syntax.Resolved { return syntax.Resolved{} }

func (t *schemaText) Format() (string, error) { return expressq.FormatSchemas(t.source) }
