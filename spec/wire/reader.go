package wire

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// MaxLine is the length in bytes of the longest line that a Reader returns.
const MaxLine = 32 << 20

// ErrLineTooLong reports a line above MaxLine, which was discarded.
var ErrLineTooLong = errors.New("line is longer than 32 MiB")

// A Reader splits its input into lines, in bounded memory.
type Reader struct {
	in     *bufio.Reader
	number int
	err    error // what ended the input
}

// NewReader returns a Reader of the lines of r.
func NewReader(r io.Reader) *Reader {
	return &Reader{in: bufio.NewReaderSize(r, 64<<10)}
}

// Next returns the next line that is not blank, without its LF or CRLF, which
// the last line need not have. The bytes are valid until the next call. The error
// is io.EOF at the end of the input. After ErrLineTooLong, reading can go on.
func (r *Reader) Next() ([]byte, error) {
	for r.err == nil {
		line, size := r.readLine()
		if size == 0 {
			break
		}
		r.number++
		line = bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\n")), []byte("\r"))
		if size > maxRawLine || len(line) > MaxLine {
			return nil, ErrLineTooLong
		}
		if r.number == 1 {
			line = bytes.TrimPrefix(line, []byte(byteOrderMark))
		}
		if len(bytes.TrimSpace(line)) > 0 {
			return line, nil
		}
	}
	return nil, r.err
}

const maxRawLine = MaxLine + len("\r\n")

// readLine returns a line with its ending. Above maxRawLine it returns only a size that says so.
func (r *Reader) readLine() (line []byte, size int) {
	var parts [][]byte
	for {
		part, err := r.in.ReadSlice('\n')
		size = min(size+len(part), maxRawLine+1)
		more := errors.Is(err, bufio.ErrBufferFull)
		if !more {
			r.err = err
		}
		switch {
		case size > maxRawLine && more:
			parts = nil
		case size > maxRawLine:
			return nil, size
		case more:
			parts = append(parts, bytes.Clone(part))
		case parts == nil:
			return part, size
		default:
			return bytes.Join(append(parts, part), nil), size
		}
	}
}

// LineNumber returns the number, from 1, of the line that Next last read. Blank lines count.
func (r *Reader) LineNumber() int { return r.number }

// Buffered reports whether Next has a whole line at hand, and so will not wait
// for input. A server flushes its answers when it has none.
func (r *Reader) Buffered() bool {
	ahead, _ := r.in.Peek(r.in.Buffered()) // cannot fail: it asks for what is there
	start := 0
	for {
		n := bytes.IndexByte(ahead[start:], '\n')
		if n < 0 || len(bytes.TrimSpace(ahead[start:start+n])) > 0 {
			return n >= 0
		}
		start += n + 1
	}
}
