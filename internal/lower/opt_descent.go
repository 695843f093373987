package lower

import (
	"slices"
	"unsafe"

	"github.com/atoll-peg/atoll/internal/charset"
)

// An operand in a grammar of expressions passes through a dozen rules, choices and operator tables,
// nearly all of which only hand on its value. A descent goes from a rule straight to the innermost
// parser that the first byte leads to, and on the way back calls only the layers that the next byte concerns.

// layer describes a closure that calls one other at its own position, and mostly returns what that does.
type layer[T any] struct {
	branches []branch[T]
	rule     *rule[T] // if it is the call of one

	// After a match, resume does the rest of the layer's work. It has none unless a symbol of goesOn is next.
	goesOn charset.Symbols
	resume func(s *State, start int, v T, end int) (T, int)
}

// branch is the closure that a layer calls at some symbols. A rule's is not lowered yet, hence the pointer.
type branch[T any] struct {
	on    charset.Symbols
	inner *Func[T]
}

// identity tells closures apart, which Go has no other way to do. Whatever wraps a layer is thus no layer.
func identity[T any](f Func[T]) unsafe.Pointer { return *(*unsafe.Pointer)(unsafe.Pointer(&f)) }

func (l *Lowerer) descends() bool { return l.mode == Fast && l.Optimises() }

// layered notes that f is a layer, and returns it.
func layered[T any](l *Lowerer, f Func[T], as layer[T]) Func[T] {
	if l.descends() {
		l.layers[identity(f)] = &as
	}
	return f
}

// path is the layers between a rule and the parser that does the work at some first byte.
type path[T any] struct {
	innermost Func[T]
	slots     []int // of the rules, outermost first
	depth     int   // that they add
	goesOn    *charset.Table
	returns   []pathReturn[T] // innermost first
}

type pathReturn[T any] struct {
	goesOn *charset.Table
	resume func(s *State, start int, v T, end int) (T, int)
	depth  int
}

// maxLayers bounds the work of finding paths. Beyond it, the next rule starts a descent of its own.
const maxLayers = 64

// descending returns a closure that does what call does, which is the plain call of r.
func descending[T any](l *Lowerer, r *rule[T], call Func[T]) Func[T] {
	if !l.descends() {
		return call
	}
	paths, own := new([256]*path[T]), r.slot
	descend := layered(l, func(s *State, pos int) (T, int) {
		started := s.started
		if uint(pos) >= uint(len(s.in)) || pos <= started[own] {
			return call(s, pos)
		}
		p, outer := paths[s.in[pos]], s.depth
		depth := outer + p.depth
		if depth > int(s.ceiling.Load()) {
			return call(s, pos)
		}
		if len(p.slots) > 1 {
			for _, slot := range p.slots[1:] {
				if pos <= started[slot] {
					return call(s, pos)
				}
			}
			for _, slot := range p.slots[1:] {
				started[slot] = pos
			}
		}
		started[own] = pos
		s.depth, s.deepest = depth, max(s.deepest, depth)
		v, end := p.innermost(s, pos)
		for returns := p.returns; end >= 0 && s.isAt(p.goesOn, end); returns = returns[1:] {
			if end < len(s.in) {
				for next := s.in[end]; len(returns) > 0 && !returns[0].goesOn[next]; {
					returns = returns[1:]
				}
			}
			if len(returns) == 0 {
				break
			}
			s.depth = outer + returns[0].depth
			v, end = returns[0].resume(s, pos, v, end)
		}
		s.depth = outer
		return v, end
	}, layer[T]{branches: []branch[T]{{charset.AllSymbols, &r.body}}, rule: r})
	l.finishing = append(l.finishing, func() {
		findPaths(l, paths, path[T]{innermost: descend}, charset.AllSymbols, charset.Symbols{}, maxLayers)
	})
	return descend
}

// isAt reports whether the byte at pos may be in a set. Outside the window it may.
func (s *State) isAt(set *charset.Table, pos int) bool {
	return uint(pos) >= uint(len(s.in)) || set[s.in[pos]]
}

// findPaths fills in the paths that go on from p at some symbols. Its layers so far concern goesOn.
func findPaths[T any](l *Lowerer, paths *[256]*path[T], p path[T], on, goesOn charset.Symbols, layersLeft int) {
	if next, isLayer := l.layers[identity(p.innermost)].(*layer[T]); isLayer && layersLeft > 0 {
		deeper := p
		if next.rule != nil {
			if deeper.slots = append(slices.Clip(p.slots), next.rule.slot); next.rule.counts {
				deeper.depth++
			}
		}
		if next.resume != nil {
			deeper.returns = slices.Concat([]pathReturn[T]{{l.table(next.goesOn), next.resume, p.depth}}, p.returns)
		}
		for _, b := range next.branches {
			if taken := on.And(b.on); !taken.IsEmpty() {
				deeper.innermost, on = *b.inner, on.And(taken.Not())
				findPaths(l, paths, deeper, taken, goesOn.Or(next.goesOn), layersLeft-1)
			}
		}
	}
	if on.IsEmpty() {
		return
	}
	found := p
	found.goesOn = l.table(goesOn)
	for b := range on.All() {
		if b != charset.End {
			paths[b] = &found
		}
	}
}
