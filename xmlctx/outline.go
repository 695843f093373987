package xmlctx

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// sink takes a whole document, as pieces whose tags match.
type sink interface {
	write(pc *piece) error
	// pause says that nothing more comes until more has been read.
	pause() error
	// reword changes the faults that a sink deals with in its own way.
	reword(faults []scan.Fault) []scan.Fault
}

// prolog checks the order of the parts of a document.
type prolog struct {
	doctype bool
	root    string
}

const secondRoot = "a second root element"

// misplaced says what is wrong with the place of a piece, if anything.
func (p *prolog) misplaced(pc *piece, outermost bool, opening int) (problem string) {
	switch {
	case pc.kind == scan.Declaration && pc.offset > opening:
		p.doctype = p.doctype && p.root == ""
		return "an XML declaration that is not at the start"
	case pc.kind == scan.Doctype && (p.doctype || p.root != ""):
		return "a DTD that is not at the start"
	case pc.kind == scan.Doctype:
		p.doctype = true
	case !outermost:
	case pc.kind == scan.CDATA || pc.kind == scan.Text && cmp.Or(scan.Trim(pc.written), scan.Trim(pc.text)) != "":
		return "text outside the root element"
	case pc.startsElement() && p.root != "":
		return secondRoot
	case pc.startsElement():
		p.root = strings.Clone(pc.name)
	}
	return ""
}

// outline tells the document from the junk around it.
type outline struct {
	prolog
	depth      int
	surveyed   bool
	junkUntil  int // the offset of the XML declaration, if only junk comes before it
	lastRecord int
	inJunk     bool // the outermost open element is junk
	junk       strings.Builder
	said       map[string]bool
}

// serverNoise is what web servers and their error handlers append to a document.
var serverNoise = []string{"a", "b", "br", "center", "div", "font", "h1", "hr", "html", "iframe", "img", "p", "pre", "script", "span", "style", "table"}

func (o *outline) isJunk(offset int) bool { return offset < o.junkUntil }

// survey looks over the pieces that are about to come.
func (o *outline) survey(pending []framePiece) {
	for i := range pending {
		if pending[i].record {
			o.lastRecord = pending[i].offset
		}
	}
	if o.surveyed {
		return
	}
	o.surveyed = true
	declaration := slices.IndexFunc(pending, func(entry framePiece) bool { return entry.record || entry.kind == scan.Declaration })
	if declaration <= 0 || pending[declaration].record {
		return
	}
	before, after := pending[:declaration], pending[declaration:]
	root := slices.IndexFunc(after, func(entry framePiece) bool { return entry.startsElement() })
	isDocument := func(entry framePiece) bool { return entry.kind == scan.Doctype || entry.name == after[root].name }
	isContent := func(entry framePiece) bool { return entry.startsElement() || !entry.isBlank() }
	if root >= 0 && slices.ContainsFunc(before, isContent) && !slices.ContainsFunc(before, isDocument) {
		o.junkUntil = after[0].offset
	}
}

// drain passes on the balancer's output. If it ends with a record, parts is that.
func (f *frame) drain(parts []piece) error {
	for i := range f.out {
		pc, content := &f.out[i], f.out[i:i+1]
		if parts != nil && i == len(f.out)-1 {
			content = parts
		}
		if !f.rd.strict && !f.admit(pc) {
			continue
		}
		if err := f.flushJunk(); err != nil {
			return err
		}
		for n := 0; n < len(content) && f.rd.sink != nil; n++ {
			if err := f.rd.sink.write(&content[n]); err != nil {
				return err
			}
		}
	}
	f.out = f.out[:0]
	return nil
}

// admit reports whether a piece is part of the document, and collects the junk that is not.
func (f *frame) admit(pc *piece) bool {
	o := &f.outline
	outermost, isElement := o.depth == 0, pc.startsElement()
	o.depth += index(pc.kind == scan.Start) - index(pc.kind == scan.End)
	if outermost {
		noise := isElement && o.root != "" && pc.offset > o.lastRecord && slices.Contains(serverNoise, pc.name) && !slices.Contains(serverNoise, o.root)
		o.inJunk = o.isJunk(pc.offset) || noise
	}
	problem := "junk outside the root element"
	if !o.inJunk {
		problem = o.misplaced(pc, outermost, max(f.opening, o.junkUntil))
	}
	switch {
	case problem == "" && (o.junk.Len() == 0 || pc.kind != scan.Text):
		return true
	case problem == secondRoot:
		f.sayOnce(pc, scan.Structure, problem, readOn)
		return true
	case pc.kind == scan.Declaration && !o.inJunk:
		f.sayOnce(pc, scan.Structure, problem, "ignored")
		return false
	case pc.kind == scan.Doctype && !o.inJunk:
		f.sayOnce(pc, scan.Structure, problem, "it applies to what follows it")
		return false
	case o.junk.Len() > 0:
	case pc.kind == scan.Text && scan.Trim(pc.written) == "" && pc.isBlank():
		return false
	default:
		shown := *pc
		shown.offset += len(pc.written) - len(strings.TrimLeft(pc.written, scan.Space))
		f.say(&shown, scan.Structure, problem, setAside)
	}
	o.junk.WriteString(cmp.Or(pc.written, pc.text))
	return false
}

// The remedies that a sink may word in its own way.
const (
	readOn   = "read on"
	setAside = "set aside"
)

func (f *frame) say(pc *piece, damage scan.Damage, problem, remedy string) {
	faults := []scan.Fault{{Offset: pc.offset, Damage: damage, Problem: problem, Remedy: remedy}}
	if f.rd.sink != nil {
		faults = f.rd.sink.reword(faults)
	}
	f.rd.onRepair(pc.source.repair(faults[0]))
}

// sayOnce is for what a log of many documents has in every one.
func (f *frame) sayOnce(pc *piece, damage scan.Damage, problem, remedy string) {
	if o := &f.outline; !o.said[problem] {
		o.said = with(o.said, []string{problem})
		f.say(pc, damage, problem, remedy)
	}
}

func (f *frame) flushJunk() error {
	junk := f.outline.junk.String()
	if f.outline.junk.Reset(); junk == "" || f.rd.sink == nil {
		return nil
	}
	sc := scan.Scanner{Src: junk}
	return f.rd.sink.write(&piece{kind: scan.Comment, text: sc.Verbatim(0, len(junk))})
}

func (f *frame) pause() error {
	if err := f.flushJunk(); err != nil || f.rd.sink == nil {
		return err
	}
	return f.rd.sink.pause()
}
