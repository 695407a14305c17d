package qtest

import (
	"archive/zip"
	"compress/gzip"
	"io"
	"regexp"
	"strings"

	"github.com/qtrans/qtrans"
)

// Part21 wraps instances in a file, all on the first line.
func Part21(schema, data string) string {
	return "ISO-10303-21;HEADER;FILE_SCHEMA(('" + schema + "'));ENDSEC;DATA;" + data + "ENDSEC;END-ISO-10303-21;"
}

// Namespaces declares the prefixes s (the schema), lib and x, as attributes of a root element.
func Namespaces(schema string) string {
	return ` xmlns="http://www.lksoft.com/SDAI/Query/V1.1" xmlns:s="jsdai:schema:` + schema +
		`" xmlns:lib="jsdai:query-lib:lib" xmlns:x="urn:qtrans:ext:1" query-element-prefixes="s lib"`
}

// XMLQuery wraps the children of a query or, if there is no result among them, the steps of one.
func XMLQuery(schema, body string) string {
	if !strings.Contains(body, "<result") {
		body = "<result>" + body + "</result>"
	}
	return "<query" + Namespaces(schema) + ">" + body + "</query>"
}

// PMQL makes a document of properties, then selects or a condition on IfcWall,
// then any response, all on its second line. @a stands for an attribute.
func PMQL(text string) string {
	text = regexp.MustCompile(`@([\w.]+)`).ReplaceAllString(text, `<attribute name="$1"/>`)
	properties := regexp.MustCompile(`^(<property [^>]*/>|<property [^>]*[^/]>.*?</property>)*`).FindString(text)
	body, response, hasResponse := strings.Cut(text[len(properties):], "<response>")
	if !strings.HasPrefix(body, "<select") {
		body = `<select><entity name="IfcWall"/><where>` + body + "</where></select>"
	}
	if hasResponse {
		response = "<response>" + response
	}
	return `<sable_ql xmlns="http://www.blis-project.org/~sable/PMQLSchema"><description>a test</description>` + "\n" +
		properties + "<query>" + body + "</query>" + response + "</sable_ql>"
}

// Gzipped compresses a text.
func Gzipped(text string) string {
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	Must(io.WriteString(w, text))
	Must(0, w.Close())
	return packed.String()
}

// Zipped takes names and contents in turn.
func Zipped(files ...string) string {
	var packed strings.Builder
	w := zip.NewWriter(&packed)
	for i := 0; i < len(files); i += 2 {
		Must(io.WriteString(Must(w.Create(files[i])), files[i+1]))
	}
	Must(0, w.Close())
	return packed.String()
}

// SchemaOpening starts an XSD whose target namespace has the prefix t.
const SchemaOpening = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">`

// XSD wraps declarations that use the prefix xsd.
func XSD(body string) qtrans.Input {
	return qtrans.Text("made.xsd", `<xsd:schema xmlns:xsd="http://www.w3.org/2001/XMLSchema">`+body+"</xsd:schema>")
}
