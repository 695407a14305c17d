package diag

// A Code names a kind of diagnostic. Codes are stable, and
// docs/diagnostics.md explains each.
type Code string

// Codes for any input.
const (
	Failed      Code = "failed"
	Usage       Code = "usage"
	Unreadable  Code = "unreadable"
	WrongKind   Code = "wrong-kind"
	Syntax      Code = "syntax"
	Truncated   Code = "truncated"
	Limit       Code = "limit"
	Refused     Code = "refused"
	Unsupported Code = "unsupported"
)

// Codes for schemas.
const (
	MissingSchema  Code = "missing-schema"
	SchemaMismatch Code = "schema-mismatch"
	PartialSchema  Code = "partial-schema"
	Duplicate      Code = "duplicate"
	Cycle          Code = "cycle"
	Nonstandard    Code = "nonstandard"
)

// Codes for queries and libraries.
const (
	Structure          Code = "structure"
	Namespace          Code = "namespace"
	UnknownEntity      Code = "unknown-entity"
	UnknownAttribute   Code = "unknown-attribute"
	UnknownType        Code = "unknown-type"
	UnknownName        Code = "unknown-name"
	UnknownLibrary     Code = "unknown-library"
	AmbiguousAttribute Code = "ambiguous-attribute"
	AmbiguousPath      Code = "ambiguous-path"
	Untranslated       Code = "untranslated"
	AttributeKind      Code = "attribute-kind"
	BadAggregate       Code = "bad-aggregate"
	BadSelect          Code = "bad-select"
	BadLiteral         Code = "bad-literal"
	BadPattern         Code = "bad-pattern"
	UnsetParameter     Code = "unset-parameter"
	Ignored            Code = "ignored"
)

// Codes for expressions.
const (
	TypeMismatch Code = "type-mismatch"
	Evaluation   Code = "evaluation"
)

// Codes for what a check of a model finds, beside those for models.
const (
	WhereRule         Code = "where-rule"
	GlobalRule        Code = "global-rule"
	UniqueRule        Code = "unique-rule"
	InverseCount      Code = "inverse-count"
	WrongType         Code = "wrong-type"
	Bounds            Code = "bounds"
	RepeatedMember    Code = "repeated-member"
	RequiredValue     Code = "required-value"
	AbstractInstance  Code = "abstract-instance"
	SubtypeConstraint Code = "subtype-constraint"
	UnusedInstance    Code = "unused-instance"
	Unevaluated       Code = "unevaluated"
)

// Codes for translation.
const (
	Extension Code = "extension"
	JSDAI     Code = "jsdai"
)

// Codes for models.
const (
	ForeignInstance   Code = "foreign-instance"
	DuplicateInstance Code = "duplicate-instance"
	DanglingReference Code = "dangling-reference"
	ExternalReference Code = "external-reference"
	AttributeCount    Code = "attribute-count"
	BadEscape         Code = "bad-escape"
)
