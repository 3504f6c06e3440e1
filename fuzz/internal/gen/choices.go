package gen

import "sort"

// Choices are all that a case depends on. A *rand.Rand of math/rand/v2 is one.
// A choice of 0 is the plainest, so that choices which run dry end the program.
type Choices interface {
	IntN(n int) int
	Uint64() uint64
}

// Bytes are choices read from a fuzzer's input: most take one byte. Past the end, all are 0.
type Bytes []byte

// IntN returns a number from 0 to n-1.
func (b *Bytes) IntN(n int) int {
	var chosen uint64
	for rest := n - 1; rest > 0; rest >>= 8 {
		chosen = chosen<<8 | b.next()
	}
	return int(chosen % uint64(n))
}

// Uint64 returns the next eight bytes.
func (b *Bytes) Uint64() uint64 {
	var chosen uint64
	for range 8 {
		chosen = chosen<<8 | b.next()
	}
	return chosen
}

func (b *Bytes) next() uint64 {
	if len(*b) == 0 {
		return 0
	}
	first := (*b)[0]
	*b = (*b)[1:]
	return uint64(first)
}

func pick[T any](c Choices, list []T) T { return list[c.IntN(len(list))] }

// pickEarly favours the front of the list.
func pickEarly[T any](c Choices, list []T) T { return list[c.IntN(1+c.IntN(len(list)))] }

func first[T any](list []T, n int) []T { return list[:min(n, len(list))] }

// oneOf returns one of the texts, or "" if there are none.
func oneOf(c Choices, texts []string) string {
	if len(texts) == 0 {
		return ""
	}
	return pick(c, texts)
}

// A lottery picks items in proportion to their weights.
type lottery[T any] struct {
	items []T
	ends  []int // the sum of the weights up to each item
	total int
}

func (l *lottery[T]) add(weight int, item T) {
	l.total += weight
	l.items, l.ends = append(l.items, item), append(l.ends, l.total)
}

func (l *lottery[T]) empty() bool { return l == nil || l.total == 0 }

func (l *lottery[T]) draw(c Choices) T { return l.items[sort.SearchInts(l.ends, 1+c.IntN(l.total))] }
