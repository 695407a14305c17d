package xmlout_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/testutil/qtest"
)

func TestDomainContextAndTextAreKept(t *testing.T) {
	session, _ := qtest.Workshop(t)
	text := strings.Replace(qtest.XMLQuery("Workshop", `<result name="a&amp;&quot;b"><s:val ent="part" attr="id"><eq> &lt;/eq>]]&gt;&#13;
</eq></s:val><s:val attr="name"><eq> </eq></s:val></result>
<domain><schema-instance><validation-level>2</validation-level></schema-instance></domain>`), ">", ` context="remote">`, 1)
	assert.Equal(t, `<?xml version="1.0" encoding="UTF-8"?>
<query xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:workshop" query-element-prefixes="s" context="remote">
  <domain>
    <schema-instance>
      <validation-level>2</validation-level>
    </schema-instance>
  </domain>
  <result name="a&amp;&quot;b">
    <s:type ent="part"/>
    <s:val ent="part" attr="id">
      <eq> &lt;/eq&gt;]]&gt;&#xD;
</eq>
    </s:val>
    <s:val ent="part" attr="name">
      <eq> </eq>
    </s:val>
  </result>
</query>
`, qtest.TranslateStably(t, session, qtrans.Text("q.xml", text), qtrans.TranslateOptions{}))
}

func TestStrictRefusesWhatV11Lacks(t *testing.T) {
	session, _ := qtest.Workshop(t)
	for _, body := range []string{
		`<s:val ent="part" attr="id"><regex>a</regex></s:val>`,
		`<s:val ent="part" attr="id"><eq param="p"/></s:val>`,
		`<items><x:values><s:val attr="id"/><s:val attr="country"/></x:values></items>`,
	} {
		in := qtrans.Text("q.xml", qtest.XMLQuery("workshop", body))
		translation, err := session.Translate(in, qtrans.TranslateOptions{})
		require.NoError(t, err)
		require.Len(t, translation.Warnings, 1)
		assert.Equal(t, diag.Extension, translation.Warnings[0].Code)
		_, err = session.Translate(in, qtrans.TranslateOptions{Strict: true})
		assert.ErrorContains(t, err, "error[extension]: plain V1.1 cannot say")
	}
}
