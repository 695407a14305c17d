package domain_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/testutil/dbtest"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

// onFilesAndDatabases runs a test on the files of the workshop's schema, and on each kind of database with them in it.
func onFilesAndDatabases(t *testing.T, files []qtrans.Input, test func(*testing.T, *qtrans.Session, qtrans.Models)) {
	session := qtest.Session(t, qtrans.File("examples/workshop.exp"))
	var models qtrans.Models
	for _, in := range files {
		models = append(models, qtest.Open(t, session, in))
	}
	dbtest.Each(t, func(t *testing.T, target dbtest.Database) {
		test(t, session, qtest.Must(dbtest.Filled(t, session, target, models...).Models(t.Context())))
	})
	t.Run("files", func(t *testing.T) { test(t, session, models) })
}

var twoFiles = []qtrans.Input{
	qtrans.Text("a/north.stp", `ISO-10303-21;HEADER;FILE_DESCRIPTION(('Rims','Hubs'),'3;1');
FILE_NAME('North','2024-05-31T12:00:00+02:00',('Design','O''Shop'),('Works 100%'),'Pre 1','Cad 1','Board');
FILE_SCHEMA(('WORKSHOP'));SECTION_LANGUAGE($,'ger');SECTION_LANGUAGE('second','fre');
SECTION_CONTEXT($,('tag0'));SECTION_CONTEXT('first',('tag1','tag2'));ENDSEC;
DATA('first',('WORKSHOP'));#1=SUPPLIER('one','DE');ENDSEC;
DATA('second',('WORKSHOP'));#2=SUPPLIER('two','FR');ENDSEC;END-ISO-10303-21;`),
	qtrans.Text("b/south.stp", `ISO-10303-21;HEADER;FILE_DESCRIPTION(('Spokes'),'2;1');
FILE_NAME('Süd','2025-01-02T03:04:05',('Sales'),('Mill'),'Pre 2','Cad 2','Owner');FILE_SCHEMA(('SHOP'));ENDSEC;
DATA;#3=SUPPLIER('three',$);ENDSEC;END-ISO-10303-21;`),
}

func inDomain(t *testing.T, session *qtrans.Session, source qtrans.Source, criteria string) string {
	in := qtrans.Text("query.xml", qtest.XMLQuery("workshop", "<domain>"+criteria+`</domain><result><s:type ent="supplier"/></result>`))
	got := qtest.OutcomeOf(session, in, source)
	require.NoError(t, got.Faults.Err())
	assert.Equal(t, got.Rows == "", len(got.Faults) == 1, "an empty domain gets a warning")
	assert.Equal(t, got.Rows, qtest.OutcomeOf(session,
		qtrans.Text("again.xml", qtest.TranslateStably(t, session, in, qtrans.TranslateOptions{})), source).Rows)
	return got.Rows
}

func TestEachCriterionOfADomainSelects(t *testing.T) {
	const north, south, files, all = "#1; #2", "#3", "repository schema-instance", "repository schema-instance model"
	onFilesAndDatabases(t, twoFiles, func(t *testing.T, session *qtrans.Session, models qtrans.Models) {
		for _, c := range [][3]string{
			{all, "", "#1; #2; #3"},
			{files, "<name>North</name>", north},
			{files, "<name>north.stp</name>", north},
			{all, "<name>b/south.stp</name>", south},
			{all, "<name>Süd</name>", south},
			{all, "<name>north</name>", ""},
			{"model", "<name>second</name>", "#2"},
			{files, "<description>Hubs</description>", north},
			{files, "<author>O'Shop</author>", north},
			{files, "<organization>Works 100%</organization>", north},
			{files, "<organization>%</organization>", ""},
			{files, "<preprocessor-version>Pre 2</preprocessor-version>", south},
			{files, "<originating-system>Cad 1</originating-system>", north},
			{files, "<authorization>Owner</authorization>", south},
			{all, "<change-date>2025-01-02T03:04:05</change-date>", south},
			{all, "<change-date>2024-05</change-date>", north},
			{files, "<default-language>ger</default-language>", north},
			{"model", "<default-language>ger</default-language>", "#1"},
			{"model", "<default-language>fre</default-language>", "#2"},
			{"model", "<context-identifiers>tag2</context-identifiers>", "#1"},
			{files, "<context-identifiers>tag0</context-identifiers>", north},
			{"model", "<underlying-schema>workshop</underlying-schema>", north},
			{"schema-instance", "<native-schema>shop</native-schema>", south},
			{files, "<author>Design</author><authorization>Board</authorization>", north},
			{files, "<author>Design</author><authorization>Owner</authorization>", ""},
			{files, `<description x:match="like">Sp*</description>`, south},
			{all, `<name x:match="regex">(?i)^süd$</name>`, south},
			{all, `<change-date x:from="2024-06"/>`, south},
			{all, `<change-date x:to="2024-05-31"/>`, north},
			{all, `<change-date x:from="2024-06-01" x:to="2025-01-01"/>`, ""},
		} {
			for kind := range strings.FieldsSeq(c[0]) {
				assert.Equal(t, c[2], inDomain(t, session, models, fmt.Sprintf("<%s>%s</%[1]s>", kind, c[1])), "%s %s", kind, c[1])
			}
		}
		assert.Equal(t, "#2; #3", inDomain(t, session, models, "<model><name>second</name></model><repository><name>Süd</name></repository>"))
		one, _ := models[0].Instance(1)
		assert.Empty(t, qtest.OutcomeOf(session, qtrans.Text("q.xml",
			qtest.XMLQuery("workshop", "<domain><model><name>second</name></model></domain><result/>")), qtrans.Instances{one}).Rows)
	})
}

