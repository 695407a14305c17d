package main

import (
	"reflect"
	"slices"

	"github.com/qtrans/qtrans/internal/project"

	"github.com/alecthomas/kong"
)

// applyProject gives the settings of qtrans.toml to the flags that the command line leaves out.
// It is for the commands that take --schema.
func (a *app) applyProject(command *kong.Context) error {
	flags := command.Flags()
	a.ignoresProject = slices.ContainsFunc(flags, func(f *kong.Flag) bool { return f.Name == "no-config" && f.Target.Bool() })
	if a.ignoresProject || !slices.ContainsFunc(flags, func(f *kong.Flag) bool { return f.Name == "schema" }) {
		return nil
	}
	path := project.Find(".")
	if path == "" {
		return nil
	}
	s, err := project.Read(path)
	if err != nil {
		return err
	}
	unset := map[string][]string{
		"schema": s.Schemas, "rules": s.Rules, "lib": s.Libraries, "mapping": s.Mappings, "arm": s.ARMs, "disable": s.Disable,
	}
	for _, given := range command.Path {
		if given.Flag != nil {
			delete(unset, given.Flag.Name)
		} else if given.Positional != nil {
			delete(unset, given.Positional.Name)
		}
	}
	for _, f := range flags {
		if values := unset[f.Name]; values != nil {
			f.Target.Set(reflect.ValueOf(values))
		}
	}
	a.hasProjectLibraries = unset["lib"] != nil
	return nil
}
