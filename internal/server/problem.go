package server

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/server/wire"
)

// huma has only this one variable for the form of the errors that it finds itself.
func init() {
	huma.NewError = func(status int, message string, details ...error) huma.StatusError {
		var faults diag.List
		for _, err := range details {
			if detail, ok := errors.AsType[*huma.ErrorDetail](err); ok {
				faults.Add(diag.InFile("", diag.Usage, strings.TrimPrefix(detail.Location, "body.")+": "+detail.Message).WithHint(seeAPI))
			}
		}
		if faults == nil {
			faults = diag.List{diag.InFile("", diag.Usage, message)}
		}
		return problemOf(statusError{status, faults}, nil, false)
	}
}

const seeAPI = "see /openapi.json"

// A statusError is one whose status does not follow from its diagnostics.
type statusError struct {
	status int
	error
}

func (e statusError) Unwrap() error { return e.error }

func refusal(status int, message, hint string) error {
	code := diag.Refused
	switch status {
	case http.StatusRequestEntityTooLarge, http.StatusTooManyRequests, http.StatusServiceUnavailable, http.StatusRequestTimeout:
		code = diag.Limit
	case http.StatusBadRequest, http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusNotAcceptable:
		code = diag.Usage
	}
	return statusError{status, diag.InFile("", code, message).WithHint(hint)}
}

// notFound is for the error of looking up a model or an instance.
func notFound(err error) error {
	if err != nil && diag.From(err)[0].Code == diag.UnknownName {
		return statusError{http.StatusNotFound, err}
	}
	return err
}

// causeOf gives the limit that ended some work, in place of whatever the work made of that.
func causeOf(ctx context.Context, err error) error {
	if cause := context.Cause(ctx); err != nil && errors.Is(cause, qtrans.ErrOverBudget) {
		return cause
	}
	return err
}

// statusGone is only ever logged. It is what nginx has for a client that went away.
const statusGone = 499

func statusOf(err error, first diag.Diagnostic) int {
	known, isKnown := errors.AsType[statusError](err)
	switch {
	case isKnown:
		return known.status
	case errors.Is(err, qtrans.ErrOverBudget), first.Code == diag.Database:
		return http.StatusServiceUnavailable
	case errors.Is(err, context.Canceled):
		return statusGone
	case first.Code == diag.Usage:
		return http.StatusBadRequest
	case first.Code == diag.Failed && strings.HasPrefix(first.Message, "internal error"):
		return http.StatusInternalServerError
	}
	return http.StatusUnprocessableEntity
}

func problemOf(err error, warnings diag.List, inColour bool) *wire.Problem {
	faults := diag.From(err)
	first := faults[max(slices.IndexFunc(faults, func(d diag.Diagnostic) bool { return d.Severity == diag.Error }), 0)]
	status, all := statusOf(err, first), slices.Clone(warnings)
	all.Add(faults...)
	return &wire.Problem{
		Type: "about:blank", Title: http.StatusText(status), Status: status, Detail: first.Error(), Diagnostics: wire.Diagnostics(all, inColour),
	}
}

func writeProblem(w http.ResponseWriter, problem *wire.Problem) {
	w.Header().Set("Content-Type", wire.ProblemType)
	w.WriteHeader(problem.Status)
	_ = huma.DefaultJSONFormat.Marshal(w, problem)
}
