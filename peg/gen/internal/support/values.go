//nolint:unused // Generated code is the caller.
package support

import "slices"

// slab hands out structs from arrays, which spares an allocation for each.
type slab[T any] struct {
	items []T
	used  int
}

const longestSlab = 256

func allocate[T any](s *slab[T]) *T {
	if s.used == len(s.items) {
		s.items, s.used = make([]T, min(s.used+s.used/2+2, longestSlab)), 0
	}
	s.used++
	return &s.items[s.used-1]
}

// pile collects the items of the lists that are being read, with those of the innermost on top.
type pile[T any] struct {
	stretch[T]
	room []T // what is left of the array that short lists are cut from
	size int // of that array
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
	*p = pile[T]{stretch: stretch[T]{items: emptied(p.items, inputSize)}}
}

// take removes the items above a height, and returns them as a list without spare capacity.
func take[T any](p *pile[T], height int) []T {
	count := len(p.items) - height
	switch {
	case count == 0:
		return nil
	case len(p.folds) > 0 && p.folds[len(p.folds)-1].index >= height:
		return unfolded(lift(p, height))
	case count > len(p.room):
		p.size = min(2*p.size+4, 4*longestSlab)
		p.room = make([]T, max(count, p.size))
	}
	list := p.room[:count:count]
	copy(list, p.items[height:])
	p.room, p.items = p.room[count:], p.items[:height]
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
