package support

import "sync"

// A Lease releases something once it is closed and its last user is done. It is safe for concurrent use.
type Lease struct {
	// Release is called once.
	Release func() error

	mu     sync.Mutex
	users  int
	closed bool
}

// Enter adds a user, who must Leave, unless the lease is closed.
func (l *Lease) Enter() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.closed {
		l.users++
	}
	return !l.closed
}

// Leave takes a user away.
func (l *Lease) Leave() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.users--; l.users == 0 && l.closed {
		_ = l.Release()
	}
}

// IsClosed reports whether Close has been called.
func (l *Lease) IsClosed() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.closed
}

// Close may be called again.
func (l *Lease) Close() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		return nil
	}
	if l.closed = true; l.users > 0 {
		return nil
	}
	return l.Release()
}
