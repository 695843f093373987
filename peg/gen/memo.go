package gen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
)

// outputPiles returns the piles on which the function leaves items for its caller.
func (f *function) outputPiles() (piles []*channel) {
	if f.owner != nil {
		piles = slices.DeleteFunc(f.fields(f.owner, f.notes[f.node].source.Labels), func(ch *channel) bool { return !ch.isPile })
	}
	if f.pile != nil {
		piles = append(piles, f.pile)
	}
	return piles
}

// unpack takes the function's values from the outcome called known.
func (f *function) unpack() {
	channels := slices.Concat(f.results, f.outputPiles())
	if len(channels) == 0 {
		return
	}
	f.say("if known.end >= 0 {")
	for i, ch := range channels {
		if ch.isPile {
			ch.hasFolds = true
			f.say("drop(&%s, known.values[%d])", ch.name, i)
		} else {
			f.say("%s, _ = known.values[%d].(%s)", ch.name, i, ch.goType)
		}
	}
	f.say("}")
}

// memoized writes a rule that asks the memo if it may have run here before.
func (f *function) memoized(seeds string, body func()) {
	n, slot := f.node, f.newSlots(1)
	touches, context := fmt.Sprintf("%#b", f.touches[n.ID]), slices.DeleteFunc([]string{seeds}, func(s string) bool { return s == "" })
	if f.Of(n).UsesBoundary {
		touches += "|p.boundaryAt(p.bound).touches[0]"
		context = append(context, "p.placeContext(pos, true, p.bound)")
	} else if f.has(f.Root, analysis.Water) {
		context = append(context, fmt.Sprintf("p.placeContext(pos, %t, 0)", f.has(n, analysis.Water)))
	}
	if f.has(n, analysis.Gaps) || f.Of(n).UsesBoundary && f.has(f.Root, analysis.Gaps) {
		context = append(context, "p.gapBefore(pos)<<62")
	}
	before, isRecorded := f.mark(), f.declare("isRecorded", "bool")
	f.say("if pos >= p.fresh[%d] {\np.fresh[%[1]d] = pos + 1", slot)
	f.say("} else if known := p.recall(%d, pos, %s, %s); known != nil {", slot, touches, cmp.Or(strings.Join(context, "|"), "0"))
	f.unpack()
	if f.writes[n.ID]&^f.touches[n.ID] != 0 {
		f.say("p.repeatComments(known, pos)")
	}
	values := namesOf(f.results)
	for _, pile := range f.outputPiles() {
		values = append(values, fmt.Sprintf("drop(&%s, lift(&%[1]s, %s))", pile.name, before.height(pile)))
	}
	opening := ""
	if f.mode == explaining {
		outer := f.declare("around", "frame")
		opening, values = "\n"+outer+" = p.openFrame()", []string{"p.closeRecorded(" + outer + ")"}
		f.say("p.repeatMisses(known.values[0])")
	}
	f.say("%s\n} else {\n%s = true%s\n}", f.returning("known.end"), isRecorded, opening)
	if f.Of(n).Recursive {
		f.deeper(body)
	} else {
		body()
	}
	f.say("if %s {\np.remember(%s)\n}", isRecorded, strings.Join(append([]string{"pos"}, values...), ", "))
}

func (g *generator) newSlots(count int) (first int) {
	g.slots += count
	return g.slots - count
}
