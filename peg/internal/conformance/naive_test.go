package conformance

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/peg"
)

// world is the whole state of the naive interpreter. It is copied, never restored.
type world struct {
	pos      int
	content  int // the end of the last thing consumed that is not trivia
	stack    []string
	names    []string
	key      string
	saved    []string // the names when they were last saved
	reserved bool
}

type outcome struct {
	world
	value     string
	ok        bool
	committed bool
}

// place is what an expression gets from its call path.
type place struct {
	boundary *[]item
	dry      int
	trying   int // where an item of a boundary is being tried
	seeds    map[[2]int]*seed
}

func (at place) under(boundary *[]item) place {
	at.boundary = boundary
	return at
}

type item struct {
	*expr
	boundary *[]item
	operator bool   // it counts only if it consumes something
	then     []item // of an infix operator: one of these must come after it
	tried    bool   // it only marks the boundary of an item that is being tried
}

type seed struct {
	outcome
	used bool
}

// naive follows the documented semantics word for word, at any cost.
type naive struct {
	grammar
	input          string
	fuel           int
	soft, optional map[*expr]bool
}

type outOfFuel struct{}

// interpret returns false if the case takes too long without a memo.
func interpret(g grammar, input string) (result outcome, finished bool) {
	n := &naive{grammar: g, input: input, fuel: 20_000, soft: map[*expr]bool{}, optional: map[*expr]bool{}}
	for range len(g) + 1 {
		for _, body := range g {
			n.classify(body)
		}
	}
	defer func() {
		if thrown := recover(); thrown != nil && thrown != (outOfFuel{}) {
			panic(thrown)
		}
	}()
	end := &[]item{{expr: &expr{op: "eof"}}}
	return n.eval(&expr{op: "call"}, world{}, place{end, -1, -1, map[[2]int]*seed{}}), true
}

func (n *naive) classify(e *expr) {
	for _, kid := range e.kids {
		n.classify(kid)
	}
	for _, is := range []map[*expr]bool{n.soft, n.optional} {
		switch e.op {
		case "opt", "star", "get", "until", "water", "boundary":
			is[e] = true
		case "lit", "fold":
			is[e] = e.text == ""
		case "call":
			is[e] = is[n.grammar[e.rule]]
		case "list":
			is[e] = is[e.kids[0]]
		case "seq":
			is[e] = !slices.ContainsFunc(e.kids, func(kid *expr) bool { return !is[kid] })
		case "or":
			is[e] = slices.ContainsFunc(e.kids, func(kid *expr) bool { return is[kid] })
		case "and", "not", "class", "eof", "peek", "pop", "drop", "save", "revert", "name", "keyword", "touching":
		default:
			is[e] = is[e.kids[0]]
		}
	}
	n.soft[e] = n.soft[e] || e.op == "sea" || e.op == "tokenSea"
}

func matched(w world, size int, value string) outcome {
	if size > 0 {
		w.pos += size
		w.content = w.pos
	}
	return outcome{world: w, value: value, ok: true}
}

func when(ok bool, o outcome) outcome {
	if ok {
		return o
	}
	return outcome{}
}

