package server

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/diag"
	"github.com/qtrans/qtrans/internal/server/wire"
)

// An answerCache has the latest short answers on files, for clients that ask the same again, as a dashboard or the Back button does.
// Nothing in it goes stale: a key has the version of each model.
type answerCache struct {
	mu    sync.Mutex
	byKey map[answerKey]cachedAnswer
	// keys has the oldest first.
	keys []answerKey
	size int
}

const (
	cacheSize     = 8 << 20
	largestCached = 2 << 20
)

type answerKey [sha256.Size]byte

type cachedAnswer struct {
	mediaType string
	text      []byte
	warnings  diag.List
}

func (a cachedAnswer) size() int {
	const overhead = 1 << 10
	return cap(a.text) + overhead*(1+len(a.warnings))
}

func keyOf(asked wire.Run, isFramed bool, versions []uint64) (key answerKey) {
	digest := sha256.New()
	encoder := json.NewEncoder(digest)
	_, _, _ = encoder.Encode(asked), encoder.Encode(isFramed), encoder.Encode(versions)
	digest.Sum(key[:0])
	return key
}

func (c *answerCache) get(key answerKey) (_ cachedAnswer, found bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	a, found := c.byKey[key]
	return a, found
}

func (c *answerCache) put(key answerKey, a cachedAnswer) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, isKnown := c.byKey[key]; isKnown {
		return
	}
	if c.byKey == nil {
		c.byKey = map[answerKey]cachedAnswer{}
	}
	c.byKey[key], c.keys, c.size = a, append(c.keys, key), c.size+a.size()
	for ; c.size > cacheSize; c.keys = c.keys[1:] {
		c.size -= c.byKey[c.keys[0]].size()
		delete(c.byKey, c.keys[0])
	}
}

// cached answers from the cache, or else by work, which returns its warnings.
func (s *Server) cached(ctx context.Context, asked wire.Run, p prepared, out *stream, work func() (diag.List, error)) (diag.List, error) {
	if s.options.NoCache || p.versions == nil {
		return work()
	}
	key := keyOf(asked, out.isFramed, p.versions)
	if a, found := s.answers.get(key); found {
		out.begin(a.mediaType)
		_, err := out.Write(a.text)
		return a.warnings, err
	}
	out.copied = &bytes.Buffer{}
	warnings, err := work()
	if err == nil && ctx.Err() == nil && out.copied != nil {
		s.answers.put(key, cachedAnswer{out.mediaType, slices.Clone(out.copied.Bytes()), warnings})
	}
	return warnings, err
}
