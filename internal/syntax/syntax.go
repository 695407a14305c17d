// Package syntax is the interface between the query languages and all that comes
// after them. It takes a text, finds the front end that it is for, and gives a Unit
// that can be resolved to IR against any schema, so that no later stage knows a syntax.
//
// Each front end is a package below this one, and package all lists them.
package syntax

import (
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/front/audit"
	"github.com/qtrans/qtrans/internal/front/repair"
	"github.com/qtrans/qtrans/internal/input/textfile"
	"github.com/qtrans/qtrans/internal/lang/refpath"
	"github.com/qtrans/qtrans/internal/types/view"
	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// A FrontEnd reads one syntax.
type FrontEnd interface {
	// Detect says whether a text is in this syntax, when neither the user nor the file's name does.
	Detect(Input) Match
	// Parse returns as much as it could read, which may be nil if there are errors.
	Parse(Input) (Text, diag.List)
}

// A Recoverer is a FrontEnd that can go on after a syntax error.
type Recoverer interface {
	// Recover reads again a text that Parse found errors in. The Text is fit only for finding more, and may be nil.
	// The diagnostics include those of the damage. If none is an error, those of Parse stand.
	Recover(Input) (Text, diag.List, repair.Damage)
}

// A Text is a parsed query or library. It is not changed by any use.
type Text interface {
	// Outline returns what is known without a schema: the names of schemas, libraries and results.
	Outline() ir.Document
	// Resolve returns what the text means for a schema. Names in it need not be checked.
	Resolve(Env) Resolved
	// Format returns the text in its standard layout, with its comments.
	Format() (string, error)
}

// An Input is a text to be read.
type Input struct {
	Source *diag.Source
	// Syntax is the name that the user gave, if any.
	Syntax string
	// Folder is where the file is, and "" for a text that may not include others.
	Folder string
	Files  textfile.Files
	// Rows is "end", "start" or "pairs" if the user chose the rows of a path.
	Rows string
	// Modules are those that are loaded.
	Modules []Module
	// TakesSchemas is set if the text may also be a schema or a file of rules.
	TakesSchemas bool
	// Recovers is set for lint, which wants all the errors of a text and will not run it.
	Recovers bool
}

// A Match is how sure a front end is that a text is its own.
type Match uint8

// The matches.
const (
	No Match = iota
	// Maybe leaves it to the schema. The Text must then be a Claimant.
	Maybe
	Yes
)

// An Env is what a text is resolved against.
type Env struct {
	Schema *schema.Schema
	// Views binds the names of views, and Mapping offers the same ones to a reference path.
	Views   view.Binder
	Mapping *refpath.Mapping
	Modules []Module
	Params  map[string]string
}

// Resolved is the meaning of a text.
type Resolved struct {
	// Document is nil if errors leave nothing to check.
	Document ir.Document
	// Used are the parameters whose values are already in the document.
	Used   []string
	Faults diag.List
}

// A Linter is a Text with checks of its own, beyond those of its IR.
type Linter interface {
	// Lint must also work if the Env has no schema.
	Lint(Env) diag.List
}

// Requirements is a Text that a model can pass or fail. It is for several schemas, and so waits for the model's.
// Its own Lint stands for that of its steps, which nobody wrote.
type Requirements interface {
	Linter
	// Audit returns the plan of a check, and the Text of its query.
	Audit() (audit.Plan, Text)
}

// A Template is a Text in which parameters can stand for names, so that it is resolved again when they change.
type Template interface {
	UsesParams() bool
}

// A Claimant is a Text that is also valid in another syntax.
type Claimant interface {
	// Claims reports whether its names show that this syntax is meant.
	Claims(Env) bool
}

// A Module is a Text whose definitions other texts can call.
type Module interface {
	Text
	// AsLibrary returns only its definitions.
	AsLibrary() (Module, error)
	// Overlaps reports whether both define one name.
	Overlaps(Module) bool
}

// A Mapping is a Text that is a mapping table.
type Mapping interface {
	Table() *refpath.Table
}

// Schemas is a Text that is schemas, or rules and functions. It resolves to nothing.
type Schemas interface {
	Modules() []*schema.Module
	// Damage is known from the first, since all of the text is repaired as it is read.
	Damage() repair.Damage
	// Found returns the other faults of the declarations that have been parsed so far.
	Found() diag.List
}
