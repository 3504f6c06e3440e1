package compose

import (
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// These methods serve those who know a Composer only by its alias, and so cannot call this package's functions.

// Dressings returns the uses of a setting that differ from one another.
func (c *Composer) Dressings(s *spec.Setting) []Dressing {
	var dressings []Dressing
	for _, pick := range Picks(s) {
		dressings = append(dressings, Dressing{Setting: s, Pick: pick})
	}
	return dressings
}

// Convert returns the value of type t that is nearest to v, if v is of its kind or both are numbers within its range.
func (c *Composer) Convert(v value.Value, t *value.Type) (value.Value, bool) { return Convert(v, t) }

// IsConstant reports whether n is a literal, perhaps under signs or conversions.
func (c *Composer) IsConstant(n *syntax.Node) bool { return IsConstant(n) }

// HasEffects reports whether n assigns a variable.
func (c *Composer) HasEffects(n *syntax.Node) bool { return HasEffects(n) }
