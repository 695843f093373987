// Package namespace applies Namespaces in XML 1.0 to pieces whose tags match: it finds their faults, and mends them.
package namespace

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/dtd"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// The namespaces that are bound from the start.
const (
	XML   = "http://www.w3.org/XML/1998/namespace"
	xmlns = "http://www.w3.org/2000/xmlns/"
)

// usual has what the commonest prefixes stand for, so that a mended feed means what it was meant to.
var usual = map[string]string{
	"atom":    "http://www.w3.org/2005/Atom",
	"content": "http://purl.org/rss/1.0/modules/content/",
	"dc":      "http://purl.org/dc/elements/1.1/",
	"dcterms": "http://purl.org/dc/terms/",
	"itunes":  "http://www.itunes.com/dtds/podcast-1.0.dtd",
	"media":   "http://search.yahoo.com/mrss/",
	"rdf":     "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
	"xhtml":   "http://www.w3.org/1999/xhtml",
	"xlink":   "http://www.w3.org/1999/xlink",
	"xs":      "http://www.w3.org/2001/XMLSchema",
	"xsd":     "http://www.w3.org/2001/XMLSchema",
	"xsi":     "http://www.w3.org/2001/XMLSchema-instance",
}

// Checker follows the open elements. The zero value is outside the root.
type Checker struct {
	bound  map[string][]string // the namespaces of each prefix, innermost last
	open   []element
	outer  *tree.Namespaces
	faults []fault.Fault
}

type element struct {
	name     string // as mended
	prefixes []string
}

// Reset starts in an element with these declarations.
func (c *Checker) Reset(outer *tree.Namespaces) {
	clear(c.bound)
	c.open, c.outer = c.open[:0], outer
}

// Mend appends a piece to out, mended. It returns the faults that it has found.
func (c *Checker) Mend(out []piece.Piece, pc *piece.Piece) ([]piece.Piece, []fault.Fault) {
	first := len(out)
	c.faults = nil
	if pc.IsCompound() {
		out = pc.Unpack(out)
	} else {
		out = append(out, *pc)
	}
	for i := first; i < len(out); i++ {
		c.mend(&out[i])
	}
	if len(c.faults) == 0 && out[len(out)-1].Written != "" {
		return append(out[:first], *pc), nil
	}
	return out, c.faults
}

func (c *Checker) fail(pc *piece.Piece, kind *fault.Kind, subject, detail string) {
	pc.Written = ""
	if len(c.faults) <= fault.MaxListed {
		c.faults = append(c.faults, kind.At(pc.Offset, subject, syntax.Clip(detail)))
	}
}

func (c *Checker) mend(pc *piece.Piece) {
	switch pc.Kind {
	case scan.Start:
		c.start(pc)
	case scan.Element:
		c.start(pc)
		c.end()
	case scan.End:
		if name := c.end(); name != "" && name != pc.Name {
			pc.Name, pc.Written = name, ""
		}
	case scan.Instruction:
		if mended := strings.ReplaceAll(pc.Name, ":", "_"); mended != pc.Name {
			c.fail(pc, fault.MisplacedColon, pc.Name, mended)
			pc.Name = mended
		}
	default:
	}
}

func (c *Checker) end() (name string) {
	if last := len(c.open) - 1; last >= 0 {
		for _, prefix := range c.open[last].prefixes {
			if c.bound[prefix] = c.bound[prefix][:len(c.bound[prefix])-1]; len(c.bound[prefix]) == 0 {
				delete(c.bound, prefix)
			}
		}
		name, c.open = c.open[last].name, c.open[:last]
	}
	return name
}

func (c *Checker) bind(prefix, uri string) {
	if c.bound == nil {
		c.bound = map[string][]string{}
	}
	own := &c.open[len(c.open)-1]
	c.bound[prefix], own.prefixes = append(c.bound[prefix], uri), append(own.prefixes, prefix)
}

func (c *Checker) start(pc *piece.Piece) {
	pc.Name = c.qualifiedName(pc, pc.Name, true)
	c.open = append(c.open, element{name: pc.Name})
	attrs := make([]scan.Attr, 0, len(pc.Attrs))
	for _, attr := range pc.Attrs {
		attr.Name = c.qualifiedName(pc, attr.Name, false)
		prefix, declares := strings.CutPrefix(attr.Name, "xmlns:")
		if tree.IsDeclaration(attr.Name) && !mayBind(attr) {
			c.fail(pc, fault.ForbiddenBinding, attr.Name, attr.Value)
			continue
		}
		attrs = append(attrs, attr)
		if declares {
			c.bind(prefix, attr.Value)
		}
	}
	pc.Attrs = nil
	c.resolve(pc, pc.Name)
	seen := make(map[[2]string]bool, len(attrs))
	for _, attr := range attrs {
		if name := c.resolve(pc, attr.Name); seen[name] {
			c.fail(pc, fault.SameAttr, attr.Name, attr.Value)
		} else {
			pc.Attrs, seen[name] = append(pc.Attrs, attr), true
		}
	}
}

func mayBind(declaration scan.Attr) bool {
	switch uri := declaration.Value; declaration.Name {
	case "xmlns:xml":
		return uri == XML
	case "xmlns:xmlns":
		return false
	default:
		return uri != XML && uri != xmlns && (uri != "" || declaration.Name == "xmlns")
	}
}

// qualifiedName returns a name that has at most one colon, between two names.
func (c *Checker) qualifiedName(pc *piece.Piece, name string, ofElement bool) string {
	prefix, local, found := strings.Cut(name, ":")
	if !found || !scan.IsName(name) { // one that XML itself forbids loses its colons where it is written
		return name
	}
	mended := strings.ReplaceAll(name, ":", "_")
	if local = strings.ReplaceAll(local, ":", "_"); prefix != "" && scan.IsName(local) && (prefix != "xmlns" || !ofElement) {
		mended = prefix + ":" + local
	}
	if mended != name {
		c.fail(pc, fault.MisplacedColon, name, mended)
	}
	return mended
}

// resolve returns a name with its namespace. If that is not declared, the piece gains a declaration.
func (c *Checker) resolve(pc *piece.Piece, name string) [2]string {
	prefix, local, found := strings.Cut(name, ":")
	switch uris := c.bound[prefix]; {
	case !found || prefix == "xml" || prefix == "xmlns" || !scan.IsName(name):
		return [2]string{"", name}
	case len(uris) > 0:
		return [2]string{uris[len(uris)-1], local}
	}
	for outer := c.outer; outer != nil; outer = outer.Outer {
		if declared, has := strings.CutPrefix(outer.Name, "xmlns:"); has && declared == prefix && mayBind(outer.Attr) {
			return [2]string{outer.Value, local}
		}
	}
	uri := cmp.Or(usual[prefix], "urn:x-undeclared:"+url.PathEscape(prefix))
	c.bind(prefix, uri)
	c.fail(pc, fault.UndeclaredPrefix, prefix, uri)
	pc.Attrs = append(pc.Attrs, scan.Attr{Name: "xmlns:" + prefix, Value: uri})
	return [2]string{uri, local}
}

// CheckDTD adds a fault to the piece of a DTD for each entity, notation or instruction with a colon in its name.
func CheckDTD(pc *piece.Piece, doctype *dtd.Doctype) {
	for offset, name := range doctype.Names {
		if strings.Contains(name, ":") && len(pc.Faults) < scan.MaxFaults {
			pc.Faults = append(pc.Faults, fault.ColonInDTD.At(offset, name))
		}
	}
}
