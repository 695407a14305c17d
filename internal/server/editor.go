package server

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"unicode/utf8"

	"github.com/danielgtaylor/huma/v2"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/assist"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/server/wire"
)

// A Caret is a text and a place in it. It is the body of POST /v1/complete and /v1/hover.
type Caret struct {
	request.Query
	Offset *int `json:"offset,omitempty" minimum:"0" doc:"How many characters come before the place. The default is all."`
}

// A Stretch is a part of a text.
type Stretch struct {
	Start int `json:"start" doc:"How many characters come before it."`
	End   int `json:"end" doc:"How many come before its end."`
}

// A Completion is what can be written in place of a word.
type Completion struct {
	Stretch
	Candidates []Candidate `json:"candidates" nullable:"false" doc:"The best come first. They are not filtered by the letters of the word."`
}

// A Candidate is a name, with a few words on what it is.
type Candidate struct {
	Label  string      `json:"label"`
	Detail string      `json:"detail,omitempty"`
	Kind   assist.Kind `json:"kind"`
}

// A Hover describes a name. It is empty if nothing is known.
type Hover struct {
	Stretch
	Code string `json:"code,omitempty" doc:"Its declaration, or its path."`
	Note string `json:"note,omitempty"`
}

// A Token is a stretch of a text to be coloured.
type Token struct {
	Stretch
	Kind assist.Kind `json:"kind"`
}

// A Formatted is a text in its standard layout.
type Formatted struct {
	Text string `json:"text"`
}

// A Preview is a translation of a text that is being written, or else what stands in its way.
type Preview struct {
	Text        string            `json:"text" doc:"It is empty if there is an error."`
	Tokens      []Token           `json:"tokens" nullable:"false" doc:"Those of the translation."`
	Diagnostics []wire.Diagnostic `json:"diagnostics" nullable:"false"`
}

func (s *Server) addEditorRoutes() {
	post := func(name, summary string) huma.Operation {
		return huma.Operation{OperationID: name, Method: http.MethodPost, Path: "/v1/" + name, Summary: summary}
	}
	route(s, editing, post("complete", "What can be written at a place in a text, which need not parse"), s.complete)
	route(s, editing, post("hover", "What the name at a place in a text means"), s.hover)
	route(s, editing, post("tokens", "The names, literals and comments of a text, for highlighting"), s.tokens)
	route(s, editing, post("preview", "A translation with its tokens. As with lint, a fault in the text is no failure."), s.preview)
	route(s, editing, post("format", "A text in its standard layout"), format)
}

// A draft is a text that is being written. Clients count its characters, and assist its bytes.
type draft struct {
	*assist.Document
	text string
	// read is how many bytes have been counted, and characters how many those hold.
	read, characters int
}

func (s *Server) draftOf(ctx context.Context, q request.Query) (*draft, error) {
	session, err := s.sessionFor(ctx, q)
	if err != nil {
		return nil, err
	}
	// The request's own Input may put a mark before the text, which would move every offset.
	in := qtrans.Text(cmp.Or(q.Name, "query"), q.Query).As(q.From)
	return &draft{Document: session.Assist(ctx, in), text: q.Query}, nil
}

// draftAt also returns the caret's offset in bytes.
func (s *Server) draftAt(ctx context.Context, caret Caret) (*draft, int, error) {
	offset := len(caret.Query.Query)
	if caret.Offset != nil {
		characters := []rune(caret.Query.Query)
		if *caret.Offset > len(characters) {
			return nil, 0, refusal(http.StatusBadRequest, fmt.Sprintf("the offset is beyond the text's %d characters", len(characters)), "")
		}
		offset = len(string(characters[:*caret.Offset]))
	}
	d, err := s.draftOf(ctx, caret.Query)
	return d, offset, err
}

// stretch takes those of a text in order.
func (d *draft) stretch(start, end int) Stretch {
	before := func(offset int) int {
		d.characters, d.read = d.characters+utf8.RuneCountInString(d.text[d.read:offset]), offset
		return d.characters
	}
	return Stretch{before(start), before(end)}
}

func (s *Server) complete(ctx context.Context, in *body[Caret]) (*body[Completion], error) {
	d, offset, err := s.draftAt(ctx, in.Body)
	if err != nil {
		return nil, err
	}
	found := d.Complete(offset)
	completion := Completion{d.stretch(found.Start, found.End), make([]Candidate, len(found.Candidates))}
	for i, c := range found.Candidates {
		completion.Candidates[i] = Candidate(c)
	}
	return &body[Completion]{completion}, ctx.Err()
}

func (s *Server) hover(ctx context.Context, in *body[Caret]) (*body[Hover], error) {
	d, offset, err := s.draftAt(ctx, in.Body)
	if err != nil {
		return nil, err
	}
	found, _ := d.Hover(offset)
	return &body[Hover]{Hover{d.stretch(found.Start, found.End), found.Code, found.Note}}, ctx.Err()
}

func (s *Server) tokens(ctx context.Context, in *body[request.Query]) (*body[[]Token], error) {
	d, err := s.draftOf(ctx, in.Body)
	if err != nil {
		return nil, err
	}
	tokens := []Token{}
	for _, t := range d.Tokens() {
		tokens = append(tokens, Token{d.stretch(t.Start, t.End), t.Kind})
	}
	return &body[[]Token]{tokens}, ctx.Err()
}

func (s *Server) preview(ctx context.Context, in *body[Translate]) (*body[Preview], error) {
	translation, err := s.translation(ctx, in.Body)
	preview := Preview{string(translation.Text), []Token{}, wire.Diagnostics(translation.Warnings, false)}
	if err != nil {
		problem := problemOf(causeOf(ctx, err), translation.Warnings, false)
		if problem.Status != http.StatusUnprocessableEntity && problem.Status != http.StatusBadRequest {
			return nil, err
		}
		preview.Diagnostics = problem.Diagnostics
	} else if in.Body.To != qtrans.SQL {
		written := in.Body.Query
		written.Query, written.Name, written.From = preview.Text, "", cmp.Or(in.Body.To, qtrans.XML)
		tokens, err := s.tokens(ctx, &body[request.Query]{written})
		if err != nil {
			return nil, err
		}
		preview.Tokens = tokens.Body
	}
	return &body[Preview]{preview}, nil
}

func format(ctx context.Context, in *body[request.Query]) (*body[Formatted], error) {
	if err := checkSyntax(in.Body.From); err != nil {
		return nil, err
	}
	text, err := qtrans.Format(in.Body.Input(ctx))
	return &body[Formatted]{Formatted{string(text)}}, err
}
