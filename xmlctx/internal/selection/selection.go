// Package selection follows a plain path, such as "offers/price/@currency", down from an element.
package selection

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/namespace"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// Path is steps through elements, and then what to take of those that they lead to.
type Path struct {
	elements string
	last     string // "@name", "#text", "#xml" or ""
	// Spellings, if set, learns what the steps match.
	Spellings *Spellings
}

// Parse takes any text.
func Parse(text string) Path {
	last := text
	for step, rest := firstStep(text); rest != ""; step, rest = firstStep(rest) {
		last = last[len(step)+1:]
	}
	if !strings.HasPrefix(last, "@") && last != "#text" && last != "#xml" {
		last = ""
	}
	return Path{elements: text[:len(text)-len(last)], last: last}
}

// Values yields the values at the path.
func (p Path) Values(from tree.Node, yield func(string) bool) {
	p.Spellings.walk(from, p.elements, 1, func(found tree.Node) bool {
		switch p.last {
		case "":
			return yield(found.AllText())
		case "#text":
			return yield(found.OwnText())
		case "#xml":
			return yield(string(write.AppendContent(nil, found)))
		}
		name, value := attr(found, p.last[1:])
		if name == "" {
			return true
		}
		p.Spellings.note(0, p.last, name)
		return yield(value)
	})
}

// Elements yields those at a path that has only elements.
func Elements(from tree.Node, path string, yield func(tree.Node) bool) {
	(*Spellings)(nil).walk(from, path, 1, yield)
}

func firstStep(path string) (step, rest string) {
	name := 0
	if strings.HasPrefix(strings.TrimPrefix(path, "@"), "{") {
		name = strings.IndexByte(path, '}') + 1
	}
	step, rest, _ = strings.Cut(path[name:], "/")
	return path[:name+len(step)], rest
}

func (s *Spellings) walk(e tree.Node, path string, depth int, yield func(tree.Node) bool) bool {
	if path == "" {
		return yield(e)
	}
	step, rest := firstStep(path)
	if step == "." || step == "" {
		return s.walk(e, rest, depth, yield)
	}
	asWritten, end := false, e.After()
	for child := e.First(); child != end; child = child.After() {
		if child.Name() == step || step == "*" {
			s.note(depth, step, step)
			if asWritten = true; !s.walk(child, rest, depth+1, yield) {
				return false
			}
		}
	}
	for child := e.First(); child != end && !asWritten; child = child.After() {
		if means(child, child.Name(), step) {
			if s.note(depth, step, child.Name()); !s.walk(child, rest, depth+1, yield) {
				return false
			}
		}
	}
	return true
}

// means reports whether a step is another way to say a name that is used at an element.
func means(at tree.Node, name, step string) bool {
	uri, local, qualified := strings.Cut(step, "}")
	if !qualified {
		return syntax.Local(name) == step
	}
	return syntax.Local(name) == local && "{"+NamespaceAt(at, write.SplitName(name).Space) == uri
}

// NamespaceAt returns the namespace that a prefix has at an element. One that is not declared stands for itself.
func NamespaceAt(element tree.Node, prefix string) string {
	if prefix == "xml" {
		return namespace.XML
	}
	wanted := strings.TrimSuffix("xmlns:"+prefix, ":")
	for name, uri := range element.Declarations {
		if name == wanted {
			return uri
		}
	}
	return prefix
}

// attr returns no name if there is none.
func attr(e tree.Node, step string) (found, value string) {
	for i := range e.AttrCount() {
		name, own := e.Attr(i)
		if name == step {
			return name, own
		}
		if prefix := write.SplitName(name).Space; found == "" && prefix != "" && prefix != "xmlns" && means(e, name, step) {
			found, value = name, own
		}
	}
	return found, value
}