func (n *naive) eval(e *expr, w world, at place) outcome {
	if n.fuel--; n.fuel < 0 {
		panic(outOfFuel{})
	}
	rest := n.input[w.pos:]
	switch e.op {
	case "lit", "fold":
		return when(strings.HasPrefix(rest, e.text), matched(w, len(e.text), ""))
	case "class":
		r, size := utf8.DecodeRuneInString(rest)
		return when(size > 0 && (e.text == "" || strings.ContainsRune(e.text, r)), matched(w, size, ""))
	case "eof":
		return when(rest == "", matched(w, 0, ""))
	case "touching":
		return when(w.content == w.pos, matched(w, 0, ""))
	case "get":
		return matched(w, 0, w.key)
	case "peek", "pop", "drop":
		return useTop(e.op, w, rest)
	case "save":
		w.saved = w.names
		return matched(w, 0, "")
	case "revert":
		w.names = w.saved
		return matched(w, 0, "")
	case "name":
		return when(strings.HasPrefix(rest, "b") || strings.HasPrefix(rest, "a") && !w.reserved, matched(w, 1, ""))
	case "keyword":
		return when(strings.HasPrefix(rest, "a") && !strings.HasPrefix(rest, "ab"), matched(w, 1, ""))
	case "water":
		return n.water(nil, w, at, *at.boundary)
	case "boundary":
		return when(at.trying == w.pos || slices.ContainsFunc(*at.boundary, func(i item) bool { return i.tried }) || n.stops(*at.boundary, w), matched(w, 0, ""))
	case "list":
		round := &expr{op: "right", kids: []*expr{e.kids[1], e.kids[0]}}
		n.soft[round], n.optional[round] = n.soft[e.kids[0]] && n.soft[e.kids[1]], n.optional[e.kids[0]] && n.optional[e.kids[1]]
		rounds := &expr{op: "star", kids: []*expr{round}}
		n.soft[rounds], n.optional[rounds] = true, true
		return n.sequence([]*expr{e.kids[0], rounds}, false, w, at)
	case "right":
		return n.sequence(e.kids, true, w, at)
	case "padded":
		o := n.eval(e.kids[0], n.padding(w), at)
		if o.ok {
			o.world = n.padding(o.world)
		}
		return o
	case "reserving", "freeing":
		inside := w
		inside.reserved = e.op == "reserving"
		o := n.eval(e.kids[0], inside, at)
		o.reserved = w.reserved
		return o
	case "table":
		return table{n, e, at}.climb(w, 0)
	case "call":
		return n.call(e.rule, w, at)
	case "seq":
		return n.sequence(e.kids, false, w, at)
	case "or":
		return n.choice(e.kids, w, at)
	case "opt":
		return n.choice([]*expr{e.kids[0], {op: "lit"}}, w, at)
	case "star":
		return n.repeat(e.kids[0], 0, 1000, w, at)
	case "plus":
		return n.repeat(e.kids[0], 1, 1000, w, at)
	case "twice":
		return n.repeat(e.kids[0], 2, 3, w, at)
	case "until":
		return n.repeat(&expr{op: "seq", kids: []*expr{{op: "not", kids: e.kids}, {op: "class"}}}, 0, 1000, w, at)
	case "island":
		return n.island(e.kids[0], w, at)
	case "sea", "tokenSea":
		return n.sea(e, w, at)
	default:
		return n.wrapper(e, w, at)
	}
}

func (n *naive) padding(w world) world {
	return matched(w, len(n.input)-w.pos-len(strings.TrimLeft(n.input[w.pos:], "é")), "").world
}

func useTop(op string, w world, rest string) outcome {
	if len(w.stack) == 0 {
		return outcome{}
	}
	top := w.stack[len(w.stack)-1]
	if op != "peek" {
		w.stack = w.stack[:len(w.stack)-1]
	}
	if op == "drop" {
		return matched(w, 0, top)
	}
	return when(strings.HasPrefix(rest, top), matched(w, len(top), top))
}

func (n *naive) wrapper(e *expr, w world, at place) outcome {
	o := n.eval(e.kids[0], w, at)
	switch {
	case e.op == "and" || e.op == "not":
		return when(o.ok == (e.op == "and"), matched(w, 0, ""))
	case !o.ok:
		return outcome{committed: o.committed || e.op == "cut"}
	}
	text := n.input[w.pos:o.pos]
	switch e.op {
	case "trivia":
		o.content = w.content
	case "span":
		o.value += fmt.Sprint(peg.Span{Start: w.pos, End: max(o.content, w.pos)})
	case "short":
		return when(isShort(o.value), o)
	case "push":
		o.stack, o.value = append(slices.Clip(o.stack), text), ""
	case "declare":
		o.names, o.value = append(slices.Clip(o.names), text), ""
	case "declared":
		o.value = ""
		return when(slices.Contains(o.names, text), o)
	case "set":
		o.key, o.value = text, ""
	case "scopeStack":
		o.stack = w.stack
	case "scopeNames":
		o.names = w.names
	case "scopeKey":
		o.key = w.key
	}
	return o
}

func (n *naive) call(rule int, w world, at place) outcome {
	id := [2]int{rule, w.pos}
	if sown := at.seeds[id]; sown != nil {
		sown.used = true
		return when(sown.ok, sown.outcome)
	}
	sown := new(seed)
	at.seeds[id] = sown
	defer delete(at.seeds, id)
	for {
		sown.used = false
		o := n.eval(n.grammar[rule], w, at)
		if !sown.ok && !o.ok {
			return o
		}
		if !o.ok || sown.ok && o.pos <= sown.pos {
			return sown.outcome
		}
		o.value = fmt.Sprintf("r%d(%s)", rule, o.value)
		sown.outcome = o
		if !sown.used {
			return o
		}
	}
}

