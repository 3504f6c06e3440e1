package blame

import (
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
)

// layout explains a program that passes once it is printed afresh: its fault is
// in its comments, blanks, needless parentheses or separators.
func (q *inquiry) layout(t Trial) Cause {
	accept := func(text string) (Trial, bool) {
		k := q.Case(text)
		tree, err := q.Reference.Syntax().Parse(text)
		if err != nil || (k.Want.Error == "") != (t.Want.Error == "") {
			return Trial{}, false
		}
		smaller := q.try(k)
		return smaller, smaller.Failed() && q.tryTree(withoutParentheses(tree), syntax.Style{}).Passed()
	}
	for progress := true; progress && !q.spent(); {
		progress = false
		for _, text := range q.shorterTexts(t) {
			if smaller, ok := accept(text); ok {
				t, progress = smaller, true
				break
			}
		}
	}
	return Cause{Trial: t, Suspects: q.layoutSuspects(t)}
}

// shorterTexts returns the text with plainer gaps, fewer tokens or plainer operands.
func (q *inquiry) shorterTexts(t Trial) []string {
	const longestRun, mostTokens = 8, 200
	text := t.Program
	tokens, _ := q.Reference.Syntax().Tokens(text) // it parses
	if len(tokens) == 0 || len(tokens) > mostTokens {
		return nil
	}
	start := func(i int) int {
		if i == len(tokens) {
			return len(text)
		}
		return int(tokens[i].Offset)
	}
	end := func(i int) int {
		if i < 0 {
			return 0
		}
		return start(i) + len(tokens[i].Text)
	}
	var texts []string
	for run := min(len(tokens), longestRun); run > 0; run-- {
		for i := 0; i+run <= len(tokens); i++ {
			texts = append(texts, text[:start(i)]+text[start(i+run):], text[:end(i-1)]+text[end(i+run-1):])
			if run > 1 {
				texts = append(texts, text[:start(i)]+"1"+text[end(i+run-1):])
			}
		}
	}
	for i := range len(tokens) + 1 {
		if gap := text[end(i-1):start(i)]; gap != "" && gap != " " {
			plain := " "
			if i == 0 || i == len(tokens) {
				plain = ""
			}
			instead := []string{plain}
			if len(gap) > 1 { // an odd blank beside a comment may be all that matters
				instead = append(instead, gap[:1], gap[len(gap)-1:])
			}
			for _, shorter := range instead {
				texts = append(texts, text[:end(i-1)]+shorter+text[start(i):])
			}
		}
	}
	return texts
}

func (q *inquiry) layoutSuspects(t Trial) []string {
	trace := q.trace(t)
	tidy := q.Case(q.Text(withoutParentheses(trace.Tree), syntax.Style{}))
	var extra []string
	for _, rule := range trace.Rules {
		if !slices.Contains(tidy.Rules, rule) {
			extra = append(extra, rule.ID)
		}
	}
	// A line comment brings its line break along, so comments come first.
	if i := slices.IndexFunc(extra, func(id string) bool { return strings.HasPrefix(id, "comment.") }); i >= 0 {
		return extra[i : i+1]
	}
	switch {
	case q.tryTree(trace.Tree, syntax.Style{}).Failed():
		return []string{q.Dialect.Form(spec.FormParentheses).ID}
	case len(extra) > 0:
		return extra
	}
	for _, s := range q.Settings() {
		if s.Tight && q.tryTree(trace.Tree, syntax.Style{Tight: true}).Failed() {
			return []string{Setting + s.Name}
		}
	}
	return []string{q.Dialect.Form(spec.FormProgram).ID}
}
