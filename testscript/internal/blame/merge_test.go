package blame

import (
	"strings"
	"testing"
)

func TestMerge(t *testing.T) {
	for lists, want := range map[string]string{
		"mul overflow":                              "mul",
		"mul overflow; add overflow":                "overflow overflow",
		"mul; mul overflow":                         "mul mul",
		"mul; mul overflow; add overflow":           "mul mul add",
		"overflow; add overflow":                    "overflow overflow",
		"and truth; and other; or truth; not truth": "truth and truth truth",

		"grouping.mul grouping.mod; grouping.mod grouping.add grouping.mul":                                 "grouping.mod grouping.mod",
		"grouping.le grouping.gt grouping.lt; grouping.ge grouping.ge grouping.lt; grouping.lt grouping.lt": "grouping.lt grouping.lt grouping.lt",
	} {
		var suspects [][]string
		for list := range strings.SplitSeq(lists, ";") {
			suspects = append(suspects, strings.Fields(list))
		}
		if got := strings.Join(Merge(suspects), " "); got != want {
			t.Errorf("%s: got %s, want %s", lists, got, want)
		}
	}
}
