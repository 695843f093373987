package pegmodel

import "slices"

// Count is how many of something one match can have.
type Count uint8

// The counts.
const (
	None Count = iota
	One
	Several
)

// Yield is what the matches of an expression can have, which decides the form of its value.
// An item is the value of a visible rule, of a table of operators, of TEXT or of a typed leaf.
type Yield struct {
	Items    Count
	Bare     bool // a match may have no item
	BareText bool // such a match may have text
	Labels   []LabelCount
	Opens    Opening
}

// Opening is how a match can start.
type Opening struct {
	Empty  bool // it may consume nothing
	Layout bool // with something that measures the line
}

// LabelCount is a label, and how often it can match.
type LabelCount struct {
	Name  string
	Count Count
}

// The labels of an application of an operator.
const (
	LeftLabel     = "left"
	OperatorLabel = "op"
	RightLabel    = "right"
)

// ApplicationLabels returns the labels of the nodes that a table of operators makes.
func (e *Expr) ApplicationLabels() []LabelCount {
	labels := []LabelCount{{LeftLabel, One}, {OperatorLabel, One}, {RightLabel, One}}
	for _, operator := range e.Kids[1:] {
		labels = merged(labels, operator.Labels, larger)
	}
	return labels
}

// Analyse works out the yield of every expression.
func (g *Grammar) Analyse() {
	callers := map[*Rule][]*Rule{}
	for _, rule := range g.Rules {
		rule.Body.Walk(func(e *Expr) {
			if e.Op == Call {
				if known := callers[e.Rule]; len(known) == 0 || known[len(known)-1] != rule {
					callers[e.Rule] = append(known, rule)
				}
			}
		})
	}
	queue, queued := slices.Clone(g.Rules), map[*Rule]bool{}
	slices.Reverse(queue) // Rules mostly come after their callers.
	for _, rule := range queue {
		queued[rule] = true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		rule := queue[0]
		before := rule.Body.Yield
		queued[rule] = false
		rule.Body.analyse()
		if before.equals(rule.Body.Yield) {
			continue
		}
		for _, caller := range callers[rule] {
			if !queued[caller] {
				queued[caller], queue = true, append(queue, caller)
			}
		}
	}
}

// equals ignores the order of the labels, which may go round in a cycle of rules.
func (y Yield) equals(other Yield) bool {
	return y.Items == other.Items && y.Bare == other.Bare && y.BareText == other.BareText && y.Opens == other.Opens &&
		len(y.Labels) == len(other.Labels) && slices.Equal(merged(y.Labels, other.Labels, larger), y.Labels) &&
		slices.Equal(merged(other.Labels, y.Labels, larger), other.Labels)
}

var (
	yieldOfNothing = Yield{Bare: true, Opens: Opening{Empty: true}}
	yieldOfText    = Yield{Bare: true, BareText: true}
)

func (e *Expr) analyse() {
	for _, kid := range e.Kids {
		kid.analyse()
	}
	e.Yield = e.ownYield()
}

