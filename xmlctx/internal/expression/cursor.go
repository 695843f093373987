package expression

import "slices"

// cursor gives the nodes of a node-set one at a time, each once. Start may be called again at any point.
type cursor interface {
	start(focus)
	next() (_ node, found bool)
}

// oneNode is the context, or the root.
type oneNode struct {
	isRoot, isDue bool
	at            node
}

func (o *oneNode) start(f focus) {
	o.isDue = true
	if !o.isRoot {
		o.at = f.at
	}
}

func (o *oneNode) next() (node, bool) {
	found := o.isDue
	o.isDue = false
	return o.at, found
}

// list has all its nodes before it gives the first.
type list struct {
	collect func(into []node, f focus) []node
	nodes   []node
	taken   int
}

func (l *list) start(f focus) { l.nodes, l.taken = l.collect(l.nodes[:0], f), 0 }

func (l *list) next() (node, bool) {
	if l.taken == len(l.nodes) {
		return node{}, false
	}
	l.taken++
	return l.nodes[l.taken-1], true
}

func appendAll(into []node, c cursor, f focus) []node {
	c.start(f)
	for n, found := c.next(); found; n, found = c.next() {
		into = append(into, n)
	}
	return into
}

// union gives the nodes of all its parts in document order.
func union(parts ...cursor) *list {
	return &list{collect: func(into []node, f focus) []node {
		for _, part := range parts {
			into = appendAll(into, part, f)
		}
		slices.SortFunc(into, inDocumentOrder)
		return slices.Compact(into)
	}}
}

// filter is a predicate.
type filter struct {
	candidates cursor
	counted    *list // the same, if the predicate asks how many there are
	holds      func(focus) bool
	last       float64 // the last position at which it can hold
	position   int
}

func (p *filter) start(f focus) {
	p.candidates.start(f)
	p.position = 0
}

func (p *filter) next() (node, bool) {
	for float64(p.position) < p.last {
		n, found := p.candidates.next()
		if !found {
			break
		}
		p.position++
		at := focus{at: n, position: p.position}
		if p.counted != nil {
			at.size = len(p.counted.nodes)
		}
		if p.holds(at) {
			return n, true
		}
	}
	return node{}, false
}

// join takes a step from each of its contexts.
type join struct {
	contexts, along cursor
	// mayRepeat says that two contexts can lead to one node.
	mayRepeat bool
	// repeatsToTheEnd says that all that follows a repeated node along the step has been given too.
	// Stopping there is what keeps ".//a//a" linear.
	repeatsToTheEnd bool

	isUnderWay bool
	round      uint32
	givenIn    []uint32 // the last round in which each entry was given
}

func (j *join) start(f focus) {
	j.contexts.start(f)
	j.isUnderWay = false
	j.round++
	if j.round == 0 {
		j.round, j.givenIn = 1, nil
	}
}

func (j *join) next() (node, bool) {
	for {
		if !j.isUnderWay {
			context, found := j.contexts.next()
			if !found {
				return node{}, false
			}
			j.along.start(focus{at: context})
		}
		n, found := j.along.next()
		j.isUnderWay = found
		if found && (!j.mayRepeat || j.isNew(n)) {
			return n, true
		}
		j.isUnderWay = found && !j.repeatsToTheEnd
	}
}

func (j *join) isNew(n node) bool {
	if n.part != 0 { // only a context can be such a node
		return true
	}
	if lacking := int(n.at) + 1 - len(j.givenIn); lacking > 0 {
		j.givenIn = append(j.givenIn, make([]uint32, lacking)...)
	}
	isNew := j.givenIn[n.at] != j.round
	j.givenIn[n.at] = j.round
	return isNew
}

// count does not go through the nodes of a step that knows their number, as "preceding-sibling::a" does.
func count(c cursor, f focus) (n int) {
	var direct *step
	if j, ok := c.(*join); ok && !j.mayRepeat {
		direct, _ = j.along.(*step)
	}
	c.start(f)
	for _, found := c.next(); found; _, found = c.next() {
		n++
		if direct != nil {
			n += direct.skipRun()
		}
	}
	return n
}
