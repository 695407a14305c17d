package main

import (
	"cmp"
	"os"
	"sync"
	"sync/atomic"

	"github.com/qtrans/qtrans"
	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/cli/fileset"
	"github.com/qtrans/qtrans/internal/cli/request"
	"github.com/qtrans/qtrans/internal/support"
)

// input returns a file, or standard input for "-".
func (a *app) input(path string) (qtrans.Input, error) {
	if path != request.Stdin {
		return qtrans.File(path).WithContext(a.ctx), nil
	}
	if a.readStdin {
		return qtrans.Input{}, request.Usagef("standard input can be read only once")
	}
	a.readStdin = true
	return qtrans.Reader(request.StdinName, os.Stdin).WithContext(a.ctx), nil
}

func (a *app) inputs(files []fileset.File) ([]qtrans.Input, error) {
	inputs := make([]qtrans.Input, len(files))
	for i, f := range files {
		var err error
		if inputs[i], err = a.input(f.Path); err != nil {
			return nil, err
		}
	}
	return inputs, nil
}

// A reading waits for its models, and says whether the arguments stood for several.
type reading[T any] func() (all []T, isSeveral bool, err error)

// eachModel starts to read models in parallel.
func eachModel[T any](a *app, args []string, read func(qtrans.Input) (T, error)) reading[T] {
	files, err := fileset.Models.Expand(args)
	var inputs []qtrans.Input
	if err == nil {
		inputs, err = a.inputs(files)
	}
	var (
		models  []T
		errs    []error
		readers sync.WaitGroup
		begun   atomic.Int64
	)
	readers.Go(func() {
		models, errs = support.InParallel(1, inputs, func(in qtrans.Input) (T, error) {
			a.progress.Set("reading", int(begun.Add(1)), len(inputs))
			return read(in)
		})
	})
	return func() (all []T, isSeveral bool, _ error) {
		readers.Wait()
		sifted, failure := fileset.Sift(files, models, errs)
		if a.ctx.Err() != nil && cmp.Or(errs...) != nil {
			return nil, false, cmp.Or(errs...)
		}
		a.leaveOut(sifted.Faults)
		return sifted.Models, sifted.IsSeveral, cmp.Or(err, failure)
	}
}

// mostOpen models stay open. Any further ones are read again when they are needed, so that memory does not grow with them.
const mostOpen = 64

func (a *app) parked(m *qtrans.Model) qtrans.Parked {
	if a.opened.Add(1) <= mostOpen {
		return m.Kept()
	}
	return m.Park()
}

// beginOpening takes the names of files or, with --db, of stored models. It leaves the models open: the process ends with the command.
func (a *app) beginOpening(args []string, how readingFlags) reading[qtrans.Parked] {
	opened := a.beginReading(args, how.encodingFlag)
	return func() ([]qtrans.Parked, bool, error) {
		found, isSeveral, err := opened()
		models := request.Models{ParkedModels: found, IsSeveral: isSeveral}
		if err == nil && a.database == nil {
			models.ParkedModels, err = models.Link(a.ctx)
		}
		if err == nil && how.Link {
			models, err = models.Joined(a.ctx)
		}
		a.watchModels(models.ParkedModels)
		return models.ParkedModels, models.IsSeveral, err
	}
}

func (a *app) beginReading(args []string, how encodingFlag) reading[qtrans.Parked] {
	if a.database != nil {
		if how.Encoding != "" {
			a.show(diag.List{request.EncodingIsStored})
		}
		return func() ([]qtrans.Parked, bool, error) {
			models, err := a.database.Models(a.ctx, args...)
			stored := request.Stored(models)
			return stored.ParkedModels, stored.IsSeveral, err
		}
	}
	return eachModel(a, args, inEncoding(how, func(in qtrans.Input) (qtrans.Parked, error) {
		m, err := a.session.Open(in)
		if err != nil {
			return qtrans.Parked{}, err
		}
		return a.parked(m), nil
	}))
}

func (a *app) watchModels(models qtrans.ParkedModels) {
	for _, m := range models {
		a.watch(m.Warnings)
	}
}

// oneModel opens the model that a command is for. With a database of one model, the name may be "".
func (a *app) oneModel(command, name string, database databaseFlags, schemas schemaFlags, how readingFlags) (*qtrans.Model, error) {
	var names []string
	if name != "" {
		names = []string{name}
	}
	if err := database.open(a); err != nil {
		return nil, err
	}
	if err := schemas.load(a); err != nil {
		return nil, err
	}
	found, _, err := a.beginOpening(names, how)()
	if err != nil {
		return nil, err
	}
	if len(found) != 1 {
		return nil, request.Usagef("name the one model to %s; there are %d", command, len(found))
	}
	return found[0].Open(a.ctx)
}
