//go:build !unix

package textfile

func statusOf(string) status { return status{} }
