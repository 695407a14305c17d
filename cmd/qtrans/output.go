package main

import (
	"bufio"
	"io"
	"os"
	"slices"

	"github.com/qtrans/qtrans/internal/cli/fileset"
	"github.com/qtrans/qtrans/internal/cli/report"
	"github.com/qtrans/qtrans/internal/cli/request"
)

func isFile(output string) bool { return output != "" && output != "-" }

// write sends text to a file or, if there is none, to standard output.
func (a *app) write(path string, text []byte) error {
	return a.writeBy(path, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}

func (a *app) writeBy(path string, write func(io.Writer) error) error {
	if !isFile(path) {
		return write(a.out)
	}
	<-a.handlesSignals
	return a.files.Replace(path, write)
}

// print gives a printer a file in place of standard output, if there is one.
func (a *app) print(path string, printer report.Printer, print func(report.Printer) error) error {
	if !isFile(path) {
		return print(printer)
	}
	return a.writeBy(path, func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, outputBuffer)
		printer.Out, printer.Colour = buffered, false
		if err := print(printer); err != nil {
			return err
		}
		return buffered.Flush()
	})
}

const outputBuffer = 64 << 10

// keepInputs refuses to put an answer in place of what it is read from.
func keepInputs(path string, database databaseFlags, models, others []string) error {
	output := stat(path)
	if output == nil || !output.Mode().IsRegular() {
		return nil
	}
	inputs := slices.Concat(models, others)
	files, _ := fileset.Models.Expand(models)
	for _, f := range files {
		inputs = append(inputs, f.Path)
	}
	if database.DB != nil {
		inputs = append(inputs, *database.DB)
	}
	if at := slices.IndexFunc(inputs, func(input string) bool { return stat(input) != nil && os.SameFile(stat(input), output) }); at >= 0 {
		return request.Usagef("-o would replace %s, which this command reads", inputs[at])
	}
	return nil
}