func (e *Expr) ownYield() (y Yield) {
	switch e.Op {
	case Literal:
		if e.Text == "" {
			return yieldOfNothing
		}
		return yieldOfText
	case Symbol, Keyword, Class, AnyChar, Added:
		return yieldOfText
	case Trivia, Number, Stacked:
		return yieldOfNothing
	case Margin:
		return Yield{Bare: true, BareText: !e.Trims, Opens: Opening{Empty: true, Layout: true}}
	case Reject:
		return Yield{} // It has no matches.
	case Counter:
		return yieldOfText
	case Bytes:
		return Yield{Bare: true, BareText: true, Opens: e.Kids[0].Opens}
	case Int, Float, Unquote, Flag:
		y = Yield{Items: One, Labels: e.Kids[0].Labels, Opens: e.Kids[0].Opens}
		y.Opens.Empty = y.Opens.Empty || e.Op == Flag
	case Times:
		y = e.Kids[0].then(e.Kids[1].repeated(0, true))
	case Builtin:
		return e.yieldOfBuiltin()
	case TextBlock:
		return Yield{Items: One}
	case Call:
		return e.yieldOfCall()
	case Sequence, Brackets, Indented:
		y = yieldOfNothing
		for _, kid := range e.Kids {
			y = y.then(kid.Yield)
		}
	case Choice:
		for _, kid := range e.Kids {
			y = y.or(kid.Yield)
		}
	case Repeat:
		y = e.Kids[0].repeated(e.Min, e.Max > 1)
	case List:
		y = e.Kids[0].then(e.Kids[1].then(e.Kids[0].Yield).repeated(0, true)).repeated(e.Min, false)
	case And, Not:
		y = yieldOfNothing
		y.Labels, y.Opens.Layout = merged(e.Kids[0].Labels, e.Kids[0].Labels, func(_, _ Count) Count { return None }), e.Kids[0].Opens.Layout
	case Label:
		y = e.Kids[0].Yield
		y.Labels = merged([]LabelCount{{e.Text, One}}, y.Labels, sum)
	case Item:
		y = Yield{Items: One, Opens: e.Kids[0].Opens}
	case Operators:
		y = (Yield{Items: One})
		if e.Rule == nil {
			y = e.Kids[0].Yield
			for _, operator := range e.Kids[1:] {
				y = y.then(operator.then(e.Kids[0].Yield).repeated(0, true))
			}
		}
		y.Opens = e.Kids[0].Opens
	case Sea:
		y = e.Kids[0].then(yieldOfText)
	case Recover:
		y = e.Kids[0].Yield
		y.Bare = true
	case Body:
		y = e.Kids[0].or(e.Kids[1].Yield).repeated(1, true)
	case Lines:
		y = e.Kids[0].repeated(0, true)
		y.Opens.Layout = true
	case Block, Hanging, Prefixed:
		y = e.Kids[0].or(e.Kids[len(e.Kids)-1].Yield).repeated(1, true)
		y.Opens.Layout = e.Op != Hanging
	default:
		y = e.Kids[0].Yield
	}
	return y
}

func (e *Expr) yieldOfBuiltin() Yield {
	y := yieldOfNothing
	switch e.Text {
	case "EOF", "DROP", "DEQUEUE", "TOUCHING", "SAME_LINE":
	case "NEWLINE", "ALIGN":
		y.BareText, y.Opens.Layout = !e.Trims, true
	case "INDENT", "DEDENT":
		y.Opens.Layout = true
	default:
		y = yieldOfText
	}
	return y
}

func (e *Expr) yieldOfCall() Yield {
	body := e.Rule.Body.Yield
	switch {
	case e.Rule.Lexical:
		return Yield{Bare: true, BareText: true, Opens: body.Opens}
	case e.Rule.Hidden():
		return body
	default:
		return Yield{Items: One, Opens: body.Opens}
	}
}

func (y Yield) then(next Yield) Yield {
	bare := y.Bare && next.Bare
	return Yield{
		Items: sum(y.Items, next.Items), Labels: merged(y.Labels, next.Labels, sum),
		Bare: bare, BareText: bare && (y.BareText || next.BareText),
		Opens: Opening{y.Opens.Empty && next.Opens.Empty, y.Opens.Layout || y.Opens.Empty && next.Opens.Layout},
	}
}

func (y Yield) or(other Yield) Yield {
	return Yield{
		Items: max(y.Items, other.Items), Labels: merged(y.Labels, other.Labels, larger),
		Bare: y.Bare || other.Bare, BareText: y.BareText || other.BareText,
		Opens: Opening{y.Opens.Empty || other.Opens.Empty, y.Opens.Layout || other.Opens.Layout},
	}
}

func (y Yield) repeated(atLeast int, several bool) Yield {
	if several {
		y = y.then(y)
	}
	if atLeast == 0 {
		y = y.or(yieldOfNothing)
	}
	return y
}

func sum(a, b Count) Count    { return min(a+b, Several) }
func larger(a, b Count) Count { return max(a, b) }

// merged returns the labels of a and then those of b, with one count for a label that is in both.
func merged(a, b []LabelCount, combine func(a, b Count) Count) []LabelCount {
	if len(b) == 0 {
		return a
	}
	all := slices.Clone(a)
	for _, label := range b {
		if i := slices.IndexFunc(a, func(known LabelCount) bool { return known.Name == label.Name }); i >= 0 {
			all[i].Count = combine(all[i].Count, label.Count)
		} else {
			all = append(all, label)
		}
	}
	return all
}

// Captures reports whether a match can have an item or a label.
func (y Yield) Captures() bool { return y.Items != None || y.HasLabels() }

// HasLabels reports whether a match can have a label.
func (y Yield) HasLabels() bool {
	return slices.ContainsFunc(y.Labels, func(label LabelCount) bool { return label.Count != None })
}
