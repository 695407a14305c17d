package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/qtrans/qtrans/internal/dbschema"
)

// A contender is one process, and how to read its answer.
type contender struct {
	name string
	args []string
	// printsCount is clear if it prints a line for each row.
	printsCount bool
	// mayFind is set if it exits with 1 when it has findings.
	mayFind bool
}

// A measure is the medians of some runs of a contender.
type measure struct {
	name          string
	seconds, peak float64
	answer        int
	// digest is of all that it printed.
	digest [sha256.Size]byte
}

func (m measure) String() string {
	if m.seconds < 0.01 {
		return fmt.Sprintf("%.1f ms", m.seconds*1000)
	} else if m.seconds < 1 {
		return fmt.Sprintf("%.0f ms", m.seconds*1000)
	}
	return fmt.Sprintf("%.2f s", m.seconds)
}

func (c contender) run() (m measure, err error) {
	var out, said bytes.Buffer
	process := exec.Command(c.args[0], c.args[1:]...)
	process.Stdout, process.Stderr = &out, &said
	began := time.Now()
	if err := process.Run(); err != nil && (!c.mayFind || process.ProcessState.ExitCode() != 1) {
		return m, fmt.Errorf("%s: %w: %s", dbschema.Redact(strings.Join(c.args, " ")), err, &said)
	}
	m = measure{name: c.name, seconds: time.Since(began).Seconds(), peak: peakBytes(process.ProcessState)}
	m.answer, m.digest = bytes.Count(out.Bytes(), []byte("\n")), sha256.Sum256(out.Bytes())
	if c.printsCount {
		// A peer may first say which of its optional parts it lacks.
		text := strings.TrimSpace(out.String())
		m.answer, err = strconv.Atoi(text[strings.LastIndex(text, "\n")+1:])
	}
	return m, err
}

// race runs the contenders in turn, round after round, so that any drift of the machine meets them all.
func race(rounds int, contenders ...contender) ([]measure, error) {
	seconds, peaks := make([][]float64, len(contenders)), make([][]float64, len(contenders))
	medians := make([]measure, len(contenders))
	for round := range rounds {
		for i, c := range contenders {
			m, err := c.run()
			if err != nil {
				return nil, err
			}
			if round > 0 && m.answer != medians[i].answer {
				return nil, fmt.Errorf("%s answers %d, and before that %d", c.name, m.answer, medians[i].answer)
			}
			seconds[i], peaks[i] = append(seconds[i], m.seconds), append(peaks[i], m.peak)
			medians[i] = measure{c.name, median(seconds[i]), median(peaks[i]), m.answer, m.digest}
		}
	}
	return medians, nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// fastestPeer takes qtrans's measure and then the peers', which must all have its answer.
func fastestPeer(measures []measure) (measure, error) {
	fastest := measures[1]
	for _, peer := range measures[1:] {
		if peer.answer != measures[0].answer {
			return peer, fmt.Errorf("qtrans answers %d, and %s %d", measures[0].answer, peer.name, peer.answer)
		}
		if peer.seconds < fastest.seconds {
			fastest = peer
		}
	}
	return fastest, nil
}
