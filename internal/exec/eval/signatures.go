package eval

import (
	"strings"

	"github.com/qtrans/qtrans/internal/types/typeinfo"
)

// Signatures returns what each built-in function takes and gives, by its name in capitals.
func Signatures() map[string]string {
	all := map[string]string{}
	for key, b := range builtins {
		params := make([]string, len(b.params))
		for i, class := range b.params {
			if params[i] = class.String(); class == typeinfo.Anything {
				params[i] = "any value"
			}
		}
		name := strings.ToUpper(key)
		if all[name] = name; len(params) > 0 {
			all[name] += "(" + strings.Join(params, ", ") + ")"
		}
		if len(b.result) > 0 {
			all[name] += " : " + b.result[0].String()
		}
	}
	return all
}