func (n *naive) sequence(kids []*expr, keepsLast bool, w world, at place) outcome {
	boundaries := make([]*[]item, len(kids))
	boundaries[len(kids)-1] = at.boundary
	for i := len(kids) - 2; i >= 0; i-- {
		items := []item{{expr: kids[i+1], boundary: boundaries[i+1]}}
		if n.soft[kids[i+1]] {
			items = append(items, *boundaries[i+1]...)
		}
		boundaries[i] = &items
	}
	all := matched(w, 0, "")
	for i, kid := range kids {
		o := n.eval(kid, all.world, at.under(boundaries[i]))
		if !o.ok {
			return o
		}
		if keepsLast {
			all.value = ""
		}
		all.world, all.value = o.world, all.value+o.value
	}
	return all
}

func (n *naive) choice(options []*expr, w world, at place) outcome {
	for _, option := range options {
		if o := n.eval(option, w, at); o.ok || o.committed {
			return when(o.ok, o)
		}
	}
	return outcome{}
}

func (n *naive) repeat(body *expr, atLeast, atMost int, w world, at place) outcome {
	boundary := new([]item)
	*boundary = append([]item{{expr: body, boundary: boundary}}, *at.boundary...)
	all := matched(w, 0, "")
	for count := 0; count < atMost; count++ {
		o := n.eval(body, all.world, at.under(boundary))
		if !o.ok {
			return when(count >= atLeast && !o.committed, all)
		}
		empty := o.pos == all.pos
		if !empty || count < atLeast {
			all.world, all.value = o.world, all.value+o.value
		}
		if empty && count+1 >= atLeast {
			break
		}
	}
	return all
}

func (n *naive) sea(e *expr, w world, at place) outcome {
	island, token := e.kids[0], (*expr)(nil)
	if len(e.kids) == 2 {
		token = e.kids[1]
	}
	before := n.water(token, w, at, append([]item{{expr: &expr{op: "island", kids: e.kids[:1]}, boundary: at.boundary}}, *at.boundary...))
	if !before.ok {
		return before
	}
	o := n.island(island, before.world, at)
	if !o.ok {
		return o
	}
	after := n.water(token, o.world, at, *at.boundary)
	after.value = o.value
	return after
}

func (n *naive) island(e *expr, w world, at place) outcome {
	fenced := at.trying != w.pos && slices.ContainsFunc(*at.boundary, func(i item) bool { return !i.tried && n.isFenced(i.expr, w, map[*expr]bool{}) })
	at.dry = w.pos
	o := n.eval(e, w, at)
	if fenced {
		return when(o.ok && o.pos == w.pos, o)
	}
	return o
}

// isFenced reports whether e may start with a fence that matches.
func (n *naive) isFenced(e *expr, w world, seen map[*expr]bool) bool {
	if seen[e] {
		return false
	}
	seen[e] = true
	switch e.op {
	case "fence":
		return n.eval(e, w, place{&[]item{{expr: &expr{op: "eof"}}}, w.pos, w.pos, map[[2]int]*seed{}}).ok
	case "call":
		return n.isFenced(n.grammar[e.rule], w, seen)
	case "or":
		return slices.ContainsFunc(e.kids, func(kid *expr) bool { return n.isFenced(kid, w, seen) })
	case "seq", "right", "list", "opt", "star", "plus", "twice", "and", "cut", "label", "trivia", "span", "lexeme", "named", "recover", "recoverBy":
		return n.isFenced(e.kids[0], w, seen)
	default:
		return false
	}
}

func (n *naive) stops(items []item, w world) bool {
	return slices.ContainsFunc(items, func(stop item) bool {
		if stop.tried {
			return false
		}
		at := place{stop.boundary, w.pos, w.pos, map[[2]int]*seed{}}
		last := func(i item, w world) outcome {
			var marked []item
			if i.boundary != nil {
				marked = slices.Clip(*i.boundary)
			}
			return n.eval(i.expr, w, at.under(new(append(marked, item{tried: true}))))
		}
		if stop.then == nil {
			o := last(stop, w)
			optional := n.optional[stop.expr] || stop.op == "island" && n.optional[stop.kids[0]]
			return o.ok && (o.pos > w.pos || !optional && !stop.operator)
		}
		op := n.eval(stop.expr, w, at)
		return op.ok && firstOpener(stop.then, op.world, last) > w.pos
	})
}

func (n *naive) water(token *expr, w world, at place, stops []item) outcome {
	if at.dry == w.pos {
		return matched(w, 0, "")
	}
	for {
		if n.stops(stops, w) {
			return matched(w, 0, "")
		}
		_, size := utf8.DecodeRuneInString(n.input[w.pos:])
		if token != nil && size > 0 {
			size = n.eval(token, w, place{&stops, w.pos, w.pos, map[[2]int]*seed{}}).pos - w.pos
		}
		if size <= 0 {
			return outcome{}
		}
		w = matched(w, size, "").world
	}
}
