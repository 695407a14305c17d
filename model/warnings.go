package model

import (
	"slices"

	"github.com/qtrans/qtrans/diag"
)

// warningsPerCode keeps a badly damaged file from burying its other faults.
const warningsPerCode = 20

type warningKey struct {
	code    diag.Code
	subject uint64
}

// Warn records a flaw in the model, once for each code and subject. It calls
// describe only if the warning is new.
func (m *Model) Warn(code diag.Code, subject uint64, describe func() diag.Diagnostic) {
	m.mu.Lock()
	defer m.mu.Unlock()
	key := warningKey{code, subject}
	if m.warned[key] || m.perCode[code] > warningsPerCode {
		return
	}
	m.warned[key] = true
	warning := describe()
	if m.perCode[code]++; m.perCode[code] > warningsPerCode {
		warning = warning.WithHint("further warnings of this kind are not shown")
	}
	m.warnings = append(m.warnings, warning)
}

// Warnings returns the flaws found so far. Since values are decoded on demand,
// the list can grow with each query.
func (m *Model) Warnings() diag.List {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Concat(m.warnings, m.uncertainTypesWarning())
}
