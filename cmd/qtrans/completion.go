package main

import (
	"fmt"
	"strings"

	"github.com/alecthomas/kong"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

// Run implements the command.
func (c *completionCommand) Run(a *app) error {
	nodes := commandsBelow(newParser("").Model.Node)
	script := bashScript(nodes)
	switch c.Shell {
	case "zsh":
		script = "autoload -U +X compinit bashcompinit\n(( $+functions[compdef] )) || compinit\nbashcompinit\n" + script
	case "fish":
		script = fishScript(nodes)
	}
	return a.write("", []byte(script))
}

// commandsBelow has each command after its subcommands.
func commandsBelow(node *kong.Node) (all []*kong.Node) {
	for _, child := range node.Children {
		all = append(all, commandsBelow(child)...)
	}
	return append(all, node)
}

func choices(value *kong.Value) string {
	return strings.TrimSpace(strings.ReplaceAll(value.Enum, ",", " "))
}

// words returns the subcommands, or the choices of an argument.
func words(node *kong.Node) (all []string) {
	for _, child := range node.Children {
		all = append(all, child.Name)
	}
	for _, argument := range node.Positional {
		all = append(all, strings.Fields(choices(argument))...)
	}
	return all
}

func bashScript(nodes []*kong.Node) string {
	var cases strings.Builder
	for _, node := range nodes {
		pattern, flags := `"`+strings.TrimLeft(node.Path()+" ", " ")+`"*`, []string{"--help"}
		for _, flag := range node.Flags {
			if flags = append(flags, "--"+flag.Name); flag.Enum != "" {
				fmt.Fprintf(&cases, "    %s\"--%s \") choices=%q ;;\n", pattern, flag.Name, choices(flag.Value))
			}
		}
		fmt.Fprintf(&cases, "    %s) choices=%q flags=%q ;;\n", pattern, strings.Join(words(node), " "), strings.Join(flags, " "))
	}
	return `_qtrans() {
  local word="${COMP_WORDS[COMP_CWORD]}" before="" choices="" flags="" i
  for ((i = 1; i < COMP_CWORD; i++)); do before+="${COMP_WORDS[i]} "; done
  case "$before" in
` + cases.String() + `  esac
  case "$word" in -*) choices="$flags" ;; esac
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _qtrans qtrans
`
}

func fishScript(nodes []*kong.Node) string {
	quoted := strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace
	var script strings.Builder
	for _, node := range nodes {
		condition := "__fish_seen_subcommand_from " + node.Name
		if node.Parent == nil {
			condition = "__fish_use_subcommand"
		}
		if all := strings.Join(words(node), " "); all != "" {
			fmt.Fprintf(&script, "complete -c qtrans -f -n '%s; and not __fish_seen_subcommand_from %s' -a '%[2]s'\n", condition, all)
		}
		for _, flag := range node.Flags {
			fmt.Fprintf(&script, "complete -c qtrans -n '%s' -l %s -d '%s'", condition, flag.Name, quoted(flag.Help))
			if flag.Enum != "" {
				fmt.Fprintf(&script, " -x -a '%s'", choices(flag.Value))
			} else if !flag.IsBool() {
				script.WriteString(" -r")
			}
			script.WriteString("\n")
		}
	}
	return script.String()
}
