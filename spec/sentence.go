package spec

import (
	"strings"

	"github.com/fixity-kit/fixity/spec/wire"
)

// sentence states a rule that has no doc, from its other keys.
func sentence(r *Rule) string {
	var parts []string
	kind, rest, _ := strings.Cut(r.ID, ".")
	name, _, _ := strings.Cut(rest, ".")
	if strings.HasSuffix(r.ID, "."+string(Mismatch)) {
		kind, name = "event", string(Mismatch)
	}
	if situation := situations[Event(name)]; kind == "event" && situation != "" {
		parts = append(parts, "when "+situation)
	}
	if types := operandTypes(r.On); types != "" {
		parts = append(parts, "where "+types)
	}
	if r.When != "" {
		parts = append(parts, "if "+prose(r.When))
	}
	text := strings.Join(append(parts, effect(r, kind)), ", ") + "."
	if r.Open && r.Decides() {
		text += " The language leaves this open."
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// operandTypes puts a rule's pattern into words. It returns "" if the pattern takes all operands.
func operandTypes(on string) string {
	var alternatives []string
	for pattern := range strings.SplitSeq(on, ";") {
		var clauses []string
		for i, operand := range strings.Split(pattern, ",") {
			name := string(rune('a' + i))
			switch types := prose(strings.ReplaceAll(operand, "|", " or ")); types {
			case "", "any":
			case "same":
				clauses = append(clauses, name+" has the type of "+string(rune('a'+i-1)))
			default:
				clauses = append(clauses, name+" is "+types)
			}
		}
		if clauses == nil {
			return ""
		}
		alternatives = append(alternatives, strings.Join(clauses, " and "))
	}
	return strings.Join(alternatives, ", or ")
}

// effect says what a rule does, whose id starts with kind.
func effect(r *Rule, kind string) string {
	switch {
	case r.Error == wire.Unsupported:
		return "this is outside the dialect"
	case r.Error != "":
		return "this is a " + string(r.Error) + " error"
	case r.Is == "" && r.Open:
		return "the language leaves this open"
	case kind == "comment":
		return "the comment is skipped as a blank is"
	case (kind == "literal" || kind == "escape") && r.Is == "a" && r.Gives == "":
		return "the " + kind + " stands for the value that it spells"
	case r.Is == "":
		return "this is allowed"
	case r.Gives == "" || r.Gives == r.Is:
		return "the result is " + prose(r.Is)
	case operandIndex(r.Gives) >= 0:
		return "the result is " + prose(r.Is) + ", of the type of " + r.Gives
	default:
		return "the result is " + prose(r.Is) + ", of type " + r.Gives
	}
}

var situations = map[Event]string{
	Mismatch:      "no other rule takes the operands",
	Unset:         "a name has no value",
	Target:        "what is assigned is not a name",
	Constant:      "a constant is assigned",
	Branches:      "a conditional's branches differ in type",
	Uninitialized: "a variable is read that was declared without a value",
	Overflow:      "an integer is outside its type's range",
	Parenthesized: "a name in parentheses is assigned",
	LastBranch:    "a conditional that ends in a name is assigned",
	Empty:         "a program is empty",
	Unseparated:   "no separator parts two statements",
	Redeclared:    "a name is declared twice",
	Duplicate:     "one statement assigns a name twice",
	Compound:      "a compound assignment runs",
	Changed:       "the right side of a compound assignment assigns its target",
	Reassigned:    "the right side of an assignment assigns its target",
	Overwritten:   "the right side of an assignment assigns its target in no set order",
	Order:         "one operand assigns a variable that another uses",
	Adopted:       "a literal takes the type of the operand beside it",
	Unused:        "an operation fails whose value nothing would use",
	Undeclared:    "a name that was never declared is assigned",
	Unbound:       "a name is used that nothing assigns",
}
