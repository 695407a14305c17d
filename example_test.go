package qtrans_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/qtrans/qtrans"
	_ "github.com/qtrans/qtrans/backend/sqldb/drivers"
	"github.com/qtrans/qtrans/diag"
)

func exitOn(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	exitOn(err)
	return value
}

func Example() {
	session := qtrans.NewSession()
	exitOn(session.LoadSchema(qtrans.File("examples/workshop.exp")))
	query := must(session.Compile(qtrans.File("examples/bought-parts.xml")))
	model := must(session.Open(qtrans.File("examples/bicycle.stp")))
	results := must(query.Run(context.Background(), model, nil))
	for row, err := range results.ByName("bought").Rows() {
		exitOn(err)
		fmt.Println(row.Items[0], row.Items[1], "from", row.Items[2])
	}
	exitOn(model.Close())
	// Output:
	// #13 rim from Rim works
	// #14 spoke from Spoke mill
}

func ExampleQuery_Run() {
	session := qtrans.NewSession()
	exitOn(session.LoadSchema(qtrans.File("examples/workshop.exp")))
	exitOn(session.LoadLibrary(qtrans.File("examples/bom-library.xml")))
	query := must(session.Compile(qtrans.File("examples/where-used.xml"), qtrans.Show("name")))
	model := must(session.Open(qtrans.File("examples/bicycle.stp")))
	for _, number := range []string{"W-3", "W-1"} {
		results := must(query.Run(context.Background(), model, qtrans.Params{"number": number}))
		for row, err := range results[0].Rows() {
			exitOn(err)
			fmt.Println(number, "is used in the", row.Items[1])
		}
	}
	exitOn(model.Close())
	// Output:
	// W-3 is used in the wheel
	// W-1 is used in the bicycle
}

func ExampleSession_Translate() {
	session := qtrans.NewSession()
	exitOn(session.LoadSchema(qtrans.File("examples/workshop.exp")))
	translation := must(session.Translate(qtrans.Text("painted.xml", `
		<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:w="jsdai:schema:Workshop" query-element-prefixes="w">
			<result><w:val attr="Finish"><eq>.PAINTED.</eq></w:val></result>
		</query>`), qtrans.TranslateOptions{}))
	fmt.Printf("%s", translation.Text)
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?>
	// <query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:workshop" query-element-prefixes="s">
	//   <result>
	//     <s:type ent="part"/>
	//     <s:val ent="part" attr="finish">
	//       <eq>painted</eq>
	//     </s:val>
	//   </result>
	// </query>
}

func ExampleSession_LoadMapping() {
	session := qtrans.NewSession()
	exitOn(session.LoadSchema(qtrans.File("examples/workshop.exp")))
	exitOn(session.LoadMapping(qtrans.File("examples/workshop-mapping.xml")))
	query := must(session.Compile(qtrans.Text("path", "Purchase.origin"), qtrans.WithRows(qtrans.Pairs)))
	model := must(session.Open(qtrans.File("examples/bicycle.stp")))
	for row, err := range must(query.Run(context.Background(), model, nil))[0].Rows() {
		exitOn(err)
		fmt.Println(row.Items)
	}
	exitOn(model.Close())
	// Output:
	// [#13 DE]
	// [#14 CH]
}

func ExampleResults_WritePart21() {
	session := qtrans.NewSession()
	exitOn(session.LoadSchema(qtrans.File("examples/workshop.exp")))
	query := must(session.Compile(qtrans.File("examples/light-parts.xml")))
	model := must(session.Open(qtrans.File("examples/bicycle.stp")))
	exitOn(must(query.Run(context.Background(), model, qtrans.Params{"limit": "0.1"})).WritePart21(os.Stdout))
	exitOn(model.Close())
	// Output:
	// ISO-10303-21;
	// HEADER;
	// FILE_DESCRIPTION(('A town bicycle'),'2;1');
	// FILE_NAME('bicycle','2026-12-21T12:00:00',(''),(''),'','','');
	// FILE_SCHEMA(('WORKSHOP'));
	// ENDSEC;
	// DATA;
	// #2=SUPPLIER('Spoke mill','CH');
	// #14=BOUGHT_PART('W-3','spoke',.RAW.,0.0078125,#2);
	// ENDSEC;
	// END-ISO-10303-21;
}

