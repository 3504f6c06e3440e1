package gen

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/testscript"
)

// respaced returns the case with other blanks and comments between its tokens,
// or as it is if they would change its meaning, as a line break may.
func (d *draft) respaced(k testscript.Case, p *syntax.Program, style syntax.Style) testscript.Case {
	const mark = "\x00" // no literal holds it raw
	style.Gap, style.Tight = mark, d.oneIn(3)
	var text strings.Builder
	for i, part := range strings.Split(mark+d.Text(p, style)+mark, mark) {
		switch {
		case i > 0 && d.oneIn(4):
			text.WriteString(pick(d, d.gaps))
		case i > 1 && part != "":
			text.WriteByte(' ')
		}
		text.WriteString(part)
	}
	spaced := d.Composer.Case(text.String())
	if spaced.Want.Error != "" || spaced.Want != k.Want {
		return k
	}
	return spaced
}

// dressed returns the program in one setting, or a few.
func (d *draft) dressed(plain string) (testscript.Case, bool) {
	chosen := []int{d.chooseSetting()}
	for len(chosen) < 3 && d.oneIn(4) {
		chosen = append(chosen, d.chooseSetting())
	}
	slices.Sort(chosen) // the dialect lists the innermost first
	var dress []testscript.Dressing
	for _, i := range slices.Compact(chosen) {
		dress = append(dress, pick(d, d.dressings[i]))
	}
	k, ok := d.Dress(plain, dress...)
	return k, ok && k.Want.Open == ""
}

// chooseSetting favours those that move variables just where the program has some that are not declared.
func (d *draft) chooseSetting() int {
	i := d.IntN(len(d.dressings))
	for tries := 2; tries > 0 && (d.dressings[i][0].Setting.Variable != "") != d.undeclared; tries-- {
		i = d.IntN(len(d.dressings))
	}
	return i
}
