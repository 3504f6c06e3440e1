// Package slab allocates the many small parts of a program in bulk.
package slab

// A Slab hands out zeroed values. The zero Slab is ready for use.
type Slab[T any] struct{ block []T }

// Take returns n values, which stay the caller's until Reset.
func (s *Slab[T]) Take(n int) []T {
	const smallest, largest = 8, 1024
	if len(s.block)+n > cap(s.block) {
		s.block = make([]T, 0, max(n, smallest, min(2*cap(s.block), largest)))
	}
	from := len(s.block)
	s.block = s.block[:from+n]
	return s.block[from : from+n : from+n]
}

// New returns one value.
func (s *Slab[T]) New() *T { return &s.Take(1)[0] }

// Reset returns a slab that hands out the memory of s again.
func (s *Slab[T]) Reset() Slab[T] {
	clear(s.block)
	return Slab[T]{s.block[:0]}
}
