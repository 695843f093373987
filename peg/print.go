package peg

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/tree"
)

// WriteOutline writes the rule and error nodes, one to a line and indented by depth, with the
// quoted text of those that have none below them. Beyond 64 levels, a line starts with its depth.
func (n *Node) WriteOutline(w io.Writer) error { return (&printer{w: w}).print(n) }

// WriteJSON writes the rule and error nodes as one line of JSON. Each is an object with "rule",
// "start", "end" and "children", and with "text" too if it has no children.
func (n *Node) WriteJSON(w io.Writer) error { return (&printer{w: w, json: true}).print(n) }

// WriteOutline is [Grammar.Tree] and then [Node.WriteOutline], in a fraction of the time and memory.
// It writes nothing where there is no tree. It returns the writer's error, or else that of the parse.
func (g *Grammar[T]) WriteOutline(w io.Writer, input string, options ...Option) error {
	return g.untyped.print(&printer{w: w}, input, options)
}

// WriteJSON is like [Grammar.WriteOutline], but writes what [Node.WriteJSON] does.
func (g *Grammar[T]) WriteJSON(w io.Writer, input string, options ...Option) error {
	return g.untyped.print(&printer{w: w, json: true}, input, options)
}

func (g *grammar) print(out *printer, input string, options []Option) error {
	p := g.open(input, options)
	top, end, err := p.forTree(len(input))
	if end >= 0 {
		p.finishAt(end)
		err = cmp.Or(out.printLog(&p.state.Log, top, g.rootName(), input), err)
	}
	p.close()
	return err
}

func (n *Node) named() bool { return n.Kind == RuleNode || n.Kind == ErrorNode }

func (n *Node) hasRules() bool {
	for range n.Rules() {
		return true
	}
	return false
}

// printer writes nodes as it is told of their starts and ends.
type printer struct {
	w    io.Writer
	json bool

	// The last node to start is held back until it is known whether it has children.
	holds   bool
	heading string
	span    Span
	text    string

	out          []byte
	err          error
	depth        int
	afterSibling bool
}

const (
	// deepestIndent keeps the outline of a long chain from growing with the square of its length.
	deepestIndent = 64
	flushSize     = 64 << 10
)

var indentation = strings.Repeat("  ", deepestIndent)

func (p *printer) print(root *Node) error {
	for node, entering := range root.Walk() {
		switch {
		case p.err != nil:
			return p.err
		case !node.named():
		case entering:
			p.open(p.headingOf(node.Name), node.Span, node.Text)
		default:
			p.close()
		}
	}
	return p.finish()
}

// printLog prints a tree that is still in the log.
func (p *printer) printLog(log *matchlog.Log, waiting []matchlog.Found, rootName, input string) error {
	headings := make([]string, log.Numbers())
	p.open(p.headingOf(rootName), Span{End: len(input)}, input)
	for closeAt := []int{0}; len(closeAt) > 0 && p.err == nil; { // by open node, how many others wait when it ends
		if len(waiting) == closeAt[len(closeAt)-1] {
			closeAt = closeAt[:len(closeAt)-1]
			p.close()
			continue
		}
		next := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if kind, name := kindAndName(log.Node(next.Ref)); kind == RuleNode || kind == ErrorNode {
			if headings[next.Ref] == "" {
				headings[next.Ref] = p.headingOf(name)
			}
			p.open(headings[next.Ref], Span{Start: next.Start(), End: next.End()}, input[next.Start():next.End()])
			closeAt = append(closeAt, len(waiting))
		}
		if next.Inside > 0 {
			waiting = tree.Children(log, waiting, &next)
		}
	}
	return p.finish()
}

func (p *printer) finish() error {
	if p.json {
		p.out = append(p.out, '\n')
	}
	p.flush()
	return p.err
}

// headingOf returns what all nodes of one name start with.
func (p *printer) headingOf(name string) string {
	if !p.json {
		return report.Escape(name)
	}
	return string(append(report.AppendJSONString(append(make([]byte, 0, 64), `{"rule":`...), name), `,"start":`...))
}

func (p *printer) open(heading string, span Span, text string) {
	if p.holds {
		p.writeHeld(false)
	}
	p.holds, p.heading, p.span, p.text = true, heading, span, text
}

func (p *printer) writeHeld(isLeaf bool) {
	out, heading, span, text := p.out, p.heading, p.span, p.text
	if p.json {
		if p.afterSibling {
			out = append(out, ',')
		}
		out = strconv.AppendInt(append(out, heading...), int64(span.Start), 10)
		out = strconv.AppendInt(append(out, `,"end":`...), int64(span.End), 10)
		if isLeaf {
			out = report.AppendJSONString(append(out, `,"text":`...), text)
		}
		out = append(out, `,"children":[`...)
	} else {
		out = append(out, indentation[:2*min(p.depth, deepestIndent)]...)
		if p.depth > deepestIndent {
			out = append(strconv.AppendInt(append(out, '['), int64(p.depth), 10), "] "...)
		}
		out = append(out, heading...)
		if isLeaf {
			out = strconv.AppendQuote(append(out, ' '), text)
		}
		out = append(out, '\n')
	}
	p.depth++
	p.out, p.afterSibling, p.holds = out, false, false
	if len(out) >= flushSize {
		p.flush()
	}
}

func (p *printer) close() {
	if p.holds {
		p.writeHeld(true)
	}
	p.depth--
	p.afterSibling = true
	if p.json {
		p.out = append(p.out, "]}"...)
	}
}

func (p *printer) flush() {
	if p.err == nil && len(p.out) > 0 {
		_, p.err = p.w.Write(p.out)
	}
	p.out = p.out[:0]
}
