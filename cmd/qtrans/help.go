package main

// examples are by command. A test runs each.
var examples = map[string]string{
	"": `For a start:

  qtrans info house.ifc
  qtrans run -e IfcWall house.ifc --show Name,storey.Name
  qtrans run -e Part gearbox.stp --show id,components.id`,
	"run": `Examples:

  qtrans run -e IfcWall house.ifc --show Name,Pset_WallCommon.IsExternal
  qtrans run -e "QUERY(p <* product | p.name LIKE 'gear*')" gearbox.stp
  qtrans run -e IfcElement house.ifc --group-by storey.Name --show "COUNT() AS elements" -o elements.xlsx
  qtrans run -e IfcBuildingStorey house.ifc --show "Name,SI(Elevation) AS metres" --sort metres:desc --limit 1
  qtrans run -e "product.id" "gear*.stp" --format csv
  qtrans run -e "contains(A, P)" gearbox.stp --lib navigation.pl
  qtrans run -e Pipe plant.xml --schema plant.xsd --rules plant-rules.xml --show Target.ID
  qtrans run where-used.xml bicycle.stp --schema workshop.exp --lib bom-library.xml --param number=W-2`,
	"translate": `Examples:

  qtrans translate -e "product {product.id = 'shaft'}" --schema AP214
  qtrans translate legacy -o canonical`,
	"lint": `Examples:

  qtrans lint legacy --jsdai
  qtrans lint -e "product.name = 'gear'" --schema AP214 --format sarif`,
	"fmt": `Examples:

  qtrans fmt bought-parts.xml
  qtrans fmt -w legacy`,
	"lsp": `An editor starts it. The schemas and libraries of a document are those of the nearest qtrans.toml. To see what it will report:

  qtrans lint where-used.xml bom-library.xml workshop.exp`,
	"serve": `It prints its address, and then a link to the workbench. With QTRANS_TOKEN set, that is the token. Examples:

  qtrans serve house.ifc gearbox.stp
  qtrans serve --db parts.db --writable`,
	"explain": `Examples:

  qtrans explain -e "QUERY(w <* IfcWall | w.Name = 'north')" house.ifc
  qtrans explain -e Part.components --schema AP214 --format svg -o plan.svg`,
	"check": `Examples:

  qtrans check bicycle.stp --schema workshop.exp
  qtrans check cabin.ifc --ids cabin.ids -o report.html`,
	"info": `Example:

  qtrans info house.ifc gearbox.stp`,
	"inspect": `Examples:

  qtrans inspect house.ifc 20
  qtrans inspect gearbox.stp 10 --depth 2 -o gearbox.svg`,
	"export": `Examples:

  qtrans export house.ifc -o copy.ifc
  qtrans export gearbox.stp --to prolog -o facts.pl
  qtrans export plant.xml --to xml`,
	"db": `Examples:

  qtrans db import --db parts.db gearbox.stp house.ifc
  qtrans db list --db parts.db
  qtrans run -e Part --db parts.db gearbox.stp --show id
  qtrans db remove --db parts.db house.ifc`,
	"schema": `Examples:

  qtrans schema show IfcWall --schema IFC2X3
  qtrans schema add workshop.exp
  qtrans schema export plant.xsd --to pgraph`,
	"completion": `Load it from the shell's start-up file. For bash, that is the output of:

  qtrans completion bash`,
}

// Help implements kong.HelpProvider.
func (runCommand) Help() string { return examples["run"] }

// Help implements kong.HelpProvider.
func (translateCommand) Help() string { return examples["translate"] }

// Help implements kong.HelpProvider.
func (lintCommand) Help() string { return examples["lint"] }

// Help implements kong.HelpProvider.
func (formatCommand) Help() string { return examples["fmt"] }

// Help implements kong.HelpProvider.
func (explainCommand) Help() string { return examples["explain"] }

// Help implements kong.HelpProvider.
func (checkCommand) Help() string { return examples["check"] }

// Help implements kong.HelpProvider.
func (infoCommand) Help() string { return examples["info"] }

// Help implements kong.HelpProvider.
func (schemaCommand) Help() string { return examples["schema"] }

// Help implements kong.HelpProvider.
func (completionCommand) Help() string { return examples["completion"] }

// Help implements kong.HelpProvider.
func (exportCommand) Help() string { return examples["export"] }

// Help implements kong.HelpProvider.
func (databaseCommand) Help() string { return examples["db"] }

// Help implements kong.HelpProvider.
func (inspectCommand) Help() string { return examples["inspect"] }

// Help implements kong.HelpProvider.
func (languageServerCommand) Help() string { return examples["lsp"] }

// Help implements kong.HelpProvider.
func (serveCommand) Help() string { return examples["serve"] }
