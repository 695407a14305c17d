package support

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyItsOwnerCatchesAFailure(t *testing.T) {
	assert.NoError(t, Catch[int](func() { assert.Equal(t, "a", Must[int]("a", nil)) }))
	assert.Equal(t, io.EOF, Catch[int](func() {
		_ = Catch[string](func() { Fail[int](io.EOF) })
		t.Error("the wrong owner caught it")
	}))
	assert.PanicsWithValue(t, "a fault", func() { _ = Catch[int](func() { panic("a fault") }) })
}
