// Package cases decides what to ask an implementation.
//
// A [Profile] is what there is to know about a dialect: the values of its types,
// the signatures and roles of its operators, and expressions that fail. It is learnt
// by running the reference, so two files that mean the same have the same profile.
//
// A family is one kind of case. It is written once, as streams of cases over the
// profile, the best first. A [Plan] ranks the streams of all families together. The suite
// is the plan under a fixed seed, and the fuzzer runs it under its own, with packs.
// Only the reference says what a case should give.
//
//	profile.go, operator.go, values.go   the profile
//	constant.go, writer.go, draw.go      terms, and the writer of one case
//	plan.go, stream.go, pack.go          ranking streams, and turning them into cases
//	outside.go, coverage.go              what a case may hold, and what cases have covered
//
// The families:
//
//	operands.go, rows.go, big.go   one operator on each combination of types
//	behaviour.go, compilers.go     which of those come first, and what a language with many types needs
//	tuples.go, repeats.go          one with three operands or more, or with a list of them
//	precision.go                   one on operands with many digits
//	conversions.go                 each conversion of floats or strings, on all their values
//	grouping.go                    two operators without parentheses
//	nesting.go, detours.go         one operation inside another, on variables and in stores
//	order.go, skipping.go          operands that fail, are unset or assign
//	stores.go, statements.go       variables, and each form of statement
//	declarations.go                the statements that a dialect spells for itself
//	literals.go, literal_text.go   each form of literal and escape, alone and as an operand
//	names.go, layout.go            names, blanks, comments and tokens that touch
//	keywords.go                    operators of several tokens, and keywords in any case
//	malformed.go                   programs that must be refused
//	laws.go, settings*.go          the dialect's laws and settings
package cases
