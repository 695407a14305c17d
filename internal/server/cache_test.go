package server

import (
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/qtrans/qtrans/internal/server/wire"
)

func TestARepeatedQueryGetsTheSameAnswerUntilAnythingChanges(t *testing.T) {
	folder := t.TempDir()
	saved(t, folder, "a.stp", ring(3, "a"))
	o := withRing(t, Options{Models: []string{folder}, Writable: true})
	s := start(t, o)
	o.NoCache = true
	fresh := start(t, o)
	asked := 0
	agree := func() {
		for _, form := range [][]string{
			{""}, {"", "Accept: text/csv"}, {"", "Accept: " + wire.FramesType}, {"&format=csv", "Accept: " + wire.FramesType},
			{"&limit=1"}, {"&param=unused=1"}, {"&param=other=1"}, {"&count"},
		} {
			want := fresh.call("POST", "/v1/run?show=name"+form[0], "node", form[1:]...)
			for range 2 {
				got := s.call("POST", "/v1/run?show=name"+form[0], "node", form[1:]...)
				assert.Equal(t, want.body, got.body, form)
				assert.Equal(t, want.Header.Get("Content-Type"), got.Header.Get("Content-Type"))
				assert.Equal(t, want.Trailer, got.Trailer)
			}
			asked++
			assert.Len(t, s.answers.keys, asked)
		}
	}
	both := func(method, body string) {
		s.ok(method, "/v1/models/sent", body)
		fresh.ok(method, "/v1/models/sent", body)
	}
	agree()
	saved(t, folder, "a.stp", ring(3, "b"))
	agree()
	both("PUT", ring(2, "c"))
	agree()
	both("PUT", ring(2, "d"))
	agree()
	assert.Empty(t, fresh.answers.keys)

	// What is answered from the cache is not worked out again.
	for key, a := range s.answers.byKey {
		a.text = []byte("0\n")
		s.answers.byKey[key] = a
	}
	assert.Equal(t, "0\n", s.ok("POST", "/v1/run?show=name&count", "node"))
}

func TestOnlyShortAnswersThatAreWholeAreCached(t *testing.T) {
	s := start(t, withRing(t, Options{}))
	s.call("POST", "/v1/run?format=tsv&show="+url.QueryEscape("fails_at(name, 'a0019999')"), "node")
	assert.Greater(t, len(s.ok("POST", "/v1/run?show=name,next,next.next", "node")), largestCached)
	assert.Empty(t, s.answers.keys)
	for i := range byte(20) {
		s.answers.put(answerKey{i}, cachedAnswer{text: make([]byte, 1<<20)})
	}
	assert.Len(t, s.answers.byKey, 7)
	assert.Contains(t, s.answers.byKey, answerKey{19})
}
