package dbschema

import (
	"strings"

	"github.com/qtrans/qtrans/internal/support"
)

var (
	// settingsStart lets any settings stand before one that only PostgreSQL has.
	settingsStart = support.LazyRegexp(
		`^\s*(\w+\s*=.*\s)?(host|hostaddr|port|dbname|user|password|passfile|service|sslmode|sslpassword|` +
			`options|application_name|connect_timeout|search_path)\s*=`)
	urlStart        = support.LazyRegexp(`^\w[\w+]*://`)
	passwordOfUser  = support.LazyRegexp(`(\w://[^:/@\s]*):[^\n]*@`)
	passwordInQuery = support.LazyRegexp(`([?&](?:ssl)?password=)[^&\n]*`)
	passwordSetting = support.LazyRegexp(`((?:^|[^?&\w])(?:ssl)?password\s*=\s*)(?:'(?:[^'\\]|\\.)*'?|(?:[^\s\\]|\\.)*)`)
)

// DialectOf takes a file's name, a URL, or PostgreSQL's settings such as "host=db dbname=parts".
func DialectOf(location string) Dialect {
	lower := strings.ToLower(location)
	if strings.HasPrefix(lower, "postgres://") || strings.HasPrefix(lower, "postgresql://") || isSettings(location) {
		return PostgreSQL
	}
	return SQLite
}

func isSettings(text string) bool {
	return strings.Contains(text, "=") && settingsStart().MatchString(text)
}

// IsConnection reports whether a text is a URL of any kind, or settings.
func IsConnection(text string) bool {
	return isSettings(text) || strings.Contains(text, "://") && urlStart().MatchString(text)
}

// Redact hides the password of any URL or settings in a text.
func Redact(text string) string {
	if strings.Contains(text, "://") {
		text = passwordOfUser().ReplaceAllString(text, "$1:xxxxx@")
	}
	if strings.Contains(text, "password") {
		text = passwordSetting().ReplaceAllString(passwordInQuery().ReplaceAllString(text, "${1}xxxxx"), "${1}xxxxx")
	}
	return text
}
