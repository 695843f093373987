package xmlctx

import (
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Mend writes the document in r to w as well-formed XML in UTF-8. What is intact stays as it is
// written. For what it changes, see [WithRepairs].
//
// Characters that XML forbids are replaced. Junk around the root becomes a comment. Several root
// elements are put inside one named "document", or inside the first if that has been written by then.
// The error is as for [Records]. A document with no elements is one too.
func Mend(w io.Writer, r io.Reader, options ...Option) error {
	rd, out := newReader(newConfig(options)), &writer{w: w}
	rd.sink = out
	if err := rd.read(r); err != nil {
		return err
	}
	if out.roots == 0 {
		return rd.errorAt(rd.source, rd.Base+rd.end, errNoRoot)
	}
	return out.finish()
}

// writer is the sink that writes XML.
type writer struct {
	w       io.Writer
	pending []byte
	written bool
	dtd     *scan.Definitions // those that the output declares
	bracket bool              // the output ends in "]"

	depth, roots       int
	rootStart, rootEnd int    // where the first root's tags are in pending
	afterRoot          int    // the end of its end tag
	closing            string // the end tag that comes last, if there are several roots
}

func (w *writer) reword(faults []scan.Fault) []scan.Fault {
	// A reference to what is declared elsewhere is written as it is.
	faults = slices.DeleteFunc(slices.Clone(faults), func(f scan.Fault) bool { return f.Legal })
	for i := range faults {
		switch remedy := &faults[i].Remedy; *remedy {
		case scan.Kept:
			*remedy, faults[i].Damage = "replaced by a visible character", scan.Lost
		case readOn:
			*remedy = "all are put inside one"
		case setAside:
			*remedy = "made a comment"
		}
	}
	return faults
}

func (w *writer) write(pc *piece) error {
	if w.depth == 0 && pc.startsElement() {
		w.startRoot()
	}
	w.depth += index(pc.kind == scan.Start) - index(pc.kind == scan.End)
	start := len(w.pending)
	switch intact := pc.written != "" && !slices.ContainsFunc(pc.faults, isIllegal); {
	case pc.kind == scan.Declaration:
		w.declare(pc)
	case pc.kind == scan.Doctype && !intact:
	case pc.kind == scan.Doctype:
		w.dtd, w.pending = pc.defs, append(w.pending, pc.written...)
	case intact && (pc.defs == w.dtd || pc.defs.Entities == nil):
		w.pending = append(w.pending, pc.written...)
	default:
		pc.tokens(func(t *scan.Token) { w.pending = appendToken(w.pending, t) })
	}
	if added := w.pending[start:]; len(added) > 0 {
		// Text on both sides of a tag that is left out must not make "]]>".
		if gt := slices.Index(added[:min(len(added), 2)], '>'); w.bracket && gt >= 0 && pc.kind == scan.Text {
			w.pending = slices.Replace(w.pending, start+gt, start+gt+1, []byte("&gt;")...)
		}
		w.bracket = w.pending[len(w.pending)-1] == ']'
	}
	if w.depth == 0 && w.roots == 1 && pc.kind == scan.End {
		w.rootEnd, w.afterRoot = start, len(w.pending)
	}
	return nil
}

// declare puts the XML declaration first, even if there was junk before it.
func (w *writer) declare(pc *piece) {
	declaration := `<?xml version="1.0" encoding="UTF-8"?>`
	if scan.IsStandalone(pc.written) {
		declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`
	}
	w.pending = slices.Insert(w.pending, 0, []byte(declaration)...)
}

func (w *writer) startRoot() {
	switch w.roots++; {
	case w.roots == 1:
		w.rootStart = len(w.pending)
	case w.roots > 2:
	case w.written:
		w.closing = string(w.pending[w.rootEnd:w.afterRoot]) + "\n"
		w.pending = slices.Delete(w.pending, w.rootEnd, w.afterRoot)
	default:
		w.closing = "</document>\n"
		w.pending = slices.Insert(w.pending, w.rootStart, []byte("<document>\n")...)
	}
}

func (w *writer) pause() error {
	if w.depth == 0 && w.roots <= 1 {
		return nil // another root may yet need room
	}
	return w.flush()
}

func (w *writer) finish() error {
	w.pending = append(w.pending, w.closing...)
	return w.flush()
}

func (w *writer) flush() error {
	_, err := w.w.Write(w.pending)
	w.pending, w.written = w.pending[:0], true
	return err
}

// tokens yields a piece as tokens. Text has its references decoded, and an Empty tag is one token.
func (pc *piece) tokens(yield func(*scan.Token)) {
	t := scan.Token{Kind: pc.kind, Name: pc.name, Text: pc.text}
	switch {
	case pc.isIntact() && (pc.kind == scan.Element || pc.kind == scan.Text && strings.Contains(pc.written, "<")):
		sc := pc.scanner() // only the input has the comments and processing instructions in it
		sc.Tokens(func(start, end int) {
			t = scan.Token{Kind: scan.Text}
			t.Text, _ = sc.Text(start, end)
			yield(&t)
		}, yield)
	case pc.kind == scan.Element: // one that is not intact is empty or raw
		t.Kind, t.Attrs = scan.Empty, pc.attrs
		if pc.text != "" {
			t.Kind = scan.Start
			yield(&t)
			yield(&scan.Token{Kind: scan.Text, Text: pc.text})
			t = scan.Token{Kind: scan.End, Name: pc.name}
		}
		yield(&t)
	case pc.kind == scan.Start:
		t.Attrs = pc.attrs
		yield(&t)
	default:
		yield(&t)
	}
}

var (
	textEscapes  = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;")
	valueEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\r", "&#13;", "\n", "&#10;", "\t", "&#9;")
)

func appendToken(out []byte, t *scan.Token) []byte {
	add := func(parts ...string) {
		for _, part := range parts {
			out = append(out, allowed(part)...)
		}
	}
	switch t.Kind {
	case scan.Start, scan.Empty:
		add("<", t.Name)
		for _, attr := range t.Attrs {
			add(" ", attr.Name, `="`, valueEscapes.Replace(attr.Value), `"`)
		}
		add("/>"[index(t.Kind == scan.Start):])
	case scan.End:
		add("</", t.Name, ">")
	case scan.Text, scan.CDATA:
		add(textEscapes.Replace(t.Text))
	case scan.Comment:
		add("<!--", commentText(t.Text), "-->")
	case scan.Instruction:
		add("<?", t.Name, " ", t.Text, "?>")
	default:
	}
	return out
}

// commentText keeps hyphens apart, as a comment must.
func commentText(text string) string {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "--", "- -"), "--", "- -")
	if strings.HasSuffix(text, "-") {
		return text + " "
	}
	return text
}

// allowed replaces the characters that XML forbids. A control character gets its picture, such as ␛.
func allowed(text string) string {
	const controlPictures = 0x2400
	return strings.Map(func(r rune) rune {
		switch {
		case scan.IsChar(r):
			return r
		case r < ' ':
			return controlPictures + r
		default:
			return utf8.RuneError
		}
	}, text)
}
