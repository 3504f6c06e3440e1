package slab_test

import (
	"slices"
	"testing"

	"github.com/fixity-kit/fixity/ref/internal/slab"
)

func TestValuesAreZeroedAndNeverOverlap(t *testing.T) {
	var s slab.Slab[int]
	for range 2 {
		var taken [][]int
		for _, n := range []int{3, 0, 5, 1, 2000, 7, 1024, 1} {
			values := s.Take(n)
			if !slices.Equal(values, make([]int, n)) {
				t.Fatalf("Take(%d) gave %v", n, values)
			}
			copy(values, slices.Repeat([]int{n}, n))
			taken = append(taken, values)
		}
		for _, values := range taken {
			_ = append(values, -1)
		}
		for _, values := range taken {
			if n := len(values); !slices.Equal(values, slices.Repeat([]int{n}, n)) {
				t.Errorf("a slice of %d was overwritten", n)
			}
		}
		s = s.Reset()
	}
}
