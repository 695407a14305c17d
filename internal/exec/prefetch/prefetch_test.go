package prefetch

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
)

func TestJobsRunTogetherAndAreReadInOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		secondRan, broken := make(chan struct{}), errors.New("broken")
		var items []int
		var last error
		for item, err := range Concat(t.Context(), []int{1, 2, 3, 4}, func(_ context.Context, job int, yield func(int) bool) error {
			switch job {
			case 1:
				<-secondRan
			case 2:
				defer close(secondRan)
			case 3:
				return broken
			}
			for yield(job) && job == 4 {
				continue
			}
			return nil
		}) {
			items, last = append(items, item), err
		}
		assert.Equal(t, []int{1, 2, 0}, items)
		assert.Equal(t, broken, last)
	})
}
