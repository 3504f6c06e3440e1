package compare

import (
	"slices"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A Survey is one program in many dialects.
type Survey struct {
	Program string  `json:"program"`
	Groups  []Group `json:"groups"`
}

// A Group is the dialects that give like answers: one value, in whatever type, or one class of error.
type Group struct {
	Answer   string    `json:"answer"`
	Readings []Reading `json:"readings"`

	outcome ref.Outcome
}

// Program tries a program in each dialect. Values come first, in the order of
// their first dialects, then errors, and last the dialects that cannot read it.
func Program(program string, dialects []*spec.Dialect) *Survey {
	survey := &Survey{Program: program}
	for _, d := range dialects {
		r := try(ref.New(d).Loose(), program)
		i := slices.IndexFunc(survey.Groups, func(g Group) bool { return alike(g.outcome, r.Outcome) })
		if i < 0 {
			i, survey.Groups = len(survey.Groups), append(survey.Groups, Group{Answer: headline(r.Outcome), outcome: r.Outcome})
		}
		survey.Groups[i].Readings = append(survey.Groups[i].Readings, r.reading(r.deciding()...))
	}
	rank := func(g Group) int {
		return slices.Index([]wire.Class{"", wire.Runtime, wire.Type, wire.Unsupported, wire.Syntax}, g.outcome.Answer().Error)
	}
	slices.SortStableFunc(survey.Groups, func(g, h Group) int { return rank(g) - rank(h) })
	return survey
}

func alike(x, y ref.Outcome) bool {
	if x.Err != nil || y.Err != nil {
		return x.Err != nil && y.Err != nil && x.Err.Class == y.Err.Class
	}
	return isNumber(x.Value.Kind()) == isNumber(y.Value.Kind()) && equivalent(x.Value, y.Value)
}

func headline(o ref.Outcome) string {
	switch {
	case o.Err == nil && o.Value.Kind() == value.KindString:
		return value.String(o.Value.Text()).String()
	case o.Err == nil:
		return o.Value.Text()
	case o.Err.Class == wire.Unsupported:
		return "outside the dialect"
	default:
		return string(o.Err.Class) + " error"
	}
}
