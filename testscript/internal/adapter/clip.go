package adapter

import (
	"strings"
	"sync/atomic"

	"github.com/fixity-kit/fixity/spec/wire"
)

// spareText is how many bytes an answer's text may have beyond what is expected. No float needs more.
const spareText = 4 << 10

// A clipper cuts answers short, so that thousands of huge ones cost little memory.
type clipper struct{ longest atomic.Int64 }

// expect makes room for values of this size from now on.
func (c *clipper) expect(size int) {
	for old := c.longest.Load(); int64(size) > old && !c.longest.CompareAndSwap(old, int64(size)); {
		old = c.longest.Load()
	}
}

// clip returns a, which shares no memory with what it was read from.
func (c *clipper) clip(a wire.Answer) wire.Answer {
	a.Value = strings.Clone(shorten(a.Value, int(c.longest.Load())+spareText))
	for _, text := range []*string{&a.Type, &a.Message, &a.Open, (*string)(&a.Error)} {
		*text = strings.Clone(shorten(*text, spareText))
	}
	return a
}
