package diag

// A Code names a kind of diagnostic. Codes are stable, and
// docs/diagnostics.md explains each.
type Code string

// Codes for any input.
const (
	Failed      Code = "failed"
	Usage       Code = "usage"
	Database    Code = "database"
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
	Unbound            Code = "unbound"
)

// Codes for lint's warnings: what is valid, but can hardly be meant.
const (
	NeverMatches     Code = "never-matches"
	WrongDirection   Code = "wrong-direction"
	MissingAggregate Code = "missing-aggregate"
	OutOfBounds      Code = "out-of-bounds"
	Contradiction    Code = "contradiction"
	AlwaysHolds      Code = "always-holds"
	Unused           Code = "unused"
	StrayVariable    Code = "stray-variable"
	Skipped          Code = "skipped"
)

// Codes for lint's findings in a mapping specification.
const (
	Unmapped Code = "unmapped"
	NotInARM Code = "not-in-arm"
	Coverage Code = "coverage"
)

// Codes for expressions.
const (
	TypeMismatch Code = "type-mismatch"
	Evaluation   Code = "evaluation"
	NoUnit       Code = "no-unit"
)

// Codes for tables.
const (
	Unaligned   Code = "unaligned"
	MixedValues Code = "mixed-values"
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
	DerivedValue      Code = "derived-value"
	GlobalID          Code = "global-id"
	Facet             Code = "facet"
	Unevaluated       Code = "unevaluated"
	Requirement       Code = "requirement"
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
	Encoding          Code = "encoding"
	Header            Code = "header"
)

// Codes returns every code.
func Codes() []Code {
	return []Code{
		Failed, Usage, Database, Unreadable, WrongKind, Syntax, Truncated, Limit, Refused, Unsupported,
		MissingSchema, SchemaMismatch, PartialSchema, Duplicate, Cycle, Nonstandard,
		Structure, Namespace, UnknownEntity, UnknownAttribute, UnknownType, UnknownName, UnknownLibrary, AmbiguousAttribute,
		AmbiguousPath, Untranslated, AttributeKind, BadAggregate, BadSelect, BadLiteral, BadPattern, UnsetParameter, Ignored, Unbound,
		NeverMatches, WrongDirection, MissingAggregate, OutOfBounds, Contradiction, AlwaysHolds, Unused, StrayVariable, Skipped,
		Unmapped, NotInARM, Coverage,
		TypeMismatch, Evaluation, NoUnit, Unaligned, MixedValues,
		WhereRule, GlobalRule, UniqueRule, InverseCount, WrongType, Bounds, RepeatedMember, RequiredValue, AbstractInstance,
		SubtypeConstraint, UnusedInstance, DerivedValue, GlobalID, Facet, Unevaluated, Requirement,
		Extension, JSDAI,
		ForeignInstance, DuplicateInstance, DanglingReference, ExternalReference, AttributeCount, BadEscape, Encoding, Header,
	}
}
