package request

import (
	"errors"
	"math"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"
)

// A Budget has zero for a limit that is not set.
type Budget struct {
	Timeout   Duration `json:"timeout,omitempty" doc:"Fail if it takes longer, such as 30s. The server's own limit holds too."`
	MaxMemory Size     `json:"max-memory,omitempty" doc:"Fail if it needs more memory, such as 500MB. The server's own limit holds too."`
}

// A Duration is written as 30s or 2m.
type Duration time.Duration

// UnmarshalText takes a bare number as seconds.
func (d *Duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if err != nil {
		parsed, err = time.ParseDuration(string(text) + "s")
	}
	if *d = Duration(parsed); err != nil || parsed < 0 {
		return errors.New("give a time such as 500ms, 30s or 2m")
	}
	return nil
}

// MarshalText undoes UnmarshalText.
func (d Duration) MarshalText() ([]byte, error) { return []byte(time.Duration(d).String()), nil }

// A Size is in bytes, and is written as 500MB or 4GiB.
type Size int64

// UnmarshalText takes a bare number as bytes.
func (s *Size) UnmarshalText(text []byte) error {
	parsed, err := humanize.ParseBytes(string(text))
	if *s = Size(parsed); err != nil || parsed > math.MaxInt64 {
		return errors.New("give a size such as 500MB or 4GiB")
	}
	return nil
}

// MarshalText gives the exact number.
func (s Size) MarshalText() ([]byte, error) { return strconv.AppendInt(nil, int64(s), 10), nil }

func (s Size) String() string { return humanize.IBytes(uint64(s)) }
