package report

import (
	"strconv"
	"strings"

	"github.com/qtrans/qtrans"
)

// Infos prints the descriptions of models.
func (p Printer) Infos(infos []qtrans.Info) {
	switch p.Format {
	case JSON, JSONL:
		list := p.jsonList()
		for _, info := range infos {
			list.add(marshal(info))
		}
		list.end()
	case Table:
		for i, info := range infos {
			if i > 0 {
				p.write("\n")
			}
			facts := append([][]field{{text("model"), text(info.Model)}}, facts(info)...)
			p.columns(facts, columnWidths(facts))
			p.write("\n")
			p.records([]string{"type", "instances"}, typeCounts(info.Types))
			if info.ARM != nil {
				p.write("\n")
				p.records([]string{"ARM entity", "instances"}, typeCounts(info.ARM))
			}
		}
	default:
		p.infoRecords(infos)
	}
}

func (p Printer) infoRecords(infos []qtrans.Info) {
	headings := []string{"kind", "name", "value"}
	if p.ManyModels {
		headings = append([]string{"model"}, headings...)
	}
	var records [][]field
	for _, info := range infos {
		add := func(kind string, pairs [][]field) {
			for _, pair := range pairs {
				record := append([]field{text(info.Model), text(kind)}, pair...)
				records = append(records, record[len(record)-len(headings):])
			}
		}
		add("file", facts(info))
		add("type", typeCounts(info.Types))
		add("arm", typeCounts(info.ARM))
	}
	p.records(headings, records)
}

// facts returns a name and a value for each thing known of the file as a whole.
func facts(info qtrans.Info) [][]field {
	var pairs [][]field
	add := func(name string, values ...string) {
		for _, value := range values {
			if strings.TrimSpace(value) != "" {
				pairs = append(pairs, []field{text(name), text(value)})
			}
		}
	}
	h := info.Header
	add("description", h.Description...)
	add("implementation_level", h.ImplementationLevel)
	add("name", h.Name)
	add("time_stamp", h.TimeStamp)
	add("author", h.Author...)
	add("organization", h.Organization...)
	add("preprocessor_version", h.PreprocessorVersion)
	add("originating_system", h.OriginatingSystem)
	add("authorization", h.Authorization)
	add("schema", h.Schemas...)
	add("read_as", info.Schema)
	add("instances", strconv.Itoa(info.Instances))
	return pairs
}

func typeCounts(types []qtrans.TypeCount) [][]field {
	pairs := make([][]field, len(types))
	for i, t := range types {
		pairs[i] = []field{text(t.Type), plain(strconv.Itoa(t.Count))}
	}
	return pairs
}
