package xmlctx

import (
	"iter"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// Select yields the elements at a path such as "offers/price", in order.
//
// A step is a name as written, "*" for any child, "." for the element itself, or "{uri}name" for a
// name in a namespace. If no child has a name as written, it is also looked for behind prefixes.
func (e Element) Select(path string) iter.Seq[Element] {
	return func(yield func(Element) bool) { e.walk(path, yield) }
}

// Values yields the values at a path: the trimmed text of each element, with that of its children.
// The last step may also be "@name" for an attribute, "#text" for an element's own text, or "#xml"
// for its content as well-formed markup.
func (e Element) Values(path string) iter.Seq[string] {
	last := path
	for step, rest := firstStep(path); rest != ""; step, rest = firstStep(rest) {
		last = last[len(step)+1:]
	}
	attr, isAttr := strings.CutPrefix(last, "@")
	if isAttr || last == "#text" || last == "#xml" {
		path = path[:len(path)-len(last)]
	}
	return func(yield func(string) bool) {
		e.walk(path, func(found Element) bool {
			switch {
			case isAttr:
				value, has := found.attr(attr)
				return !has || yield(value)
			case last == "#text":
				return yield(found.Text())
			case last == "#xml":
				return yield(string(write.AppendContent(nil, found.node())))
			default:
				return yield(found.node().AllText())
			}
		})
	}
}

// Value returns the first of [Element.Values], or "" if there is none.
func (e Element) Value(path string) string {
	for value := range e.Values(path) {
		return value
	}
	return ""
}

func firstStep(path string) (step, rest string) {
	name := 0
	if strings.HasPrefix(strings.TrimPrefix(path, "@"), "{") {
		name = strings.IndexByte(path, '}') + 1
	}
	step, rest, _ = strings.Cut(path[name:], "/")
	return path[:name+len(step)], rest
}

func (e Element) walk(path string, yield func(Element) bool) bool {
	if path == "" {
		return yield(e)
	}
	step, rest := firstStep(path)
	if step == "." || step == "" {
		return e.walk(rest, yield)
	}
	asWritten := false
	for child := range e.Children() {
		if child.Name() == step || step == "*" {
			if asWritten = true; !child.walk(rest, yield) {
				return false
			}
		}
	}
	for child := range e.Children() {
		if !asWritten && child.means(child.Name(), step) && !child.walk(rest, yield) {
			return false
		}
	}
	return true
}

// means reports whether a step is another way to say a name that is used at e.
func (e Element) means(name, step string) bool {
	uri, local, qualified := strings.Cut(step, "}")
	if !qualified {
		return scan.Local(name) == step
	}
	return scan.Local(name) == local && "{"+e.Resolve(name).Space == uri
}

func (e Element) attr(step string) (value string, has bool) {
	for name, own := range e.Attrs() {
		if name == step {
			return own, true
		}
		if prefix := write.SplitName(name).Space; !has && prefix != "" && prefix != "xmlns" && e.means(name, step) {
			value, has = own, true
		}
	}
	return value, has
}
