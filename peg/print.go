package peg

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/report"
)

// deepestIndent keeps the outline of a long chain from growing with the square of its length.
const deepestIndent = 64

func (n *Node) named() bool { return n.Kind == RuleNode || n.Kind == ErrorNode }

func (n *Node) hasRules() bool {
	for range n.Rules() {
		return true
	}
	return false
}

// WriteOutline writes the rule and error nodes, one to a line and indented by depth, with the
// quoted text of those that have none below them. Beyond 64 levels, a line starts with its depth.
func (n *Node) WriteOutline(w io.Writer) error {
	out, depth := bufio.NewWriter(w), 0
	indent := strings.Repeat("  ", deepestIndent)
	var line []byte
	for node, entering := range n.Walk() {
		if !node.named() {
			continue
		}
		if !entering {
			depth--
			continue
		}
		line = append(line[:0], indent[:2*min(depth, deepestIndent)]...)
		if depth > deepestIndent {
			line = fmt.Appendf(line, "[%d] ", depth)
		}
		line = append(line, report.Escape(node.Name)...)
		if !node.hasRules() {
			line = strconv.AppendQuote(append(line, ' '), node.Text)
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
		depth++
	}
	return out.Flush()
}

// WriteJSON writes the rule and error nodes as one line of JSON. Each is an object with "rule",
// "start", "end" and "children", and with "text" too if it has no children.
func (n *Node) WriteJSON(w io.Writer) error {
	out, afterSibling := bufio.NewWriter(w), false
	var part []byte
	for node, entering := range n.Walk() {
		if !node.named() {
			continue
		}
		part = part[:0]
		if entering {
			if afterSibling {
				part = append(part, ',')
			}
			part = report.AppendJSONString(append(part, `{"rule":`...), node.Name)
			part = strconv.AppendInt(append(part, `,"start":`...), int64(node.Span.Start), 10)
			part = strconv.AppendInt(append(part, `,"end":`...), int64(node.Span.End), 10)
			if !node.hasRules() {
				part = report.AppendJSONString(append(part, `,"text":`...), node.Text)
			}
			part = append(part, `,"children":[`...)
		} else {
			part = append(part, "]}"...)
		}
		if _, err := out.Write(part); err != nil {
			return err
		}
		afterSibling = !entering
	}
	if err := out.WriteByte('\n'); err != nil {
		return err
	}
	return out.Flush()
}
