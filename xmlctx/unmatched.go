package xmlctx

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file finds the names in options that the input never has, for WithUnmatched.

// awaited is a name that has not been met yet.
type awaited struct {
	option, name string
	// matches is for an option that applies only in records. Any other is looked for in all the input.
	matches func(tree.Node) bool
}

func (c *config) awaitedNames() (all []awaited) {
	if c.onUnmatched == nil {
		return nil
	}
	for option, names := range map[string]syntax.Names{"raw": c.raw, "text": c.text, "html": c.html, "leaf": c.leaf, "empty": c.empty} {
		for name := range names {
			all = append(all, awaited{option: option, name: name})
		}
	}
	for _, path := range c.lists {
		all = append(all, awaited{"list", path, func(n tree.Node) bool { return n.IsAt(path) }})
	}
	for _, k := range c.keys {
		all = append(all, awaited{"key", k.name + "=" + k.written, func(n tree.Node) bool { return n.IsAt(k.name) && k.path.KeyIn(n).Holder.Exists() }})
	}
	slices.SortFunc(all, func(a, b awaited) int { return cmp.Or(cmp.Compare(a.option, b.option), cmp.Compare(a.name, b.name)) })
	return all
}

// meetText is for the text of each item.
func (p *pipeline) meetText(text string) {
	p.awaited = slices.DeleteFunc(p.awaited, func(a awaited) bool { return a.matches == nil && hasStartTag(text, a.name) })
}

// meetRecord is for each element that the reader has taken for a record.
func (p *pipeline) meetRecord(record tree.Node) {
	p.awaited = slices.DeleteFunc(p.awaited, func(a awaited) bool {
		for i := record.Index(); a.matches != nil && i < record.After().Index(); i++ {
			if a.matches(record.At(i)) {
				return true
			}
		}
		return false
	})
}

// hasStartTag searches for the name, which costs far less than reading every tag.
func hasStartTag(text, name string) bool {
	for from := 0; name != ""; {
		found := strings.Index(text[from:], name)
		if found < 0 {
			break
		}
		start, end := from+found, from+found+len(name)
		from = start + 1
		if start > 0 && text[start-1] == ':' {
			start = len(strings.TrimRightFunc(text[:start-1], func(r rune) bool { return r != ':' && syntax.IsNameChar(r) }))
		}
		if start > 0 && text[start-1] == '<' && (end == len(text) || strings.IndexByte(scan.Space+"/>=<", text[end]) >= 0) {
			return true
		}
	}
	return false
}

func (p *pipeline) reportUnmatched() {
	for _, a := range p.awaited {
		p.onUnmatched(a.option, a.name)
	}
}
