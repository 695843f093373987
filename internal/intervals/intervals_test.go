package intervals

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func TestAgreesWithAList(t *testing.T) {
	type placed struct {
		Entry[int]
		pos int
	}
	rapid.Check(t, func(t *rapid.T) {
		var set Set[int]
		var list []placed
		small := rapid.IntRange(0, 4)
		for step := range 60 {
			switch pos := rapid.IntRange(0, 60).Draw(t, "pos"); step % 6 {
			case 4:
				end, length := pos+small.Draw(t, "removed"), small.Draw(t, "inserted")
				set.Edit(pos, end, length)
				list = slices.DeleteFunc(list, func(e placed) bool { return e.pos-e.Behind <= end && pos < e.pos+e.Ahead })
				for i := range list {
					if list[i].pos > end {
						list[i].pos += length - (end - pos)
					}
				}
			case 5:
				set.Update(pos, func([]Entry[int]) []Entry[int] { return nil })
				list = slices.DeleteFunc(list, func(e placed) bool { return e.pos == pos })
			default:
				added := Entry[int]{step, small.Draw(t, "behind"), 1 + small.Draw(t, "ahead")}
				set.Update(pos, func(there []Entry[int]) []Entry[int] { return append(there, added) })
				list = append(list, placed{added, pos})
			}
			var got []placed
			for pos := range 110 {
				for _, e := range set.At(pos) {
					got = append(got, placed{e, pos})
				}
			}
			slices.SortStableFunc(list, func(a, b placed) int { return a.pos - b.pos })
			require.True(t, slices.Equal(list, got), "%v is not %v", got, list)
			require.Len(t, list, set.Len())
		}
	})
}
