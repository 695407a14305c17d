package main

type schemaCommand struct {
	Export exportSchemaCommand `cmd:"" help:"Write a schema as one long form, with all that it imports."`
}

type exportSchemaCommand struct {
	Arguments []string    `arg:"" optional:"" name:"schema" help:"The same as --schema."`
	Schemas   schemaFlags `embed:""`
	To        string      `enum:"express" default:"express" placeholder:"SYNTAX" help:"The syntax to write: express."`
	Output    string      `short:"o" placeholder:"FILE" help:"Write to a file instead of standard output."`
}

// Run implements the command.
func (c *exportSchemaCommand) Run(a *app) error {
	if err := (schemaFlags{append(c.Schemas.Schema, c.Arguments...)}).load(a); err != nil {
		return err
	}
	text, err := a.session.LongForm()
	if err != nil {
		return err
	}
	return a.write(c.Output, text)
}
