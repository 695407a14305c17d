package model

import "context"

// A rebinder is a Store that can be copied for another model with the same contents, which it then warns.
type rebinder interface{ For(*Model) Store }

// Trial returns the run's model for work that is done out of order, and so must give no warning.
// The context ends in place of any that would be new, and the work is then to be done again in its turn.
// It returns nil if the model is not one in memory whose store allows that.
func (m *Model) Trial(ctx context.Context) (*Model, context.Context) {
	store, ok := m.Store.(rebinder)
	if !ok || m.Finder != nil {
		return nil, nil
	}
	trial := *m
	trial.ctx, trial.abandon = context.WithCancel(ctx)
	trial.Store = store.For(&trial)
	return &trial, trial.ctx
}

// hasHeard reports whether a warning would add nothing.
func (m *Model) hasHeard(key warningKey) bool {
	return m.flaws.has(key) || m.notes != nil && m.notes.has(key)
}

func (n *notes) has(key warningKey) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.warned[key] || n.perCode[key.code] > warningsPerCode
}
