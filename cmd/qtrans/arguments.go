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
		case valueFlag(command, arg) == nil:
			if name, value, ok := strings.Cut(arg, "="); ok && valueFlag(command, name) != nil {
				arg = name + "=" + folded(valueFlag(command, name), value)
			}
			flags = append(flags, arg)
		case i+1 == len(args):
			return append(flags, arg)
		default:
			flags, i = append(flags, arg, folded(valueFlag(command, arg), args[i+1])), i+1
		}
	}
	return append(flags, files...)
}

// valueFlag returns the flag that an argument names, if it takes a value.
func valueFlag(command *kong.Node, arg string) *kong.Flag {
	for _, f := range command.Flags {
		if !f.IsBool() && (arg == "--"+f.Name || f.Short != 0 && arg == "-"+string(f.Short)) {
			return f
		}
	}
	return nil
}

// folded lets a choice be written in any case.
func folded(f *kong.Flag, value string) string {
	if lower := strings.ToLower(value); f.Enum != "" && f.EnumMap()[lower] {
		return lower
	}
	return value
}

// withoutAliases turns the commands help and version into the flags that they are.
func withoutAliases(args []string) []string {
	switch {
	case len(args) == 0:
	case args[0] == "help":
		return append(slices.Clone(args[1:]), "--help")
	case args[0] == "version":
		return []string{"--version"}
	}
	return args
}

// repeatedFlags returns a warning for each flag that takes one value and was given several.
func repeatedFlags(command *kong.Context) (warnings []string) {
	counts := map[*kong.Flag]int{}
	for _, part := range command.Path {
		if f := part.Flag; f != nil && !f.IsBool() && !f.IsCumulative() {
			if counts[f]++; counts[f] != 2 {
				continue
			} else if f.Name == "expr" {
				warnings = append(warnings, `-e is given more than once, and only the last is used; for the instances of both, write -e "A + B"`)
			} else {
				warnings = append(warnings, "--"+f.Name+" is given more than once, and only the last is used")
			}
		}
	}
	return warnings
}
