package testscript

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/testscript/cases"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
	"github.com/fixity-kit/fixity/testscript/internal/feature"
)

// plainCases returns, for each feature, a few valid cases that use it and little else, the plainest first.
func (k *Kit) plainCases() map[feature.Feature][]Case {
	type candidate struct {
		Case
		features []feature.Feature
	}
	const looked, plainest, each = 600, 120, 12
	families := []string{"operator", "literal", "escapes", "layout", "statements", "setting"}
	found := make([][]candidate, len(families))
	var group sync.WaitGroup
	for i, family := range families {
		group.Go(func() {
			seen := 0
			for c, best := range cases.NewPlan(k.Profile(), func(topic string) bool { return strings.HasPrefix(topic, family) }).Suite() {
				if seen++; !best && seen > looked {
					break
				}
				if c.Want.Error == "" && c.Want.Open == "" {
					found[i] = append(found[i], candidate{c, compose.Uses(k.composer, c)})
				}
			}
		})
	}
	group.Wait()
	candidates := map[feature.Feature][]candidate{}
	for _, c := range slices.Concat(found...) {
		for _, f := range c.features {
			candidates[f] = append(candidates[f], c)
		}
	}
	chosen := map[feature.Feature][]Case{}
	for f, list := range candidates {
		slices.SortStableFunc(list, func(a, b candidate) int { return cmp.Compare(len(a.features), len(b.features)) })
		list = list[:min(len(list), plainest)]
		met := map[*spec.Rule]bool{}
		for _, c := range list { // an operator is not missing as long as one of its own rules works
			if len(c.Clauses) == 1 && strings.HasPrefix(c.Clauses[0].Rule.ID, string(f)+".") && !met[c.Clauses[0].Rule] {
				chosen[f], met[c.Clauses[0].Rule] = append(chosen[f], c.Case), true
			}
		}
		for i := 0; i < len(list); i += (len(list) + each - 1) / each {
			chosen[f] = append(chosen[f], list[i].Case)
		}
	}
	return chosen
}
