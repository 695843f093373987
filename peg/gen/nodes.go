package gen

import (
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// The model is first turned into the few kinds of node that the engine has, in the shape that package
// notation gives them. So the engine's analyses apply, and boundaries and errors come out the same.
// A new form of the notation needs a case in translate, and perhaps a function in package support.

// note is what the generator knows about a node, beside the graph.
type note struct {
	hasLabels, hasItems bool

	rule     *rule  // of a Rule
	function string // of a Nonterminal that is written once, as a function with this name
	source   *expr  // of those two, what says which values they have; of a table, the table
	capture  *expr  // of a Map: the label, item, leaf or TEXT whose value it takes
	step     *step  // of a Func, a Then or a Region
	restores int    // of a Scope or a Region: the property

	onlyExplains bool // it never matches anything, and is there for the sake of errors
}

// step is a call of package support. In its code, $start is where the match began and $text is its text.
type step struct {
	moves string // gives the next position, or a negative one
	holds string // or says whether the match stands
	does  string // or is a statement, which cannot fail
	why   string // explains a failure, in place of a plain miss

	reads, writes properties
	appends       properties // are written, and no part of a memo's key
	trims         bool       // $text has no trivia at its end
	isShortCut    bool       // it fails in the pass that explains
}

// translator makes the nodes of one grammar.
type translator struct {
	types      *gotypes.Types
	notes      map[*node]*note
	rules      map[*rule]*node
	waiting    []*rule
	trivia     map[*pegmodel.File]*node
	layouts    map[*pegmodel.File]*layout
	properties []string   // the name of each one's constant
	comments   properties // the one for them, if they are noted
	words      *vocabulary
	added      []*expr // the nonterminals that were added in Go, which cannot be generated
}

// translateAll returns the graph of a parse that starts at a rule.
func translateAll(first *rule, types *gotypes.Types, notesComments bool) (*translator, *graph.Graph) {
	t := &translator{
		types: types, notes: map[*node]*note{}, rules: map[*rule]*node{}, words: newVocabulary(first.File.Grammar),
		trivia: map[*pegmodel.File]*node{}, layouts: map[*pegmodel.File]*layout{},
	}
	if notesComments {
		t.comments = only(t.property("commentsProperty")) // It is the first, so it has a bit of its own.
	}
	root := t.rule(types.Start)
	if first.SkipsTriviaFirst() {
		root = t.sequence(t.triviaOf(first.File), root)
	}
	for ; len(t.waiting) > 0; t.waiting = t.waiting[1:] {
		r := t.waiting[0]
		body := t.translate(r.Body)
		if r.IsComment {
			body = t.comment(body)
		}
		switch {
		case r.IsTrivia:
			body = t.over(graph.Trivia, body)
		case r.Described || r.ErrorName != "":
			body = t.named(r.ErrorName, body)
		}
		t.rules[r].Kids = []*node{body}
	}
	t.words.finishRegions()
	g, seen := &graph.Graph{Root: root}, map[*node]bool{}
	var number func(n *node)
	number = func(n *node) {
		if seen[n] {
			return
		}
		seen[n] = true
		for _, kid := range n.Kids {
			number(kid)
		}
		n.ID, g.Nodes = len(g.Nodes), append(g.Nodes, n)
	}
	number(root)
	return t, g
}

func (t *translator) add(n *node, about note) *node {
	if n.Kind != graph.And && n.Kind != graph.Not && n.Kind != graph.Water {
		for _, kid := range n.Kids {
			about.hasLabels, about.hasItems = about.hasLabels || t.notes[kid].hasLabels, about.hasItems || t.notes[kid].hasItems
		}
	}
	t.notes[n] = &about
	return n
}

func (t *translator) over(kind graph.Kind, kids ...*node) *node {
	return t.add(&node{Kind: kind, Kids: kids}, note{})
}

func (t *translator) sequence(items ...*node) *node { return t.over(graph.Seq, items...) }
func (t *translator) choice(options ...*node) *node { return t.over(graph.Choice, options...) }
func (t *translator) not(n *node) *node             { return t.over(graph.Not, n) }
func (t *translator) maybe(n *node) *node           { return t.repeat(n, 0, 1) }
func (t *translator) many(n *node) *node            { return t.repeat(n, 0, graph.Unbounded) }

func (t *translator) repeat(n *node, least, most int) *node {
	return t.add(&node{Kind: graph.Repeat, Kids: []*node{n}, Min: least, Max: most}, note{})
}

func (t *translator) literal(text string) *node {
	return t.add(&node{Kind: graph.Literal, Text: text}, note{})
}

func (t *translator) class(spec string) *node {
	class, _ := charset.Parse(spec) // The loader has read it before.
	return t.add(&node{Kind: graph.Char, Class: class, Text: "[" + spec + "]"}, note{})
}

func (t *translator) anyCharacter() *node {
	return t.add(&node{Kind: graph.Char, Class: charset.Any, Text: "any character"}, note{})
}

// named gives n a name in errors.
func (t *translator) named(name string, n *node) *node {
	return t.add(&node{Kind: graph.Label, Name: name, Kids: []*node{n}}, note{})
}

// shared makes a function of n, which has many users.
func (t *translator) shared(name string, n *node) *node {
	return t.add(&node{Kind: graph.Nonterminal, Kids: []*node{n}}, note{function: name})
}

// do returns a node for a step alone. Errors say that name was expected. If every match starts with one of some bytes, those are first.
func (t *translator) do(name, first string, s step) *node {
	hints := graph.Hints{Consumes: first != "", First: charset.BytesOf(first)}
	return t.add(&node{Kind: graph.Func, Name: name, Hints: hints}, note{step: &s})
}

// then returns a node for a step after n.
func (t *translator) then(n *node, s step) *node {
	return t.add(&node{Kind: graph.Then, Kids: []*node{n}, Hints: graph.Hints{InPlace: s.moves == ""}}, note{step: &s})
}

// comment notes the matches of n, if comments are wanted.
func (t *translator) comment(n *node) *node {
	if t.comments == 0 {
		return n
	}
	return t.then(n, step{does: "p.addComment($start, pos, 0)", appends: t.comments})
}

func (t *translator) scope(property int, n *node) *node {
	return t.add(&node{Kind: graph.Scope, Kids: []*node{n}}, note{restores: property})
}

// property returns the number of the property whose constant has a name.
func (t *translator) property(name string) int {
	if !slices.Contains(t.properties, name) {
		t.properties = append(t.properties, name)
	}
	return slices.Index(t.properties, name)
}

func (t *translator) rule(r *rule) *node {
	if t.rules[r] == nil {
		about := note{rule: r, source: r.Body, hasItems: !r.Hidden()}
		if r.Hidden() && !r.Lexical {
			about.hasLabels, about.hasItems = r.Body.HasLabels(), r.Body.Items != pegmodel.None
		}
		t.rules[r], t.waiting = t.add(&node{Kind: graph.Rule, Name: r.Name}, about), append(t.waiting, r)
	}
	return t.rules[r]
}

func (t *translator) translate(e *expr) *node {
	kids := make([]*node, len(e.Kids))
	for i, kid := range e.Kids {
		kids[i] = t.translate(kid)
	}
	switch e.Op {
	case pegmodel.Literal, pegmodel.Symbol, pegmodel.Keyword:
		return t.spelled(e)
	case pegmodel.Class:
		return t.class(e.Text)
	case pegmodel.AnyChar:
		return t.anyCharacter()
	case pegmodel.Call:
		return t.rule(e.Rule)
	case pegmodel.Builtin:
		return t.builtin(e)
	case pegmodel.Added:
		t.added = append(t.added, e)
		return t.choice()
	case pegmodel.Trivia:
		return t.triviaOf(e.File)
	case pegmodel.Sequence:
		return t.sequence(kids...)
	case pegmodel.Choice:
		return t.choice(kids...)
	case pegmodel.Repeat:
		return t.repeat(kids[0], e.Min, e.Max)
	case pegmodel.List:
		return t.list(e, kids[0], kids[1])
	case pegmodel.And:
		return t.over(graph.And, kids...)
	case pegmodel.Not:
		return t.not(kids[0])
	case pegmodel.Cut:
		return t.over(graph.Cut, kids...)
	case pegmodel.Label, pegmodel.Item:
		return t.add(&node{Kind: graph.Map, Kids: kids}, note{capture: e, hasLabels: e.Op == pegmodel.Label, hasItems: e.Op == pegmodel.Item})
	case pegmodel.Field, pegmodel.Recover: // Recovery is left to the loaded grammar.
		return kids[0]
	case pegmodel.Padded, pegmodel.Tight:
		if e.Bound {
			return kids[0]
		}
		return t.add(&node{Kind: graph.Seq, Kids: []*node{kids[0], t.triviaOf(e.File)}, Padded: true}, note{})
	case pegmodel.Consuming:
		return t.named("", t.then(kids[0], step{holds: "pos > $start"}))
	case pegmodel.Token:
		return t.tokenOf(e, kids[0])
	case pegmodel.Name:
		return t.tokenOf(e, t.unreserved(e.File, kids[0]))
	case pegmodel.Loose:
		return t.sequence(t.triviaOf(e.File), kids[0])
	case pegmodel.Int, pegmodel.Float, pegmodel.Unquote, pegmodel.Flag:
		return t.leaf(e, kids[0])
	case pegmodel.Reject:
		return t.reject(e, kids[0])
	case pegmodel.Number, pegmodel.Stacked, pegmodel.Counter:
		return t.count(e, kids)
	case pegmodel.Times:
		return t.times(kids[0], kids[1])
	case pegmodel.Bytes:
		return t.bytes(e, kids[0])
	case pegmodel.Queue:
		return t.enqueue(e, kids[0])
	case pegmodel.Unreserved:
		return t.unreserved(e.File, kids[0])
	case pegmodel.Reserving, pegmodel.Freeing:
		return t.region(e, kids[0])
	case pegmodel.Operators:
		return t.operators(e, kids)
	case pegmodel.Sea:
		island := t.over(graph.Soft, t.over(graph.NoLeadingWater, kids[0]))
		return t.sequence(t.over(graph.Water, kids[1:]...), island, t.over(graph.Water, kids[1:]...))
	case pegmodel.Push, pegmodel.Declare, pegmodel.Declared, pegmodel.Scope:
		return t.stateful(e, kids[0])
	case pegmodel.TextBlock, pegmodel.Lines, pegmodel.Block, pegmodel.Body, pegmodel.Hanging, pegmodel.Folded, pegmodel.Brackets, pegmodel.Prefixed,
		pegmodel.Indented, pegmodel.Margin:
		return t.layoutOf(e.File).form(e, kids)
	default:
		panic(fmt.Sprint("gen: no translation for operation ", e.Op))
	}
}

func (t *translator) list(e *expr, item, separator *node) *node {
	some := t.separated(e.Kids[0], item, separator)
	if e.Min == 0 {
		return t.maybe(some)
	}
	return some
}

// separated has its item twice. One that is not small becomes a function, or else lists in lists would double the code at each level.
func (t *translator) separated(e *expr, item, separator *node) *node {
	const largestRepeated = 6
	size := 0
	e.Walk(func(*expr) { size++ })
	if size > largestRepeated {
		item = t.shared("ListItem", item)
		t.notes[item].source = e
	}
	return t.sequence(item, t.many(t.sequence(separator, item)))
}

func (t *translator) operators(e *expr, kids []*node) *node {
	n := t.add(&node{Kind: graph.Operators, Kids: kids, Table: &graph.Table{Rows: e.Rows}}, note{source: e, function: "Table"})
	if e.Rule != nil {
		about := t.notes[n]
		about.hasLabels, about.hasItems, about.function = false, true, gotypes.Exported(e.Rule.Name)+"Table"
	}
	return n
}

func (t *translator) builtin(e *expr) *node {
	switch e.Text {
	case "EOF":
		return t.over(graph.End)
	case "NEWLINE":
		return t.layoutOf(e.File).newline
	case "INDENT":
		return t.layoutOf(e.File).indent
	case "ALIGN":
		return t.layoutOf(e.File).align
	case "DEDENT":
		return t.layoutOf(e.File).dedent
	case "TOUCHING":
		return t.gap(e.Text, "p.touchesLast(pos)", report.NotTouching)
	case "SAME_LINE":
		return t.gap(e.Text, "p.gapBefore(pos) != gapOverLines", report.NotSameLine)
	case "DEQUEUE":
		return t.dequeue()
	case "OPENTAG":
		return t.do("", "<", step{moves: "p.openTag(pos)", why: `p.whyNoTag("a start tag", $start)`, writes: only(t.property("tagsProperty"))})
	case "EMPTYTAG":
		return t.do("", "<", step{moves: "p.emptyTag(pos)", why: `p.whyNoTag("an empty tag", $start)`})
	case "CLOSETAG":
		return t.do("", "<", step{moves: "p.closeTag(pos)", why: "p.whyNoEndTag($start)", writes: only(t.property("tagsProperty"))})
	}
	stack, why := only(t.property("stackProperty")), fmt.Sprintf("p.whyNotOnTop(%q, $start)", report.EmptyStack(e.Text).Error())
	peek := "p.peek(pos)"
	if e.Fold {
		peek = "p.peekInAnyCase(pos)"
	}
	n := t.do(e.Text, "", map[string]step{
		"PEEK": {moves: peek, why: why, reads: stack},
		"POP":  {moves: "p.discard(" + peek + ")", why: why, writes: stack},
		"DROP": {moves: "p.discard(pos)", why: why, writes: stack},
	}[e.Text])
	if e.Whole {
		n = t.then(n, step{holds: "!p.splitsWord(&" + wordClass + ", $start, pos)", why: "p.want($start, quoted($text))"})
		n.Class = t.words.class
	}
	return n
}

func (t *translator) stateful(e *expr, n *node) *node {
	if e.Op == pegmodel.Push {
		return t.then(n, step{does: "p.push($text)", trims: e.TakesTrimmedText(), writes: only(t.property("stackProperty"))})
	}
	table := t.property(tablePrefix + e.Text)
	switch e.Op {
	case pegmodel.Declare:
		return t.then(n, step{does: fmt.Sprintf("p.declare(%d, $text)", table), trims: e.TakesTrimmedText(), writes: only(table)})
	case pegmodel.Declared:
		why := fmt.Sprintf("p.want($start, %q)", "a name declared in "+e.Text)
		return t.then(n, step{holds: fmt.Sprintf("p.isDeclared(%d, $text)", table), why: why, trims: e.TakesTrimmedText(), reads: only(table)})
	default:
		return t.scope(table, n)
	}
}

// tablePrefix starts the name of a property that has no constant.
const tablePrefix = "table "
