package fuzz

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fixity-kit/fixity/fuzz/internal/mutate"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

// A Strength says how many of the faults planted in a dialect a suite shows.
type Strength struct {
	Dialect   string     `json:"dialect"`
	Cases     int        `json:"cases"` // the suite's plain, settled programs
	Mutants   int        `json:"mutants"`
	Killed    int        `json:"killed"`
	Kinds     []Score    `json:"kinds"`
	Survivors []Survivor `json:"survivors"`
}

// A Score counts the mutants of one kind.
type Score struct {
	Kind    string `json:"kind"`
	Mutants int    `json:"mutants"`
	Killed  int    `json:"killed"`
}

// A Survivor is a mutant that passes the whole suite. If it has a Program, the
// suite has a gap. If not, it may mean the same as the dialect, or differ only
// at open points or by answering "unsupported".
type Survivor struct {
	Kind    string      `json:"kind"`
	Change  string      `json:"change"`
	Program string      `json:"program,omitempty"`
	Want    wire.Answer `json:"want,omitzero"`
	Got     wire.Answer `json:"got,omitzero"`
}

// Gaps returns the survivors that a program tells apart from the dialect.
func (s *Strength) Gaps() []Survivor {
	return slices.DeleteFunc(slices.Clone(s.Survivors), func(s Survivor) bool { return s.Program == "" })
}

// Mutate plants faults in the kit's dialect, one at a time, and tries the suite's
// plain programs on each mutant. On a survivor it then tries the plan's random
// cases, or none if the plan has no end.
func Mutate(ctx context.Context, kit *testscript.Kit, suite []testscript.Case, plan Plan) (*Strength, error) {
	c := kit.Composer()
	written := mutate.NewTrial(slices.Values(suite))
	random := sync.OnceValue(func() *mutate.Trial {
		if plan.Cases <= 0 {
			return &mutate.Trial{}
		}
		return mutate.NewTrial(Cases(kit, plan))
	})
	faults := mutate.Faults(c.Dialect)
	planted, survivors := make([]bool, len(faults)), make([]*Survivor, len(faults))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, fault := range faults {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			m := fault.Plant(c)
			if planted[i] = m != nil; !planted[i] {
				return nil
			}
			if _, killed := written.Killer(m); !killed {
				survivors[i] = pursue(m, random())
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	strength := &Strength{Dialect: c.Dialect.Name, Cases: written.Len(), Kinds: []Score{}, Survivors: []Survivor{}}
	for i, fault := range faults {
		if planted[i] {
			strength.add(string(fault.Kind), survivors[i])
		}
	}
	return strength, nil
}

// pursue describes a survivor, with a program that tells it apart if the trial has one.
func pursue(m *mutate.Mutant, trial *mutate.Trial) *Survivor {
	s := &Survivor{Kind: string(m.Kind), Change: m.Change}
	if k, found := trial.Killer(m); found {
		k = m.Shrink(k)
		s.Program, s.Want, s.Got = k.Program, k.Want, m.Answer(k)
		s.Want.Message = ""
	}
	return s
}

// add counts a mutant, which was killed unless it is given as a survivor.
func (s *Strength) add(kind string, survivor *Survivor) {
	i := slices.IndexFunc(s.Kinds, func(score Score) bool { return score.Kind == kind })
	if i < 0 {
		i, s.Kinds = len(s.Kinds), append(s.Kinds, Score{Kind: kind})
	}
	s.Mutants++
	s.Kinds[i].Mutants++
	if survivor != nil {
		s.Survivors = append(s.Survivors, *survivor)
		return
	}
	s.Killed++
	s.Kinds[i].Killed++
}