func ExampleSession_Where() {
	session := qtrans.NewSession()
	exitOn(session.LoadSchema(qtrans.File("examples/workshop.exp")))
	model := must(session.Open(qtrans.File("examples/bicycle.stp")))
	light := must(session.Where(context.Background(), model, "ENTITY.total_mass < 1.0"))
	fmt.Println(light, must(session.Where(context.Background(), light, "ENTITY.finish = anodised")))
	exitOn(model.Close())
	// Output: [#13 #14 #15] [#13 #15]
}

func ExampleDatabase() {
	session, ctx, folder := qtrans.NewSession(), context.Background(), must(os.MkdirTemp("", "example"))
	db := must(session.CreateDatabase(ctx, filepath.Join(folder, "parts.db")))
	file := must(session.Open(qtrans.File("examples/house.ifc")))
	exitOn(db.Import(ctx, file, qtrans.ImportOptions{}))
	walls := must(session.Compile(qtrans.Text("walls", "IfcWall")))
	fmt.Println(must(must(walls.Run(ctx, db, nil))[0].Count()))
	exitOn(errors.Join(file.Close(), db.Close()))
	exitOn(os.RemoveAll(folder))
	// Output: 4
}

func ExampleModel_Check() {
	session := qtrans.NewSession()
	exitOn(session.LoadSchema(qtrans.File("examples/workshop.exp")))
	exitOn(session.LoadSchema(qtrans.File("examples/house-rules.exp")))
	model := must(session.Open(qtrans.File("examples/bicycle.stp")))
	for _, finding := range must(model.Check(context.Background(), qtrans.CheckOptions{})) {
		fmt.Println(finding.Rule, finding.Instances, "on line", finding.Line)
	}
	exitOn(model.Close())
	// Output: finished.no_raw_parts [14] on line 14
}

func ExampleSession_Inspect() {
	info := must(qtrans.NewSession().Inspect(qtrans.File("examples/bicycle.stp")))
	fmt.Println(info.Header.Schemas, info.Instances, info.Types[0])
	// Output: [WORKSHOP] 15 {usage 5}
}

func ExampleSession_Compile_diagnostics() {
	_, err := qtrans.NewSession().Compile(qtrans.File("examples/bought-parts.xml"))
	for _, fault := range diag.From(err) {
		fmt.Println(fault.Line, fault.Column, fault.Code, fault.Message)
	}
	// Output: 3 63 missing-schema the schema workshop is not loaded
}

func ExampleModels_Link() {
	ctx, session := context.Background(), qtrans.NewSession()
	exitOn(session.LoadSchema(qtrans.File("examples/plant.xsd")))
	exitOn(session.LoadRules(qtrans.File("examples/plant-rules.xml")))
	plant := must(session.Open(qtrans.File("examples/plant.xml")))
	drain := must(session.Open(qtrans.Text("drain.xml", `<Pipe ID="drain" To="tank-out"/>`)))
	joined := must(qtrans.Models{plant, drain}.Link())[0]
	for _, pipe := range must(session.Where(ctx, joined, "ENTITY.Target.ID = 'tank-out'")) {
		fmt.Println(pipe, "in", pipe.Origin())
	}
	exitOn(joined.WriteXML(ctx, os.Stdout, "drain.xml"))
	// Output:
	// #11 in drain.xml
	// <?xml version="1.0" encoding="UTF-8"?>
	// <Pipe ID="drain" To="tank-out"/>
}

func ExampleWithBudget() {
	session := qtrans.NewSession()
	session.UseFS(os.DirFS("examples"))
	ctx := qtrans.WithBudget(context.Background(), qtrans.Budget{Timeout: time.Minute, Memory: 200 << 20, Rows: 3})
	model := must(session.Open(qtrans.File("house.ifc").WithContext(ctx).AsPrivateCopy()))
	query := must(session.Compile(qtrans.Text("walls", "IfcWall").WithContext(ctx)))
	results := must(query.Run(ctx, model, qtrans.Params{"storey": "1"}))
	_, err := results[0].Count()
	fmt.Println(errors.Is(err, qtrans.ErrOverBudget), err)
	fmt.Println(results.Warnings()[0].Message)
	exitOn(results.Close())
	// Output:
	// true error[limit]: the run gives more than 3 rows
	// the query has no parameter "storey"
}

func ExampleParkedModels() {
	session := qtrans.NewSession()
	exitOn(session.UseSchema("IFC4"))
	var models qtrans.ParkedModels
	for range 100 {
		models = append(models, must(session.Open(qtrans.File("examples/house.ifc"))).Park())
	}
	walls := must(session.Compile(qtrans.Text("walls", "IfcWall")))
	fmt.Println(must(must(walls.Run(context.Background(), models, nil))[0].Count()))
	// Output: 400
}
