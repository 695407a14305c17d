package server

import (
	"maps"
	"reflect"

	"github.com/danielgtaylor/huma/v2"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/server/wire"
)

// This file describes what huma cannot tell from a handler's types: bodies that are streamed, or are not JSON.

func describeAPI(version string) huma.Config {
	config := huma.DefaultConfig("qtrans", version)
	// huma's own pages load scripts from elsewhere, and its hook adds a field to each answer.
	config.OpenAPIPath, config.DocsPath, config.SchemasPath, config.CreateHooks = "", "", "", nil
	config.Info.Description = "Queries on STEP, IFC and XML product data. Each field of a JSON body can also be given in the address."
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}}
	config.Security = []map[string][]string{{"token": {}}}
	return config
}

func schemaOf[T any](api huma.API) *huma.Schema {
	return api.OpenAPI().Components.Schemas.Schema(reflect.TypeFor[T](), true, "")
}

func textSchema() *huma.Schema { return &huma.Schema{Type: huma.TypeString} }

func withProblems(api huma.API, responses map[string]*huma.Response) map[string]*huma.Response {
	all := map[string]*huma.Response{"default": {
		Description: "An error. 413, 429 and 503 are for the server's limits.",
		Content:     map[string]*huma.MediaType{wire.ProblemType: {Schema: schemaOf[wire.Problem](api)}},
	}}
	maps.Copy(all, responses)
	return all
}

func describeRawBody(api huma.API, path string) {
	api.OpenAPI().Paths[path].Post.RequestBody.Content["*/*"] = &huma.MediaType{
		Schema: &huma.Schema{Type: huma.TypeString, Description: "The query itself."},
	}
}

func describeUpload() *huma.RequestBody {
	return &huma.RequestBody{
		Required: true, Description: "A STEP, IFC or XML file, perhaps in a zip or gzip archive.",
		Content: map[string]*huma.MediaType{"application/octet-stream": {Schema: &huma.Schema{Type: huma.TypeString, Format: "binary"}}},
	}
}

func describeCreated(api huma.API) map[string]*huma.Response {
	return map[string]*huma.Response{"201": {
		Description: "There was no model of this name before.",
		Content:     map[string]*huma.MediaType{"application/json": {Schema: schemaOf[Uploaded](api)}},
	}}
}

// describeOK has plain text for each of the other media types.
func describeOK(description string, content map[string]*huma.Schema, others ...string) map[string]*huma.Response {
	ok := &huma.Response{Description: description, Content: map[string]*huma.MediaType{}}
	for _, mediaType := range others {
		ok.Content[withoutParameters(mediaType)] = &huma.MediaType{Schema: textSchema()}
	}
	for mediaType, schema := range content {
		ok.Content[mediaType] = &huma.MediaType{Schema: schema}
	}
	return map[string]*huma.Response{"200": ok}
}

func describeText(api huma.API, mediaTypes ...string) map[string]*huma.Response {
	return describeOK("The text, with any warnings in the trailer "+warningsTrailer+". If it is accepted, JSON has both.",
		map[string]*huma.Schema{"application/json": schemaOf[Text](api)}, mediaTypes...)
}

// A Value is null, a number, a Boolean, a string, an instance or a list of values.
type Value struct{}

// Schema implements huma.SchemaProvider.
func (Value) Schema(registry huma.Registry) *huma.Schema {
	const name = "AnyValue"
	self := &huma.Schema{Ref: "#/components/schemas/" + name}
	if registry.Map()[name] == nil {
		value := &huma.Schema{}
		registry.Map()[name] = value
		value.AnyOf = []*huma.Schema{
			{Type: "null"}, {Type: huma.TypeNumber}, {Type: huma.TypeBoolean}, textSchema(), {Type: huma.TypeArray, Items: self},
			registry.Schema(reflect.TypeFor[Instance](), true, ""),
		}
	}
	return self
}

// An Instance is as package report writes one.
type Instance struct {
	ID         *uint64          `json:"id" doc:"It is null for one that is derived."`
	Type       *string          `json:"type" doc:"It is null for one that the schema lacks."`
	Label      string           `json:"label,omitempty" doc:"Its name, if labels are asked for."`
	Model      string           `json:"model,omitempty" doc:"Given if there are several."`
	Attributes map[string]Value `json:"attributes,omitempty" doc:"Given if it has no number to look it up by."`
	Name       string           `json:"name,omitempty" doc:"Given for a property in a view."`
	Value      *Value           `json:"value,omitempty" doc:"Likewise."`
}

// A Row is as package report writes one.
type Row struct {
	Result string  `json:"result"`
	Index  int     `json:"index,omitempty" doc:"That of its result, if labels are asked for."`
	Items  []Value `json:"items" nullable:"false"`
}

// A Count is that of one of several results.
type Count struct {
	Result string `json:"result"`
	Count  int    `json:"count"`
}

// A Description is as package report writes one.
type Description struct {
	ID         uint64                      `json:"id"`
	Type       *string                     `json:"type"`
	Label      string                      `json:"label,omitempty" doc:"Its name, if labels are asked for."`
	Model      string                      `json:"model"`
	File       string                      `json:"file,omitempty" doc:"Given if the model was joined from several."`
	Line       *int                        `json:"line"`
	Attributes map[string]Value            `json:"attributes"`
	Users      map[string]Value            `json:"users" doc:"What refers to it, by entity.attribute."`
	Views      map[string]map[string]Value `json:"views" doc:"What the built-in libraries know of it."`
}

func describeRows(api huma.API) map[string]*huma.Response {
	row, count, number := schemaOf[Row](api), schemaOf[Count](api),
		&huma.Schema{Type: huma.TypeInteger, Description: "The count of the one result."}
	lines := func(kinds ...*huma.Schema) *huma.Schema {
		return &huma.Schema{Description: "Each line is one of these.", AnyOf: kinds}
	}
	var all []string
	for _, names := range mediaTypes {
		all = append(all, names[0])
	}
	return describeOK("The rows. The trailers "+warningsTrailer+" and "+errorTrailer+" hold diagnostics. After an error, JSON lines end "+
		"with it, and in any other format the connection is broken off, unless the request has TE: trailers.",
		map[string]*huma.Schema{
			mediaTypes[report.JSONL][0]: lines(row, count, number, schemaOf[LateError](api)),
			mediaTypes[report.JSON][0]: {AnyOf: []*huma.Schema{{Type: huma.TypeArray, Items: &huma.Schema{AnyOf: []*huma.Schema{row, count}}},
				number}},
			wire.FramesType: lines(row, schemaOf[wire.Frame](api)),
		}, all...)
}

func describeInstance(api huma.API) map[string]*huma.Response {
	return describeOK("The instance.", map[string]*huma.Schema{"application/json": schemaOf[Description](api)},
		drawingTypes[qtrans.DOT], drawingTypes[qtrans.SVG])
}
