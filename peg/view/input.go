package view

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"html/template"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/written"
)

// A browser lays out only the blocks that are in sight, so a long input or a long line opens quickly.
const (
	linesPerBlock = 100
	longestLine   = 10_000
)

// parse is an input and what came of it.
type parse struct {
	name, input string
	tree        *peg.Node
	err         error
}

// shownInput is a parse as the template shows it.
type shownInput struct {
	Name   string
	Errors []string
	Text   template.HTML
	Tree   shownTree
}

// shownTree is the nodes, parents first, for the script. It is flat because trees nest without limit.
type shownTree struct {
	Types []nodeType `json:"types"`
	Nodes []int      `json:"nodes"` // for each: its type, depth, start and end, in UTF-16 units of the shown text
}

type nodeType struct {
	Name   string `json:"name"`
	Class  string `json:"class"`
	Anchor string `json:"anchor"`
}

func (p *parse) errors() peg.ErrorList {
	list, isList := errors.AsType[peg.ErrorList](p.err)
	if single, ok := errors.AsType[*peg.Error](p.err); ok && !isList {
		return peg.ErrorList{single}
	} else if p.err != nil && !isList {
		return peg.ErrorList{peg.NewError(p.name, p.input, 0, p.err)}
	}
	return list
}

func (p *parse) render(rules []*written.Rule) *shownInput {
	shown, text := &shownInput{Name: report.Escape(p.name)}, &listing{input: p.input, line: 1}
	for i, e := range p.errors() {
		message := fmt.Sprint(e.Position, ": ", e.Message())
		shown.Errors = append(shown.Errors, message)
		text.remarks = append(text.remarks, remark{e.Position.Offset, "error", fmt.Sprint("error-", i), message})
		for j, note := range e.Notes {
			message := fmt.Sprint(note.Position, ": note: ", report.Escape(note.Message))
			text.remarks = append(text.remarks, remark{note.Position.Offset, "note", fmt.Sprint("note-", i, "-", j), message})
		}
	}
	slices.SortStableFunc(text.remarks, func(a, b remark) int { return cmp.Compare(a.offset, b.offset) })
	if p.tree != nil {
		shown.Tree = flatten(p.tree, text, rules)
	}
	shown.Text = text.finish()
	return shown
}

// flatten lists the nodes, and meanwhile writes their text in their colours.
func flatten(root *peg.Node, text *listing, rules []*written.Rule) (tree shownTree) {
	anchors, types := map[string]string{}, map[nodeType]int{}
	for _, rule := range slices.Backward(rules) {
		anchors[rule.Node.Name] = anchor(rule)
	}
	type level struct {
		colour string
		depth  int
		end    int // where in Nodes its end belongs, or 0 if it is not listed
	}
	path := []level{{}}
	for node, entering := range root.Walk() {
		top := path[len(path)-1]
		if !entering {
			text.writeUpTo(node.Span.End, top.colour)
			if top.end > 0 {
				tree.Nodes[top.end] = text.units
			}
			path = path[:len(path)-1]
			continue
		}
		text.writeUpTo(node.Span.Start, top.colour)
		t := typeOf(node)
		next := level{colour: cmp.Or(t.Class, top.colour), depth: top.depth}
		if t.Name != "" {
			if node.Kind == peg.RuleNode {
				t.Anchor = anchors[node.Name]
			}
			if _, known := types[t]; !known {
				types[t], tree.Types = len(tree.Types), append(tree.Types, t)
			}
			tree.Nodes = append(tree.Nodes, types[t], top.depth, text.units, 0)
			next.depth, next.end = top.depth+1, len(tree.Nodes)-1
		}
		path = append(path, next)
	}
	return tree
}

