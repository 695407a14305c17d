// Package ident knows identifiers: which words EXPRESS reserves, and which name a misspelt one was meant to be.
package ident
