package blame

// A narrowing probe looks for one kind of fault in a failure. If it finds any, it records their
// causes, and returns what is left: the case repaired of them, a simpler one, or none.
type narrowing struct {
	name string
	try  func(*inquiry, failure) (rest Trial, found bool)
}

// narrowings returns the probes that a failure meets in turn, until one finds something.
func narrowings() []narrowing {
	return []narrowing{
		{"depth: a lone literal fails too, in as many parentheses", (*inquiry).depth},
		{"length: the plainest program fails too, if it is as long", (*inquiry).length},
		{"setting: it passes without its setting", (*inquiry).setting},
		{"malformed: it should have been refused as it was read", (*inquiry).malformed},
		{"layout: it passes once it is printed afresh", (*inquiry).layout},
		{"halves: it is large, and a part fails alone", (*inquiry).halves},
		{"narrow literals: it passes once they need no rounding", (*inquiry).unroundedLiteral},
		{"steps: a literal or an operation fails alone", (*inquiry).steps},
		{"grouping: it passes in full parentheses", (*inquiry).grouping},
		{"unset: it fails too once its name has a value", (*inquiry).withValueForName},
		{"combination: it needs several parts together", (*inquiry).combination},
	}
}

// explain records the causes of a failure. Each is repaired, and what still fails
// has a further one. It returns the last repaired case, which may be none.
func (q *inquiry) explain(t Trial) Trial {
	for t.Failed() && !q.explained[t.Request().String()] && !q.hasEnough() {
		q.explained[t.Request().String()] = true
		f := q.examine(t)
		for _, probe := range narrowings() {
			if rest, found := probe.try(q, f); found {
				t = rest
				break
			}
		}
	}
	return t
}

// A naming probe asks whether a failure that is as small as it can be has another cause than its program points at.
type naming struct {
	name string
	try  func(*inquiry, failure, Cause) (Cause, bool)
}

// namings returns the probes that a small failure meets in turn, until one names its cause.
func namings() []naming {
	return []naming{
		{"separators: a lone number fails without them too", (*inquiry).withoutSeparators},
		{"escapes: a lone string fails with fewer of them too", (*inquiry).withFewerEscapes},
		{"result: its right value fails alike, with no operation", (*inquiry).shownResult},
		{"parentheses: it is answered as if a needed pair were not there", (*inquiry).droppedParentheses},
		{"touching parentheses: it passes with a blank between two", (*inquiry).touchingParentheses},
		{"error: it is answered alike with a value for the operand that fails", (*inquiry).withoutError},
		{"chain: it needs two comparisons in a row", (*inquiry).chain},
		{"variables: it passes on constants", (*inquiry).variables},
		{"held values: merely to keep them in variables, or to store one there, fails", (*inquiry).heldValues},
		{"skipping: an operand runs that should not", (*inquiry).unskipped},
		{"names: it passes with plainer ones", (*inquiry).oddNames},
		{"narrow result: it needs a float that was not rounded", (*inquiry).unroundedResult},
		{"truth: other operators misjudge the condition too", (*inquiry).truth},
		{"numeral: it fails too without the blanks or the sign of a string", (*inquiry).plainerNumeral},
		{"conversion: it passes with an operand already converted", (*inquiry).conversion},
		{"increment: its operand is converted wrongly elsewhere too", (*inquiry).incremented},
		{"spelling: it passes with a literal in its usual form", (*inquiry).oddSpelling},
	}
}

// name returns the cause of a failure that is as small as it can be.
func (q *inquiry) name(t Trial) Cause {
	f := q.examine(t)
	cause := q.attribute(f)
	if f.tree == nil || t.Hung() && len(f.tree.Statements) == 0 { // each further question may hang
		return cause
	}
	// A probe may name a simpler failure instead, and that must not lead back to this one.
	if q.naming[t.Request()] {
		return cause
	}
	q.naming[t.Request()] = true
	defer delete(q.naming, t.Request())
	for _, probe := range namings() {
		if named, found := probe.try(q, f, cause); found {
			return named
		}
	}
	return cause
}
