package main

import (
	"bufio"
	"fmt"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/examples/yaml"
)

// printer writes a line for each event. An error in writing is left for Flush.
type printer struct {
	out     *bufio.Writer
	handles yaml.Handles // of the current document
}

func (p *printer) event(parts ...string) {
	for _, part := range parts {
		_, _ = p.out.WriteString(part)
	}
	_ = p.out.WriteByte('\n')
}

func (p *printer) stream(documents []*yaml.Document) {
	p.event("+STR")
	for _, document := range documents {
		p.handles = document.Handles()
		p.event(strings.TrimSpace("+DOC " + document.Start))
		p.node(document.Root, "")
		p.event(strings.TrimSpace("-DOC " + document.End))
	}
	p.event("-STR")
}

// node takes the anchor and the tag of a node as they are printed.
func (p *printer) node(node yaml.BlockNode, properties string) {
	switch n := node.(type) {
	case *yaml.Annotated:
		if n.Anchor != nil {
			properties += " &" + n.Anchor.Name
		}
		if n.Tag != nil {
			properties += " <" + escaped(p.handles.Resolve(n.Tag)) + ">"
		}
		p.node(n.Content, properties)
	case *yaml.Alias:
		p.event("=ALI *", n.Name)
	case *yaml.Mapping:
		p.mapping(n.Pairs, properties)
	case *yaml.FlowMapping:
		p.mapping(n.Pairs, " {}"+properties)
	case *yaml.Sequence:
		p.event("+SEQ", properties)
		for _, item := range n.Items {
			p.node(item.Value, "")
		}
		p.event("-SEQ")
	case *yaml.FlowSequence:
		p.event("+SEQ []", properties)
		for _, item := range n.Items {
			p.node(item, "")
		}
		p.event("-SEQ")
	case yaml.Scalar:
		p.event("=VAL", properties, " ", styleOf(n), escaped(n.Value()))
	case nil: // The value of a key that has no colon.
		p.event("=VAL :")
	}
}

func (p *printer) mapping(pairs []*yaml.Pair, details string) {
	p.event("+MAP", details)
	for _, pair := range pairs {
		p.node(pair.Key, "")
		p.node(pair.Value, "")
	}
	p.event("-MAP")
}

func styleOf(scalar yaml.Scalar) string {
	switch s := scalar.(type) {
	case *yaml.SingleQuoted:
		return `'`
	case *yaml.DoubleQuoted:
		return `"`
	case *yaml.BlockScalar:
		return s.Style
	default:
		return ":"
	}
}

var escapes = map[rune]string{'\\': `\\`, 0: `\0`, '\a': `\a`, '\b': `\b`, '\t': `\t`, '\n': `\n`, '\v': `\v`, '\f': `\f`, '\r': `\r`, 0x1B: `\e`}

// escaped writes backslashes and control characters as a double-quoted scalar does.
func escaped(text string) string {
	needsEscape := func(r rune) bool { return r == '\\' || unicode.IsControl(r) }
	if !strings.ContainsFunc(text, needsEscape) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		switch {
		case !needsEscape(r):
			b.WriteRune(r)
		case escapes[r] != "":
			b.WriteString(escapes[r])
		default:
			fmt.Fprintf(&b, `\x%02x`, r)
		}
	}
	return b.String()
}
