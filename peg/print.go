package peg

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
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
	return g.print(&printer{w: w}, input, options)
}

// WriteJSON is like [Grammar.WriteOutline], but writes what [Node.WriteJSON] does.
func (g *Grammar[T]) WriteJSON(w io.Writer, input string, options ...Option) error {
	return g.print(&printer{w: w, json: true}, input, options)
}

func (g *Grammar[T]) print(p *printer, input string, options []Option) error {
	p.input, p.tape, p.packed = input, g.program.NewTape(input), map[*Node]uint32{}
	p.headings = make([]string, len(g.program.Nodes))
	root, err := g.tree(input, options, p.tape, p.packed)
	if root == nil {
		return err
	}
	return cmp.Or(p.print(root), err)
}

func (n *Node) named() bool { return n.Kind == RuleNode || n.Kind == ErrorNode }

func (n *Node) hasRules() bool {
	for range n.Rules() {
		return true
	}
	return false
}

// printer writes a tree, of which some parts may be on a tape.
type printer struct {
	w    io.Writer
	json bool

	input    string
	tape     *lower.Tape
	packed   map[*Node]uint32 // the nodes whose children are on the tape, and where
	headings []string         // by the ID of a rule on the tape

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
			p.open(p.heading(node.Name), node.Span, node.Text, !p.hasRules(node))
		default:
			p.close()
		}
		if entering && len(node.Children) == 0 {
			p.printPacked(p.packed[node])
		}
	}
	if p.json {
		p.out = append(p.out, '\n')
	}
	p.flush()
	return p.err
}

func (p *printer) hasRules(n *Node) bool {
	for _, child := range n.Children {
		if child.named() || p.hasRules(child) {
			return true
		}
	}
	return p.packed[n] != 0
}

// printPacked prints the siblings from an index of the tape on. It keeps its own stack, as [Node.Walk] does.
func (p *printer) printPacked(index uint32) {
	type parent struct {
		next  uint32 // its next sibling, or 0
		named bool
	}
	for path := make([]parent, 0, 16); p.err == nil; {
		if index == 0 {
			if len(path) == 0 {
				return
			}
			top := path[len(path)-1]
			if path, index = path[:len(path)-1], top.next; top.named {
				p.close()
			}
			continue
		}
		rule, start, end, children, last := p.tape.Record(index)
		if rule != nil {
			if p.headings[rule.ID] == "" {
				p.headings[rule.ID] = p.heading(rule.Name)
			}
			p.open(p.headings[rule.ID], Span{Start: start, End: end}, p.input[start:end], children == 0)
		}
		if index++; last {
			index = 0
		}
		path, index = append(path, parent{index, rule != nil}), children
	}
}

// heading returns what all nodes of one name start with.
func (p *printer) heading(name string) string {
	if !p.json {
		return report.Escape(name)
	}
	return string(append(report.AppendJSONString(append(make([]byte, 0, 64), `{"rule":`...), name), `,"start":`...))
}

func (p *printer) open(heading string, span Span, text string, isLeaf bool) {
	out := p.out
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
		if out = append(out, heading...); isLeaf {
			out = strconv.AppendQuote(append(out, ' '), text)
		}
		out = append(out, '\n')
	}
	p.depth++
	if p.out, p.afterSibling = out, false; len(out) >= flushSize {
		p.flush()
	}
}

func (p *printer) close() {
	p.depth--
	if p.afterSibling = true; p.json {
		p.out = append(p.out, "]}"...)
	}
}

func (p *printer) flush() {
	if p.err == nil && len(p.out) > 0 {
		_, p.err = p.w.Write(p.out)
	}
	p.out = p.out[:0]
}
