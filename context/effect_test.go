package context_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/context"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

var (
	stack = context.NewStack[string]("stack")
	names = context.NewNames("names")
	key   = context.NewKey("key", "")
	kept  = context.NewKey("kept", context.Memento{})
)

// step is something that a parser can do with properties.
type step struct {
	Op    int
	Word  string
	Inner []step
}

func drawSteps(t *rapid.T, depth int) []step {
	steps := make([]step, rapid.IntRange(0, 4).Draw(t, "steps"))
	for i := range steps {
		steps[i] = step{Op: rapid.IntRange(0, 17).Draw(t, "op"), Word: rapid.SampledFrom([]string{"a", "b"}).Draw(t, "word")}
		if steps[i].Op >= 8 && depth > 0 {
			steps[i].Inner = drawSteps(t, depth-1)
		}
	}
	return steps
}

// perform returns all that the steps saw.
func perform(d *context.Driver, steps []step) (seen string) {
	c := &d.Context
	for _, s := range steps {
		before := d.Properties()
		switch s.Op {
		case 0:
			stack.Push(c, s.Word)
		case 1:
			seen += fmt.Sprint(stack.Pop(c))
		case 2:
			seen += fmt.Sprint(stack.Top(c))
		case 3:
			seen += fmt.Sprint(slices.Collect(stack.All(c)))
		case 4:
			key.Set(c, s.Word)
		case 5:
			seen += "=" + key.Get(c)
		case 6:
			names.Add(c, s.Word)
		case 7:
			seen += fmt.Sprint(names.Has(c, s.Word))
		case 8:
			seen += perform(d, s.Inner)
			d.SetProperties(before)
		case 9:
			d.Watch()
			seen += perform(d, s.Inner)
			d.Unwatch()
		case 10, 11, 12:
			seen += perform(d, s.Inner)
			d.SetProperty([]context.Property{stack, names, key}[s.Op-10], before)
		case 13:
			kept.Set(c, c.Save())
		case 14:
			c.Restore(kept.Get(c))
		default:
			[]context.Property{stack, names, key}[s.Op-15].Revert(c, kept.Get(c))
		}
	}
	return seen
}

func contents(d *context.Driver) string {
	c := &d.Context
	now := func() string {
		return fmt.Sprint(slices.Collect(stack.All(c)), key.Get(c), names.Has(c, "a"), names.Has(c, "b"))
	}
	own, properties := now(), d.Properties()
	defer d.SetProperties(properties)
	c.Restore(kept.Get(c))
	return own + now()
}

func TestReplayEqualsRunningAgain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rule, caller := drawSteps(t, 2), drawSteps(t, 1)
		c := new(context.Driver)
		startAnew := func() context.Memento {
			c.Restore(context.Memento{})
			perform(c, drawSteps(t, 0))
			return c.Save()
		}
		startAnew()
		c.Watch()
		seen := perform(c, rule)
		effect := c.Unwatch()

		// The effect of a caller that had a hit must be right in its turn.
		second := startAnew()
		c.Watch()
		seen = perform(c, caller) + seen
		if !c.Replay(effect) {
			return
		}
		outer, replayed := c.Unwatch(), contents(c)
		c.Restore(second)
		require.Equal(t, seen, perform(c, caller)+perform(c, rule))
		require.Equal(t, contents(c), replayed)

		if third := startAnew(); c.Replay(outer) {
			replayed = contents(c)
			c.Restore(third)
			require.Equal(t, seen, perform(c, caller)+perform(c, rule))
			require.Equal(t, contents(c), replayed)
		}
	})
}

func TestEffectDependsOnlyOnWhatWasRead(t *testing.T) {
	pushA, pushB, pop := step{Op: 0, Word: "a"}, step{Op: 0, Word: "b"}, step{Op: 1}
	for name, test := range map[string]struct {
		first, rule, second []step
		reused              bool
		after               string
	}{
		"a balanced push and pop": {[]step{pushA}, []step{pushB, pop}, []step{pushB, pushB}, true, "stack=[b b]"},
		"the same top":            {[]step{pushA}, []step{pop}, []step{pushB, pushA}, true, "stack=[b]"},
		"another top":             {[]step{pushA}, []step{pop}, []step{pushB}, false, "stack=[b]"},
		"an empty stack":          {nil, []step{pop}, []step{pushB}, false, "stack=[b]"},
		"a key set before its read": {
			nil, []step{{Op: 4, Word: "a"}, {Op: 5}}, []step{{Op: 4, Word: "b"}}, true, "key=a",
		},
		"a name not asked about": {nil, []step{{Op: 7, Word: "a"}}, []step{{Op: 6, Word: "b"}}, true, "names={b}"},
	} {
		first, second := new(context.Driver), new(context.Driver)
		perform(first, test.first)
		first.Watch()
		perform(first, test.rule)
		perform(second, test.second)
		assert.Equal(t, test.reused, second.Replay(first.Unwatch()), name)
		assert.Equal(t, test.after, second.String(), name)
	}
}

func TestEffectOfManyQuestionsDependsOnTheWholeSet(t *testing.T) {
	with := func(name string) *context.Driver {
		c := new(context.Driver)
		names.Add(&c.Context, name)
		return c
	}
	c := with("x")
	c.Watch()
	for i := range 100 {
		names.Has(&c.Context, fmt.Sprint(i))
	}
	effect := c.Unwatch()
	assert.True(t, with("x").Replay(effect))
	assert.False(t, with("99").Replay(effect))
}

func TestSlidingKeepsValuesAndAllowsPops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		slid, still := new(context.Driver), new(context.Driver)
		for range 3 {
			steps := drawSteps(t, 1)
			require.Equal(t, perform(still, steps), perform(slid, steps))
			slid.Slide("", context.Position{})
			require.Equal(t, contents(still), contents(slid))
		}
	})
}
