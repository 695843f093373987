package around

import (
	"iter"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// Options says what to keep, and how to tell where an unclosed element ends.
type Options struct {
	// Content says to keep what the ancestors hold, and not only their tags.
	Content      bool
	SGML, Strict bool
	// HasNoChildren is the user's hints.
	HasNoChildren func(name string) bool
	// Flat is the elements whose content has to be one string.
	Flat syntax.Names
	// MakeStrings changes pieces so that the tags that are part of a text become that.
	MakeStrings func(open iter.Seq[string], pieces []piece.Piece)
	// Nests reports whether an element has been seen in one with its name.
	Nests func(name string) bool
	// Window returns the part of the input that is being read.
	Window func() *scan.Source
	// IsBroken reports whether the document is known not to be well-formed.
	IsBroken func() bool
	// Ahead returns up to size bytes from an offset on, and whether the input ends with them.
	// Unless fetch is set, it gives only what is at hand.
	Ahead func(offset, size int, fetch bool) (text string, ends bool)
}

// Tracker follows the pieces outside records.
type Tracker struct {
	Options
	open    []*frame
	text    strings.Builder // since the last tag
	offset  int             // of what has come last
	watches []watch
	misses  []miss

	waiting     []piece.Piece
	waitingSize int
	windows     []*scan.Source // those of the waiting pieces, while they are followed

	unclosedLeaves, neverClosed, nesting Names
	lookedAhead                          int64

	damaged            bool
	doubted            []*tally // those of the open elements
	leftOut, misplaced tally
}

// reach is how many open elements are searched, so that many unclosed tags do not make each look-up slow.
const reach = 64

// frame is an element that is open.
type frame struct {
	Node
	snapshot *Ancestor // nil if the element has changed since the last
	budget   int       // for its size
	thinAt   int       // a number of children

	indent               int32
	hasText, hasChildren bool
	fate                 fate
	doubted              *tally // the records that have come since it may have ended
}

func (t *Tracker) top() *frame {
	if len(t.open) == 0 {
		return nil
	}
	return t.open[len(t.open)-1]
}

func (t *Tracker) follow(pc *piece.Piece) {
	t.offset = pc.Offset
	switch {
	case pc.Kind == scan.Declaration:
		t.tellMisses()
		t.forget(0)
	case pc.Kind == scan.End:
		t.takeEndTag(pc.Name)
	case pc.StartsElement():
		t.endUnclosed(pc.Name, pc.Indent)
		if pc.Kind == scan.Start {
			t.start(pc.Name, pc.Attrs, pc.Indent)
		} else if t.Content {
			pc.Tokens(func(token *scan.Token) {
				t.offset = max(t.offset, pc.Offset+token.Start)
				t.takeToken(token)
			})
		}
	case pc.Kind == scan.Text || pc.Kind == scan.CDATA:
		t.addText(pc.Text)
	}
}

// takeToken is for the tokens of an element whose tags match.
func (t *Tracker) takeToken(token *scan.Token) {
	if token.Kind == scan.Start || token.Kind == scan.Empty {
		t.start(token.Name, token.Attrs, -1)
	}
	switch token.Kind {
	case scan.End, scan.Empty:
		t.end()
	case scan.Text, scan.CDATA:
		t.addText(token.Text)
	default:
	}
}

func (t *Tracker) takeEndTag(name string) {
	for depth := len(t.open) - 1; depth >= max(len(t.open)-reach, 0); depth-- {
		if t.open[depth].Name == name {
			for len(t.open) > depth+1 {
				t.end()
			}
			t.settleDoubt(true)
			t.end()
			return
		}
	}
	if len(t.open) > 1 && t.fateOfTop() == unclosed {
		t.end() // its end tag is misspelt
	}
}

// start copies the tag, which would otherwise keep a whole window of the input alive.
func (t *Tracker) start(name string, attrs []scan.Attr, indent int32) {
	t.beforeChild(name)
	f := &frame{Node: Node{Name: strings.Clone(name), offset: t.offset, size: nodeSize + len(name)}, indent: indent, thinAt: maxChildren}
	if t.Content {
		f.Attrs = make([]scan.Attr, len(attrs))
		for i, attr := range attrs {
			f.Attrs[i] = scan.Attr{Name: strings.Clone(attr.Name), Value: strings.Clone(attr.Value)}
			f.size += attrSize + len(attr.Name) + len(attr.Value)
		}
	}
	f.budget = f.size + budgetIn(t.top())
	t.open = append(t.open, f)
}

func (t *Tracker) beforeChild(name string) {
	if top := t.top(); top != nil {
		top.hasChildren = true
	}
	t.keepText()
	t.noteMisses(name)
}

func (t *Tracker) end() {
	t.keepText()
	done := t.top()
	if done.hasChildren && t.Flat.Has(done.Name) { // it has not been seen whole
		done.Thinned.add("")
	}
	t.closeFrom(len(t.open) - 1)
	switch top := t.top(); {
	case top == nil:
	case !done.Passed.IsEmpty():
		top.pass(done.Name)
	case t.Content:
		top.add(new(done.Node))
	}
}

func (t *Tracker) closeFrom(depth int) {
	for last := len(t.open) - 1; last >= depth; last-- {
		t.settleDoubt(false)
		t.open[last], t.open = nil, t.open[:last]
	}
	t.watches = slices.DeleteFunc(t.watches, func(w watch) bool { return w.depth > depth })
}

func (f *frame) pass(name string) {
	if f.Passed.add(name) {
		f.snapshot = nil
	}
}

func (t *Tracker) addText(text string) {
	top := t.top()
	if top == nil {
		return
	}
	top.hasText = top.hasText || scan.Trim(text) != ""
	switch {
	case !t.Content:
	case t.text.Len()+len(text) <= top.budget:
		t.text.WriteString(text)
	case top.Thinned.add(""):
		top.snapshot = nil
	}
}

// keepText leaves out the white space that only lays out children.
func (t *Tracker) keepText() {
	text, top := t.text.String(), t.top()
	t.text.Reset()
	if text != "" && (!top.hasChildren || scan.Trim(text) != "" || !strings.Contains(text, "\n")) {
		top.add(&Node{Text: text, offset: t.offset - 1, size: nodeSize + len(text)})
	}
}

// Retract forgets all from an offset on, which has turned out to be a record.
func (t *Tracker) Retract(offset int) {
	t.release()
	t.forget(offset)
}

func (t *Tracker) forget(offset int) {
	t.text.Reset()
	t.misses = slices.DeleteFunc(t.misses, func(m miss) bool { return m.offset >= offset })
	for len(t.open) > 0 && t.top().offset >= offset {
		t.closeFrom(len(t.open) - 1)
	}
	for top := t.top(); top != nil && len(top.children) > 0; {
		last := len(top.children) - 1
		if top.children[last].offset < offset {
			break
		}
		top.size -= top.children[last].size
		top.children, top.snapshot = top.children[:last:last], nil // snapshots may share the array
	}
}

// Parent returns the innermost ancestor of an element that may be a record. Pass or Keep must follow.
func (t *Tracker) Parent(element tree.Node) *Ancestor {
	t.release()
	in := element.Setting().Source
	t.offset = element.Offset()
	t.endUnclosed(element.Name(), int32(min(scan.Indent(in.Text[:t.offset-in.Origin.Offset]), 1<<20)))
	t.beforeChild(element.Name())
	t.tellMisses()
	// An element cannot change while one inside it is open, so only the innermost lack snapshots.
	first := len(t.open)
	for first > 0 && t.open[first-1].snapshot == nil {
		first--
	}
	var parent *Ancestor
	if first > 0 {
		parent = t.open[first-1].snapshot
	}
	for i, f := range t.open[first:] {
		parent = &Ancestor{node: new(f.Node), outer: parent, tracker: t, depth: first + i + 1}
		f.snapshot = parent
	}
	return parent
}

// Pass notes that an element has been a record, or has held some.
func (t *Tracker) Pass(element tree.Node) {
	t.countInDoubt(element)
	if top := t.top(); top != nil {
		top.pass(element.Name())
	}
}

// Keep takes an element that has the name of a record, but is at another path.
func (t *Tracker) Keep(element tree.Node) {
	if t.Content {
		write.Tokens(element, func(tree.Node) bool { return false }, func(_ tree.Node, token *scan.Token) { t.takeToken(token) })
	}
}
