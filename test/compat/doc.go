// Package compat tests that what a release accepted, printed and stored still works. Its expected
// results were recorded from the release's own binary; docs/releasing.md says how.
package compat
