package lsp

// Codec serves the tests' client too.
type Codec = codec
