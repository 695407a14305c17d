package model

import (
	"cmp"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
)

// warningsPerCode keeps a badly damaged file from burying its other faults.
const warningsPerCode = 20

type warningKey struct {
	code    diag.Code
	subject uint64
}

// notes are safe for concurrent use.
type notes struct {
	mu       sync.Mutex
	warnings diag.List
	warned   map[warningKey]bool
	perCode  map[diag.Code]int
	// uncertain has the types that Doubt has marked.
	uncertain sync.Map
}

func (n *notes) warn(key warningKey, describe func() diag.Diagnostic) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.warned[key] || n.perCode[key.code] > warningsPerCode {
		return
	}
	if n.warned == nil {
		n.warned, n.perCode = map[warningKey]bool{}, map[diag.Code]int{}
	}
	n.warned[key] = true
	warning := describe()
	if n.perCode[key.code]++; n.perCode[key.code] > warningsPerCode {
		warning = warning.WithHint("further warnings of this kind are not shown")
	}
	n.warnings = append(n.warnings, warning)
}

func (n *notes) has(key warningKey) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.warned[key] || n.perCode[key.code] > warningsPerCode
}

func (n *notes) list() diag.List {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.warnings)
}

// Warn records a flaw in the model, once for each code and subject. It calls
// describe only if the warning is new.
func (m *Model) Warn(code diag.Code, subject uint64, describe func() diag.Diagnostic) {
	if m.abandon != nil {
		if key := (warningKey{code, subject}); !m.flaws.has(key) && (m.notes == nil || !m.notes.has(key)) {
			m.abandon()
		}
		return
	}
	if m.notes == nil {
		m.flaws.warn(warningKey{code, subject}, describe)
		return
	}
	m.notes.warn(warningKey{code, subject}, describe)
	m.ofRuns.warn(warningKey{code, subject}, describe)
}

// Warnings returns the flaws found so far. Since values are decoded on demand,
// the list can grow with each query.
func (m *Model) Warnings() diag.List {
	warnings, runs := m.flaws.list(), cmp.Or(m.notes, &m.ofRuns)
	hasNamedForeign := slices.ContainsFunc(warnings, func(w diag.Diagnostic) bool { return w.Code == diag.ForeignInstance })
	warnings.Add(runs.list()...)
	return append(warnings, m.uncertainTypesWarning(runs, hasNamedForeign)...)
}
