package main

import (
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	_ "github.com/qtrans/qtrans/backend/sqldb/drivers" // for the stores' own SQL
)

// A system is a kind of database. server is empty for SQLite.
type system struct{ name, server string }

func (c *runCommand) systems() []system {
	all := []system{{name: "SQLite"}}
	if c.Databases.Postgres != "" {
		all = append(all, system{"PostgreSQL", c.Databases.Postgres})
	}
	return all
}

// A store is a file, or a schema on a server, that one workload has to itself.
type store struct {
	*sql.DB
	location, schema string
}

// withStore gives use an empty one, and then drops it.
func (c *runCommand) withStore(on system, use func(store) error) (err error) {
	name := "bench_" + strings.ToLower(rand.Text())
	s, driver := store{location: filepath.Join(c.scratch, name+".db")}, "sqlite"
	if on.server != "" {
		location, err := url.Parse(on.server)
		if err != nil {
			return errors.New("--postgres is not a URL")
		}
		settings := location.Query()
		settings.Set("search_path", name)
		location.RawQuery = settings.Encode()
		s, driver = store{location: location.String(), schema: name}, "pgx"
	}
	if s.DB, err = sql.Open(driver, s.location); err != nil {
		return err
	}
	if s.schema == "" {
		return errors.Join(use(s), s.Close(), os.Remove(s.location))
	}
	if _, err = s.Exec("CREATE SCHEMA " + name); err == nil {
		err = use(s)
		_, failure := s.Exec("DROP SCHEMA " + name + " CASCADE")
		err = errors.Join(err, failure)
	}
	return errors.Join(err, s.Close())
}

func (s store) bytes() (size float64, err error) {
	statement := "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
	if s.schema != "" {
		statement = "SELECT sum(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace"
	}
	err = s.QueryRow(statement).Scan(&size)
	return size, err
}

// summed describes a table by its number of rows, and by a sum over their nodes and some columns.
func (s store) summed(table, columns string) (string, error) {
	var rows, sum int64
	err := s.QueryRow(fmt.Sprintf("SELECT count(*), sum((node %% 9973 + 1) * ((%s) %% 9973)) FROM %s", columns, table)).Scan(&rows, &sum)
	return fmt.Sprintf("%d rows of %s that sum to %d", rows, table, sum), err
}

func (s store) instances() (string, error) { return s.summed("qtrans_instance", "type + number") }

func (s store) contents() (string, error) {
	const shared = "attribute + place + member + coalesce(size, -1) + "
	instances, err1 := s.instances()
	references, err2 := s.summed("qtrans_reference", shared+"target")
	values, err3 := s.summed("qtrans_value", shared+"tags + coalesce(digest % 9973, -1) + kind + length(text)")
	return instances + ", " + references + ", " + values, errors.Join(err1, err2, err3)
}
