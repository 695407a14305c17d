package corpus

import "os"

// Rounds says how often a randomised test runs: in full where the corpus is present, as in CI, and else briefly.
func Rounds(full, brief int) int {
	if IsPresent() {
		return full
	}
	return brief
}

// IsPresent reports whether there is a corpus.
func IsPresent() bool { return os.Getenv("QTRANS_CORPUS") != "" }
