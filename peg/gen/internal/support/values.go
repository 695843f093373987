//nolint:unused // Generated code is the caller.
package support

import (
	"math/bits"
	"slices"
)

// slab hands out values from arrays, which spares an allocation for each.
type slab[T any] struct {
	items []T
	usage
}

// usage counts the values that a slab has handed out.
type usage struct {
	used, before int     // from its present array; from the earlier ones
	rate         float32 // for each byte of the earlier inputs
}

// endInput keeps only the rate. What is left of the array must go, or else one result would keep the next alive.
func (u *usage) endInput(size int) {
	if count := u.used + u.before; count > 0 {
		*u = usage{rate: (u.rate + float32(count)/float32(size+1)) / 2}
	}
}

// nextArray returns the length of a slab's next array, whose values have so many words. It expects the rest
// of the input to need them at the same rate, and errs on the low side, because what is left over is wasted.
func (p *parser) nextArray(u *usage, words, pos int) int {
	const word, fewestBytes, mostBytes = bits.UintSize / 8, 96, 32 << 10
	u.used, u.before = 0, u.before+u.used
	before, rest := float32(u.before), float32(len(p.in)-pos)
	count := 0.5 * u.rate * rest
	if u.before > 0 {
		count = 0.7 * before * rest / float32(pos+1)
		if count > 3*before {
			count = 3 * before
		}
		count += before / 8
	}
	size := mostBytes
	if wanted := count * float32(words*word); wanted < mostBytes {
		size = max(int(wanted), fewestBytes)
	}
	// The allocator has the powers of two and the sizes halfway between them, and keeps 8 bytes of the large ones.
	step := 1 << (bits.Len(uint(size)) - 2)
	size = min((size+step-1)&-step, mostBytes)
	if size > 8*word*word {
		size -= 8
	}
	return max(int(uint32(size/word)/uint32(words)), 1)
}

// pile collects the items of the lists that are being read, with those of the innermost on top.
type pile[T any] struct {
	stretch[T]
	lists slab[T]
}

// stretch is some items, of which a few may each stand for a whole other stretch. So the memo can
// repeat the items of a hidden rule in constant time.
type stretch[T any] struct {
	items []T
	folds []fold[T]
}

type fold[T any] struct {
	index int
	inner *stretch[T]
}

// cutBack leaves a pile with so many items.
func cutBack[T any](p *pile[T], height int) {
	p.items = p.items[:height]
	for len(p.folds) > 0 && p.folds[len(p.folds)-1].index >= height {
		p.folds = p.folds[:len(p.folds)-1]
	}
}

func emptyPile[T any](p *pile[T], inputSize int) {
	p.items, p.folds, p.lists.items = emptied(p.items, inputSize), nil, nil
	p.lists.endInput(inputSize)
}

// take removes the items above a height, and returns them as a list without spare capacity.
func take[T any](p *pile[T], in *parser, words, pos, height int) []T {
	if len(p.folds) > 0 && p.folds[len(p.folds)-1].index >= height {
		return unfolded(lift(p, height))
	}
	items, s := p.items[height:], &p.lists
	if len(items) == 0 {
		return nil
	} else if len(items) > len(s.items)-s.used {
		s.items = make([]T, max(len(items), in.nextArray(&s.usage, words, pos)))
	}
	list := s.items[s.used:][:len(items):len(items)]
	if len(items) == 1 {
		list[0] = items[0]
	} else {
		copy(list, items)
	}
	s.used += len(items)
	p.items = p.items[:height]
	return list
}

// lift removes the items above a height, and returns them as they are.
func lift[T any](p *pile[T], height int) *stretch[T] {
	if len(p.items) == height {
		return nil
	}
	lifted, folds := &stretch[T]{items: slices.Clone(p.items[height:])}, p.folds
	cutBack(p, height)
	for _, f := range folds[len(p.folds):] {
		lifted.folds = append(lifted.folds, fold[T]{f.index - height, f.inner})
	}
	return lifted
}

// drop puts what lift has returned on a pile, and returns it.
func drop[T any](p *pile[T], lifted any) any {
	const longestCopied = 8
	switch s, _ := lifted.(*stretch[T]); {
	case s == nil:
	case len(s.items) > longestCopied:
		p.folds = append(p.folds, fold[T]{len(p.items), s})
		p.items = append(p.items, s.items[0])
	default:
		for _, f := range s.folds {
			p.folds = append(p.folds, fold[T]{len(p.items) + f.index, f.inner})
		}
		p.items = append(p.items, s.items...)
	}
	return lifted
}

// unfolded works from the last item to the first, and without recursion, because folds nest as deeply as a list is long.
func unfolded[T any](whole *stretch[T]) (list []T) {
	for path := []stretch[T]{*whole}; len(path) > 0; {
		s := &path[len(path)-1]
		last, lastFold := len(s.items)-1, len(s.folds)-1
		switch {
		case last < 0:
			path = path[:len(path)-1]
		case lastFold >= 0 && s.folds[lastFold].index == last:
			inner := s.folds[lastFold].inner
			s.items, s.folds = s.items[:last], s.folds[:lastFold]
			path = append(path, *inner)
		default:
			list, s.items = append(list, s.items[last]), s.items[:last]
		}
	}
	slices.Reverse(list)
	return slices.Clip(list)
}

// as returns a value as one of its types, and nil as the zero value.
func as[T any](value any) T {
	converted, _ := value.(T)
	return converted
}

// unless keeps a null out of an interface, where it would not be nil.
func unless[T any](isNull bool, value T) (none T) {
	if isNull {
		return none
	}
	return value
}
