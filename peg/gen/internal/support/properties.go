//nolint:unused // Generated code is the caller.
package support

// stacks gives a number to each different stack, so that a property is saved, restored and compared
// as that number. The empty stack is 0.
type stacks[T comparable] struct {
	cells []cell[T]
	index map[stackKey[T]]int32 // of the stacks that are not among the first few on the one below
}

type stackKey[T comparable] struct {
	value T
	below int32
}

type cell[T comparable] struct {
	stackKey[T]
	height int32
	above  [4]int32
}

func topOf[T comparable](s *stacks[T], stack int32) (value T) {
	if stack != 0 {
		value = s.cells[stack].value
	}
	return value
}

func pushed[T comparable](s *stacks[T], below int32, value T) int32 {
	if s.cells == nil {
		s.cells = make([]cell[T], 1, 8)
	}
	key, made := stackKey[T]{value, below}, int32(len(s.cells))
	above, count := &s.cells[below].above, 0
	for ; count < len(above) && above[count] != 0; count++ {
		if s.cells[above[count]].value == value {
			return above[count]
		}
	}
	switch {
	case count < len(above):
		above[count] = made
	case s.index == nil:
		s.index = map[stackKey[T]]int32{key: made}
	default:
		if known := s.index[key]; known != 0 {
			return known
		}
		s.index[key] = made
	}
	s.cells = append(s.cells, cell[T]{stackKey: key, height: s.cells[below].height + 1})
	return made
}

func (p *parser) push(text string) {
	p.props[stackProperty] = pushed(&p.texts, p.props[stackProperty], text)
}

func (p *parser) peek(pos int) int {
	if p.props[stackProperty] == 0 {
		return failed
	}
	return p.accept(topOf(&p.texts, p.props[stackProperty]), pos)
}

func (p *parser) peekInAnyCase(pos int) int {
	if p.props[stackProperty] == 0 {
		return failed
	}
	return p.inAnyCase(topOf(&p.texts, p.props[stackProperty]), pos)
}

func (p *parser) enqueue(text string) {
	p.props[addedProperty] = pushed(&p.texts, p.props[addedProperty], text)
}

// dequeue moves the oldest text of the queue to the stack. Texts move from the stack of those that were
// added to that of those that are due, in reverse, when that is empty.
func (p *parser) dequeue() bool {
	added, due := p.props[addedProperty], p.props[dueProperty]
	if due == 0 {
		for ; added != 0; added = p.texts.cells[added].below {
			due = pushed(&p.texts, due, topOf(&p.texts, added))
		}
	}
	if due == 0 {
		return false
	}
	p.props[addedProperty], p.props[dueProperty] = added, p.texts.cells[due].below
	p.push(topOf(&p.texts, due))
	return true
}

// discard removes the top of the stack, unless pos says that a match has failed.
func (p *parser) discard(pos int) int {
	if pos < 0 || p.props[stackProperty] == 0 {
		return failed
	}
	p.props[stackProperty] = p.texts.cells[p.props[stackProperty]].below
	return pos
}

// nameTable has the names of one stack as a set. It follows the property only when it is asked,
// so backtracking costs nothing.
type nameTable struct {
	stack int32
	names map[string]bool
}

func (p *parser) isDeclared(property int, name string) bool {
	t, wanted := &p.tables[property], p.props[property]
	if t.stack == wanted {
		return t.names[name]
	}
	if t.names == nil {
		t.names = map[string]bool{}
	}
	cells, shared := p.texts.cells, wanted
	for t.stack != shared {
		if cells[t.stack].height < cells[shared].height {
			shared = cells[shared].below
			continue
		}
		delete(t.names, cells[t.stack].value)
		t.stack = cells[t.stack].below
	}
	for stack := wanted; stack != shared; stack = cells[stack].below {
		t.names[cells[stack].value] = true
	}
	t.stack = wanted
	return t.names[name]
}

// declare adds no name twice, so that removing one from the set is always right.
func (p *parser) declare(property int, name string) {
	if !p.isDeclared(property, name) {
		p.props[property] = pushed(&p.texts, p.props[property], name)
	}
}

// What a region says of a word, if it says anything.
const (
	reservedHere = 'r'
	freeHere     = 'f'
)

// regionTable numbers the sets of words that regions have reserved or freed. Each has a byte for every such word.
type regionTable struct {
	sets    stacks[string]
	entered map[[2]int32]int32
}

// enterRegion takes a byte for each word, which is '.' if the region does not mention it.
func (p *parser) enterRegion(region int32, words string) {
	r, step := &p.regions, [2]int32{p.props[regionsProperty], region}
	inside := r.entered[step]
	if inside == 0 {
		merged := []byte(words)
		for i, status := range []byte(topOf(&r.sets, step[0])) {
			if merged[i] != reservedHere && merged[i] != freeHere {
				merged[i] = status
			}
		}
		if r.entered == nil {
			r.entered = map[[2]int32]int32{}
		}
		inside = pushed(&r.sets, 0, string(merged))
		r.entered[step] = inside
	}
	p.props[regionsProperty] = inside
}

func (p *parser) isReservedHere(word int, elsewhere bool) bool {
	words := topOf(&p.regions.sets, p.props[regionsProperty])
	return words != "" && words[word] == reservedHere || elsewhere && (words == "" || words[word] != freeHere)
}
