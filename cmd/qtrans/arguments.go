package main

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// flagsFirst moves a command's files behind its flags, since kong ends a list
// of files at the first flag, and people put flags anywhere.
func flagsFirst(command *kong.Node, args []string) []string {
	var flags, files []string
	for i := 0; i < len(args); i++ {
		arg := args[i]
		child := slices.IndexFunc(command.Children, func(c *kong.Node) bool { return c.Name == arg })
		switch {
		case arg == "--":
			return slices.Concat(flags, args[i:i+1], files, args[i+1:])
		case child >= 0:
			command, flags = command.Children[child], append(flags, arg)
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			files = append(files, arg)
		case !takesValue(command, arg):
			flags = append(flags, arg)
		case i+1 == len(args):
			return append(flags, arg)
		default:
			flags, i = append(flags, arg, args[i+1]), i+1
		}
	}
	return append(flags, files...)
}

func takesValue(command *kong.Node, arg string) bool {
	return slices.ContainsFunc(command.Flags, func(f *kong.Flag) bool {
		return !f.IsBool() && (arg == "--"+f.Name || f.Short != 0 && arg == "-"+string(f.Short))
	})
}
