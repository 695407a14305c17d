// Package support holds the few helpers that every stage needs and that know nothing of queries:
// patterns compiled on first use, sorting by a costly key, errors carried out of deep recursion, and text made safe for a terminal.
package support
