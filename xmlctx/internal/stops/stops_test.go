package stops

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func isLetter(_ Run, b byte) bool { return 'a' <= b && b <= 'z' }

func TestVectorsAgreeWithThePortablePath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		sets := NewSets(func(Run, byte) bool { return random.IntN(2) == 0 })
		text := make([]byte, blockSize*random.IntN(room/blockSize+1))
		for i := range text {
			text[i] = byte(random.Uint32())
		}
		var got, want bitmaps
		classify(sets, text, &got)
		classifyPortably(sets, text, &want)
		require.Equal(t, want, got)
	})
}

func TestEndIsWhereALoopWouldStop(t *testing.T) {
	has := func(run Run, b byte) bool { return b != "<\"="[run] && b != 0 }
	sets, x := NewSets(has), new(Index)
	rapid.Check(t, func(t *rapid.T) {
		var whole strings.Builder
		for _, size := range rapid.SliceOfN(rapid.IntRange(0, 700), 1, 40).Draw(t, "sizes") {
			whole.WriteString(strings.Repeat("a", size) + rapid.SampledFrom([]string{"<", `"`, "=", "é", "\x00", ""}).Draw(t, "stop"))
		}
		from := rapid.IntRange(0, whole.Len()).Draw(t, "from")
		x.Cover(sets, whole.String(), from)
		text := whole.String()[from:min(from+room-padding, whole.Len())] + strings.Repeat("\x00", wordSize+1)
		for run := range runs {
			for place, want := len(text)-1, 0; place >= 0; place-- {
				if text[place] >= 0x80 || !has(run, text[place]) {
					want = place
				}
				if got := x.End(run, uint(place)); got != uint(want) || x.At(got) != text[want] {
					t.Fatalf("run %d from %d ends at %d, want %d", run, place, got, want)
				}
			}
		}
	})
}

func TestSame(t *testing.T) {
	sets, x := NewSets(isLetter), new(Index)
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.StringMatching("[a-z]{1,40}").Draw(t, "name")
		changed := rapid.IntRange(0, len(name)-1).Draw(t, "changed")
		x.Cover(sets, name+name[:changed]+"?"+name[changed+1:], 0)
		for size := range len(name) + 1 {
			require.Equal(t, size <= changed, x.Same(0, uint(len(name)), uint(size)))
		}
	})
}

func TestAnIndexLastsOnlyForItsText(t *testing.T) {
	text, x := strings.Repeat("a", 2*room), new(Index)
	for _, next := range []struct {
		text string
		kept bool
	}{{text, true}, {text[:room], true}, {text[:room/2], false}, {text[1:], false}} {
		x.Cover(NewSets(isLetter), text, 0)
		x.Use(next.text)
		assert.Equal(t, next.kept, x.Covers(0))
	}
}

func BenchmarkClassify(b *testing.B) {
	sets, text, into := NewSets(isLetter), []byte(strings.Repeat("<a>text</a>", room)[:room]), new(bitmaps)
	for name, run := range map[string]func(*Sets, []byte, *bitmaps){"chosen": classify, "portable": classifyPortably} {
		b.Run(name, func(b *testing.B) {
			for b.SetBytes(room); b.Loop(); {
				run(sets, text, into)
			}
		})
	}
}
