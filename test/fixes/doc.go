// Package fixes tests the edits that diagnostics carry, and Session.Fix, in every syntax.
package fixes