// typeOf gives no name to mere white space, which the tree leaves out.
func typeOf(node *peg.Node) nodeType {
	t := nodeType{Name: report.Escape(node.Name)}
	switch {
	case node.Kind == peg.ErrorNode:
		t.Class = "skipped"
	case node.Kind == peg.WaterNode:
		t.Name, t.Class = "water", "water"
	case node.Kind == peg.TriviaNode && node.Name != "":
		t.Class = "comment"
	case node.Kind == peg.LabelNode:
		t.Name += ":"
	case node.Kind == peg.RuleNode:
		t.Name = cmp.Or(t.Name, "start")
		if node.Island {
			t.Class = "island"
		}
	}
	return t
}

// remark is a message about a place.
type remark struct {
	offset             int
	class, id, message string
}

// listing writes the input as numbered lines of HTML, with each message below its line.
type listing struct {
	input   string
	remarks []remark // those that have not been reached
	at      int
	units   int // how long the shown text is, for a script

	out     strings.Builder
	colour  string // of the open span
	line    int
	length  int // of the open line, in bytes
	inLine  bool
	begun   bool // the line has been opened before
	lines   int  // in the open block
	waiting []remark
}

func (l *listing) writeUpTo(end int, colour string) {
	for l.at < min(end, len(l.input)) {
		rest := l.input[l.at:]
		r, size := utf8.DecodeRuneInString(rest)
		l.openLine()
		l.markPlaces()
		l.paint(colour)
		switch char := rest[:size]; {
		case strings.HasPrefix(rest, "\r\n"), r == '\uFEFF' && l.at == 0:
		case r == '\n' || r == '\r':
			l.writeText("\n")
			l.closeLine()
			l.line, l.begun = l.line+1, false
		case r == '\t' || r >= ' ' && r <= '~' || report.Escape(char) == char:
			l.writeText(char)
		default:
			l.out.WriteString(`<span class="escape">`)
			l.writeText(report.Escape(char))
			l.out.WriteString(`</span>`)
		}
		l.at += size
		if l.inLine && l.length >= longestLine {
			l.lines = linesPerBlock
			l.closeLine()
		}
	}
}

func (l *listing) writeText(text string) {
	l.out.WriteString(html.EscapeString(text))
	l.length += len(text)
	for _, r := range text {
		l.units += utf16.RuneLen(r)
	}
}

func (l *listing) paint(colour string) {
	if colour == l.colour {
		return
	}
	if l.colour != "" {
		l.out.WriteString("</span>")
	}
	l.colour = colour
	if colour != "" {
		l.out.WriteString(`<span class="` + colour + `">`)
	}
}

func (l *listing) markPlaces() {
	for len(l.remarks) > 0 && (l.remarks[0].offset <= l.at || l.at == len(l.input)) {
		fmt.Fprintf(&l.out, `<span class="place %s" id="%s"></span>`, l.remarks[0].class, l.remarks[0].id)
		l.waiting, l.remarks = append(l.waiting, l.remarks[0]), l.remarks[1:]
	}
}

func (l *listing) openLine() {
	if l.inLine {
		return
	}
	if l.lines == 0 {
		l.out.WriteString(`<div class="block">`)
	}
	if l.begun {
		l.out.WriteString(`<div class="line">`)
	} else {
		fmt.Fprintf(&l.out, `<div class="line" data-n="%d">`, l.line)
	}
	l.inLine, l.begun, l.length, l.lines = true, true, 0, l.lines+1
}

func (l *listing) closeLine() {
	l.paint("")
	l.out.WriteString("</div>")
	slices.SortStableFunc(l.waiting, func(a, b remark) int { return cmp.Compare(a.class, b.class) }) // errors first
	for _, r := range l.waiting {
		fmt.Fprintf(&l.out, `<p class="message %s">%s</p>`, r.class, html.EscapeString(r.message))
	}
	l.inLine, l.waiting = false, nil
	if l.lines >= linesPerBlock {
		l.lines = 0
		l.out.WriteString("</div>")
	}
}

func (l *listing) finish() template.HTML {
	l.writeUpTo(len(l.input), "")
	if l.inLine || len(l.remarks) > 0 || l.input == "" {
		l.openLine()
		l.markPlaces()
		l.closeLine()
	}
	if l.lines > 0 {
		l.out.WriteString("</div>")
	}
	return template.HTML(l.out.String())
}
