package prolog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/sema/logic"
)

var refused = []struct{ reason, names string }{
	{"it keeps only the first answer, and here goals have no order", "! -> *-> once ignore memberchk"},
	{"a query changes nothing", "assert asserta assertz retract retractall abolish recorda recordz erase flag nb_setval b_setval"},
	{"a query has no input or output", `write writeln writeq write_canonical write_term print print_message format nl tab put_char
		get_char peek_char read read_term open close see seen tell told consult ensure_loaded use_module load_files shell halt`},
}

// refusals names each goal of a body that is refused.
func refusals(body *term) error {
	var faults diag.List
	body.walk(func(t *term) bool {
		for _, group := range refused {
			if t.kind == compoundTerm && slices.Contains(strings.Fields(group.names), t.name) {
				name := map[string]string{"!": "cut (!)", "->": "if-then (->)", "*->": "if-then (*->)"}[t.name]
				if name == "" {
					name = t.indicator()
				}
				faults.Add(diag.Errorf(t.nameAt, diag.Refused, "%s is refused: %s", name, group.reason))
			}
		}
		return t.is(",", 2) || t.is(";", 2) || t.is("->", 2) || t.isNegation()
	})
	return faults.Err()
}

func (t *term) indicator() string { return fmt.Sprintf("%s/%d", t.name, len(t.args)) }

func (t *term) isNegation() bool { return t.is(`\+`, 1) || t.is("not", 1) }

func headFault(head *term) error {
	switch own, _ := priority(head.name); {
	case head.kind != compoundTerm || own > 0 && len(head.args) == 2:
		return diag.Errorf(head.at, diag.Syntax, "a clause starts with the name of a predicate").WithHint("put ?- before a goal")
	case slices.Contains(builtIns, head.indicator()):
		return diag.Errorf(head.nameAt, diag.Duplicate, "%s is built in, and cannot be defined", head.indicator()).
			WithHint("the facts come from the model; put ?- before a goal")
	case len(head.args) > logic.MaxArity:
		return diag.Errorf(head.nameAt, diag.Limit, "a predicate can have at most %d arguments", logic.MaxArity)
	}
	return nil
}