func TestADomainSelectsByTheLastCheck(t *testing.T) {
	onFilesAndDatabases(t, twoFiles, func(t *testing.T, session *qtrans.Session, models qtrans.Models) {
		having := func(criterion string) string {
			return inDomain(t, session, models, "<schema-instance>"+criterion+"</schema-instance>")
		}
		since := `<validation-date x:from="` + time.Now().UTC().Format(time.DateOnly) + `"/>`
		assert.Equal(t, "#1; #2; #3", having("<validation-result>3</validation-result><validation-level>0</validation-level>"))
		assert.Empty(t, having(since))
		assert.Len(t, qtest.Must(models[0].Check(t.Context(), qtrans.CheckOptions{Rules: []string{"one_product"}})), 1)
		assert.Empty(t, having(since), "a check of one rule is no validation")

		assert.Empty(t, qtest.Must(models[0].Check(t.Context(), qtrans.CheckOptions{SkipRules: true})))
		assert.Equal(t, "#1; #2", having(since))
		assert.NotEmpty(t, qtest.Must(models[1].Check(t.Context(), qtrans.CheckOptions{})))
		assert.Equal(t, "#1; #2", having("<validation-result>2</validation-result>"))
		assert.Equal(t, "#3", having("<validation-result>1</validation-result>"))
		assert.Equal(t, "#3", having("<validation-level>3</validation-level>"))
		assert.Empty(t, having("<validation-date>1999</validation-date>"))
	})
}

func TestEachFutureExtensionSelects(t *testing.T) {
	const heavy = `<result name="heavy"><s:val ent="made_part" attr="mass"><x:gt>1</x:gt></s:val></result>`
	bicycle := []qtrans.Input{qtrans.File("examples/bicycle.stp")}
	onFilesAndDatabases(t, bicycle, func(t *testing.T, session *qtrans.Session, models qtrans.Models) {
		wheel := qtest.Must(session.Where(t.Context(), models, "ENTITY.name = 'wheel'"))
		params := qtrans.Params{"wheel": wheel.Param(), "some": "#13, #20, #999", "other": "car.stp#13", "none": "", "half": "0.5"}
		for body, want := range map[string]string{
			`<x:in param="some"/>`:  "#13 #20",
			`<x:in param="other"/>`: "",
			`<x:in param="none"/>`:  "",
			`<s:type ent="usage"><s:fwd attr="parent"/><x:in param="wheel"/></s:type>`:                          "#22 #23 #24",
			heavy + `<result><s:type ent="usage"><s:fwd attr="child"/><x:in result="heavy"/></s:type></result>`: "#20",
			heavy + `<result><s:type ent="made_part"/><not><x:in result="heavy"/></not></result>`:               "#15",
			heavy + `<result><s:type ent="supplier"/><x:in result="heavy"/></result>`:                           "",
			`<s:val ent="bought_part" attr="mass"><x:lt param="half"/></s:val>`:                                 "#14",
			`<s:val ent="bought_part" attr="mass"><x:le>5E-1</x:le></s:val>`:                                    "#13 #14",
			`<s:val ent="usage" attr="quantity"><x:gt>2</x:gt></s:val>`:                                         "#23",
			`<s:val ent="usage" attr="quantity"><and><x:ge>2</x:ge><x:lt>32</x:lt></and></s:val>`:               "#21",
			`<s:val ent="usage" attr="quantity"><x:lt>1</x:lt></s:val>`:                                         "",
			`<s:val ent="supplier" attr="name"><x:lt>S</x:lt></s:val>`:                                          "#1",
			`<s:val ent="property" attr="value"><x:gt>grz</x:gt></s:val>`:                                       "#31",
			`<s:val ent="property" attr="value"><x:like>gr@n</x:like></s:val>`:                                  "#31",
			`<s:val ent="part" attr="id"><x:like>W-#</x:like></s:val>`:                                          "#12 #13 #14 #15",
			`<s:val ent="part" attr="id"><x:like>W%</x:like></s:val>`:                                           "",
			`<s:val ent="part" attr="name"><regex>(.)\1</regex></s:val>`:                                        "#12",
			`<s:val ent="part" attr="name"><eq>x'); DROP TABLE qtrans_model; -- ?0 $1</eq></s:val>`:             "",
		} {
			in := qtrans.Text("query.xml", qtest.XMLQuery("workshop", body))
			for _, in := range []qtrans.Input{in, qtrans.Text("again.xml", qtest.TranslateStably(t, session, in, qtrans.TranslateOptions{}))} {
				results := qtest.Must(qtest.Must(session.Compile(in)).Run(t.Context(), models, params))
				assert.Equal(t, want, strings.Join(qtest.Rows(t, results[len(results)-1]), " "), body)
			}
			_, err := session.Translate(in, qtrans.TranslateOptions{Strict: true})
			assert.Equal(t, strings.Contains(body, "<eq>"), err == nil, body)
		}
		q := qtest.Must(session.Compile(qtrans.Text("q.xml", qtest.XMLQuery("workshop", `<x:in param="some"/>`))))
		_, err := q.Run(t.Context(), models, qtrans.Params{"some": "rim"})
		assert.ErrorContains(t, err, "must list instances")
	})
}
