package cases

import (
	"slices"

	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

func first[T any](list []T, n int) []T { return list[:min(n, len(list))] }

// at returns the i'th element, starting over at the end.
func at[T any](list []T, i int) T { return list[i%len(list)] }

func where[T any](list []T, holds func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(x T) bool { return !holds(x) })
}

func each[T, U any](list []T, f func(T) U) []U {
	mapped := make([]U, len(list))
	for i, x := range list {
		mapped[i] = f(x)
	}
	return mapped
}

// indexes returns the numbers from 0 to n-1.
func indexes(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// distinct returns the list without its repeats, in order.
func distinct[T comparable](list []T) []T {
	seen := make(map[T]bool, len(list))
	return where(list, func(x T) bool {
		repeated := seen[x]
		seen[x] = true
		return !repeated
	})
}

// product returns each way to take one element from each list. The last changes fastest.
func product[T any](lists [][]T) [][]T {
	all := [][]T{nil}
	for _, list := range lists {
		var longer [][]T
		for _, start := range all {
			for _, x := range list {
				longer = append(longer, append(slices.Clip(start), x))
			}
		}
		all = longer
	}
	return all
}

func containsEqual[T comparable](lists [][]T, list []T) bool {
	return slices.ContainsFunc(lists, func(other []T) bool { return slices.Equal(other, list) })
}

func pick[T any](choices Choices, list []T) T { return compose.Pick(choices, list) }

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func integers(ns ...int64) []value.Value { return each(ns, value.Int) }
func floats(fs ...float64) []value.Value { return each(fs, value.Float) }
func words(ss ...string) []value.Value   { return each(ss, value.String) }
