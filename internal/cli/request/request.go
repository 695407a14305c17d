// Package request holds what a user asks of run, and of the commands like it, whether by flags or in the body of a request
// to the server. Both load, compile and print through it, so that they cannot give different answers.
package request

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"strings"
	"unicode/utf8"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/input/textfile"
)

// A Query is a text, and all that its names can mean.
type Query struct {
	Query  string        `json:"query" doc:"The text, in any syntax."`
	Name   string        `json:"name,omitempty" doc:"What diagnostics call the text. Its extension can tell the syntax."`
	From   qtrans.Syntax `json:"from,omitempty" doc:"The syntax. The default goes by the name, then the content."`
	Param  qtrans.Params `json:"param,omitempty" doc:"The values of parameters."`
	Models []string      `json:"models,omitempty" doc:"Names, folders or patterns among the server's models. The default is all."`
	Setting
	Carried
}

// Input returns the text, which can name no file but those that it came with.
func (q Query) Input(ctx context.Context) qtrans.Input {
	name := cmp.Or(q.Name, "query")
	in := qtrans.Text(name, textfile.AsUTF8(q.Query))
	if len(q.Files)+len(q.BinaryFiles) > 0 {
		in = qtrans.Edited(name, q.Query)
	}
	return in.As(q.From).WithFS(q.Bundle().Files().FS()).WithContext(ctx)
}

// Carried are the files that come with a request.
type Carried struct {
	Files       map[string]string `json:"files,omitempty" doc:"The text of each file that the request names, by its path."`
	BinaryFiles map[string][]byte `json:"binary-files,omitempty" doc:"Likewise, for those that are not UTF-8."`
}

// Carry returns a bundle as JSON can hold it.
func Carry(bundle textfile.Bundle) Carried {
	c := Carried{map[string]string{}, map[string][]byte{}}
	for name, content := range bundle {
		if utf8.ValidString(content) {
			c.Files[name] = content
		} else {
			c.BinaryFiles[name] = []byte(content)
		}
	}
	return c
}

// Bundle undoes Carry.
func (c Carried) Bundle() textfile.Bundle {
	bundle := textfile.Bundle{}
	maps.Copy(bundle, c.Files)
	for name, content := range c.BinaryFiles {
		bundle[name] = string(content)
	}
	return bundle
}

// Params reads settings of the form NAME=VALUE.
func Params(settings []string) (qtrans.Params, error) {
	params := qtrans.Params{}
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok || name == "" {
			return nil, Usagef("--param takes NAME=VALUE, not %q", setting)
		}
		if _, repeated := params[name]; repeated {
			return nil, Usagef("--param gives %q twice", name)
		}
		params[name] = value
	}
	return params, nil
}

// Usagef returns a fault in what was asked, not in a file.
func Usagef(format string, args ...any) error {
	return diag.InFile("", diag.Usage, fmt.Sprintf(format, args...)).WithHint(`see "qtrans --help"`)
}

// Aside returns a hint, if there is one, as the end of a message.
func Aside(hint string) string {
	if hint == "" {
		return ""
	}
	return "; " + hint
}
