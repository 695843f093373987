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
	walker{p.Spellings, true}.walk(from, p.elements, 1, func(found tree.Node) bool {
		switch p.last {
		case "":
			return yield(found.AllText())
		case "#text":
			return yield(found.OwnText())
		case "#xml":
			return yield(string(write.AppendContent(nil, found)))
		}
		i := attrIndex(found, p.last[1:])
		if i < 0 {
			return true
		}
		name, value := found.Attr(i)
		if !found.Setting().DropsPrefixes() {
			p.Spellings.note(0, p.last, name)
		}
		return yield(value)
	})
}

// Elements yields those at a path that has only elements.
func Elements(from tree.Node, path string, yield func(tree.Node) bool) {
	walker{byKeys: true}.walk(from, path, 1, yield)
}

func firstStep(path string) (step, rest string) {
	name := 0
	if strings.HasPrefix(strings.TrimPrefix(path, "@"), "{") {
		name = strings.IndexByte(path, '}') + 1
	}
	step, rest, _ = strings.Cut(path[name:], "/")
	return path[:name+len(step)], rest
}

// walker follows the steps through elements.
type walker struct {
	*Spellings
	byKeys bool // a step may be a key
}

func (w walker) walk(e tree.Node, path string, depth int, yield func(tree.Node) bool) bool {
	if path == "" {
		return yield(e)
	}
	step, rest := firstStep(path)
	if step == "." || step == "" {
		return w.walk(e, rest, depth, yield)
	}
	asWritten, end := false, e.After()
	for child := e.First(); child != end; child = child.After() {
		if child.Name() == step || step == "*" || child.Label() == step {
			w.note(depth, step, step)
			asWritten = true
			if !w.walk(child, rest, depth+1, yield) {
				return false
			}
		}
	}
	if asWritten {
		return true
	}
	// "Data/User" is the Data whose key is User, as it is in JSON.
	if w.byKeys {
		if key, isKeyed := e.Key(); isKeyed && key.Text == step {
			return w.walk(e.Without(key), rest, depth+1, yield)
		}
	}
	for child := e.First(); child != end; child = child.After() {
		if means(child, child.Name(), step) {
			w.note(depth, step, child.Name())
			if !w.walk(child, rest, depth+1, yield) {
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

// attrIndex returns -1 if there is none.
func attrIndex(e tree.Node, step string) int {
	found := -1
	for i := range e.AttrCount() {
		name, _ := e.Attr(i)
		if name == step {
			return i
		}
		if prefix := write.SplitName(name).Space; found < 0 && prefix != "" && prefix != "xmlns" && means(e, name, step) {
			found = i
		}
	}
	return found
}

// KeyIn returns the first value at the path, and where it is. The path ends at an attribute, or at an element inside e.
func (p Path) KeyIn(e tree.Node) (key tree.Key) {
	walker{}.walk(e, p.elements, 1, func(found tree.Node) bool {
		if p.last == "" && found != e {
			key = tree.Key{Text: found.AllText(), Holder: found, Attr: -1}
		} else if i := attrIndex(found, strings.TrimPrefix(p.last, "@")); i >= 0 {
			_, value := found.Attr(i)
			key = tree.Key{Text: value, Holder: found, Attr: i}
		}
		return !key.Holder.Exists()
	})
	return key
}
