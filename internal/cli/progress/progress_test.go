package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestOnlyLongWorkIsShownAndThenCleared(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal strings.Builder
		line := Start(&terminal)
		line.Set("reading", 2, 5)
		line.SetShare(3, 8)
		time.Sleep(patience - time.Millisecond)
		line.locked(func() { assert.Empty(t, terminal.String()) })
		time.Sleep(interval / 2)
		line.Stop()
		time.Sleep(time.Minute)
		assert.Equal(t, "\r\x1b[Kreading 2 of 5, 37% (1 s)\r\x1b[K", terminal.String())
	})
}
