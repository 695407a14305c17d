package expressout

import (
	"slices"

	"github.com/qtrans/qtrans/ir"
	"github.com/qtrans/qtrans/schema"
)

// hiding writes body with some names bound.
func (w *writer) hiding(names []ir.Name, body func()) {
	outer := w.names
	w.names = outer.Hiding(names...)
	body()
	w.names = outer
}

func (w *writer) algorithm(name string, body *schema.AlgorithmBody, populations []*schema.Entity) {
	var own []ir.Name
	for _, v := range slices.Concat(body.Params, body.Locals) {
		own = append(own, v.Name)
	}
	for _, nested := range body.Nested {
		own = append(own, nested.Name)
	}
	for _, d := range body.Declarations {
		own = append(own, d.Name)
	}
	w.hiding(own, func() {
		keyword := "PROCEDURE"
		switch {
		case body.Result != nil:
			keyword, name = "FUNCTION", name+w.parameters(body.Params)+" : "+w.typ(body.Result)
		case populations != nil:
			keyword, name = "RULE", name+" FOR ("+list(populations, entityName)+")"
		default:
			name += w.parameters(body.Params)
		}
		w.section(keyword+" "+name+";", func() {
			for _, object := range body.Objects {
				w.object(object)
			}
			for _, nested := range body.Nested {
				w.algorithm(nested.Name.Text, nested, nil)
			}
			w.variables("CONSTANT", body.Locals, true)
			w.variables("LOCAL", body.Locals, false)
			w.statements(body.Statements)
		})
		w.rules(body.Rules)
		w.line("END_%s;", keyword)
	})
}

func (w *writer) variable(v *schema.Variable) string {
	text := v.Name.Text + " : " + w.typ(v.Type)
	if v.ByReference {
		text = "VAR " + text
	}
	if v.Value != nil {
		text += " := " + w.expr(v.Value)
	}
	return text
}

func (w *writer) parameters(params []*schema.Variable) string {
	text := ""
	for _, param := range params {
		text += "; " + w.variable(param)
	}
	if text == "" {
		return ""
	}
	return "(" + text[len("; "):] + ")"
}

func (w *writer) variables(keyword string, all []*schema.Variable, constant bool) {
	chosen := slices.DeleteFunc(slices.Clone(all), func(v *schema.Variable) bool { return v.Constant != constant })
	if len(chosen) > 0 {
		w.line("%s", keyword)
		for _, v := range chosen {
			w.line("  %s;", w.variable(v))
		}
		w.line("END_%s;", keyword)
	}
}

// block writes a heading and statements. EXPRESS wants at least the empty one.
func (w *writer) block(heading string, body []ir.Stmt) {
	w.section(heading, func() {
		if w.statements(body); len(body) == 0 {
			w.line(";")
		}
	})
}

func (w *writer) statements(statements []ir.Stmt) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *ir.Assign:
			w.line("%s := %s;", w.expr(s.Target), w.expr(s.Value))
		case *ir.If:
			if w.block("IF "+w.expr(s.Test)+" THEN", s.Then); len(s.Else) > 0 {
				w.block("ELSE", s.Else)
			}
			w.line("END_IF;")
		case *ir.Case:
			w.caseStatement(s)
		case *ir.Repeat:
			w.repeat(s)
		case *ir.Return:
			w.line("RETURN%s;", w.clause(" (", s.Value, ")"))
		case *ir.Escape:
			w.line("ESCAPE;")
		case *ir.Skip:
			w.line("SKIP;")
		case *ir.Alias:
			heading := "ALIAS " + s.Name.Text + " FOR " + w.expr(s.Target) + ";"
			w.hiding([]ir.Name{s.Name}, func() { w.block(heading, s.Body) })
			w.line("END_ALIAS;")
		case *ir.Invoke:
			if len(s.Args) == 0 {
				w.line("%s;", w.expr(&ir.Ident{Name: s.Name}))
			} else {
				w.line("%s;", w.expr(&ir.Apply{Name: s.Name, Args: s.Args}))
			}
		}
	}
}

func (w *writer) clause(before string, e ir.Expr, after string) string {
	if e == nil {
		return ""
	}
	return before + w.expr(e) + after
}

func (w *writer) caseStatement(s *ir.Case) {
	action := func(label string, body []ir.Stmt) {
		w.block(label+" : BEGIN", body)
		w.line("END;")
	}
	w.section("CASE "+w.expr(s.Selector)+" OF", func() {
		for _, a := range s.Actions {
			action(list(a.Labels, w.expr), a.Body)
		}
		if len(s.Otherwise) > 0 {
			action("OTHERWISE", s.Otherwise)
		}
	})
	w.line("END_CASE;")
}

func (w *writer) repeat(s *ir.Repeat) {
	heading := "REPEAT" + w.clause(" "+s.Var.Text+" := ", s.From, "") + w.clause(" TO ", s.To, "") + w.clause(" BY ", s.By, "")
	w.hiding([]ir.Name{s.Var}, func() {
		w.block(heading+w.clause(" WHILE ", s.While, "")+w.clause(" UNTIL ", s.Until, "")+";", s.Body)
	})
	w.line("END_REPEAT;")
}
