package xmlctx

import (
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// frameWindow is how much of the frame is mended at a time.
const frameWindow = 1 << 20

// frame is all that lies outside records. Its pieces wait until enough is known to mend them.
// Records do not wait for that: they go by the ancestors that the tags so far suggest.
type frame struct {
	rd *reader
	balancer
	outline    outline
	checked    prolog // in strict mode, which cannot wait
	opening    int    // the offset at which an XML declaration belongs
	pending    []framePiece
	held       int  // the size of the pending pieces
	due        int  // the size at which to try mending them
	faulty     bool // their tags do not match
	started    bool // there has been an element
	seen       census
	lastParent *ancestor // with lastChild, the last pair that the shape has been told of
	lastChild  string
	inner      []piece // of a record that comes from an entity
	nesting    int     // in that record
}

type framePiece struct {
	piece
	before *ancestor
	record bool
	parts  []piece // of a record that was mended
}

// size is about the memory that a piece holds on to, in bytes of input.
func (pc *piece) size() int { return len(pc.written) + pieceCost/8 }

// ancestor is an element that is open, as far as the tags so far say.
type ancestor struct {
	opener
	text       bool // there has been some in it
	namespaces *namespaces
	outer      *ancestor
}

func (a *ancestor) child(start opener) *ancestor {
	var known *namespaces
	if a != nil {
		known = a.namespaces
	}
	return &ancestor{opener: start, namespaces: known.within(start.attrs), outer: a}
}

func (a *ancestor) find(name string) *ancestor {
	const reach = 64 // so that many unclosed tags do not make each look-up slow
	for range reach {
		if a == nil || a.name == name {
			return a
		}
		a = a.outer
	}
	return nil
}

func (f *frame) init(rd *reader) {
	f.rd, f.due = rd, frameWindow
	f.reset(rd.maxDepth)
	f.unclosed = func(in *source, fault scan.Fault) { f.report(in, fault) }
}

func (f *frame) report(in *source, faults ...scan.Fault) {
	if f.rd.sink != nil {
		faults = f.rd.sink.reword(faults)
	}
	for _, fault := range faults {
		if !f.outline.isJunk(fault.Offset) {
			f.rd.onRepair(in.repair(fault))
		}
	}
}

// add takes pieces that lie outside records.
func (f *frame) add(pieces []piece) error {
	for i := range pieces {
		if err := f.addOne(&pieces[i]); err != nil {
			return err
		}
	}
	return f.mendIfDue(false)
}

func (f *frame) addOne(pc *piece) error {
	rd := f.rd
	switch {
	case f.nesting > 0, rd.sink == nil && rd.IsRecord(pc.name) && (pc.kind == scan.Element || pc.kind == scan.Start && pc.written == ""):
		return f.addFromEntity(pc)
	case rd.strict:
		if err := f.check(pc); err != nil {
			return err
		}
	case pc.kind == scan.End && rd.IsRecord(pc.name) && rd.ancestors.find(pc.name) == nil:
		if first := f.orphans(pc.name); first < len(f.pending) {
			return f.adoptOrphans(first, pc)
		}
	}
	if pc.kind == scan.Element {
		f.noteElement(pc)
	}
	entry := framePiece{piece: *pc}
	entry.keep()
	f.hold(&entry)
	return nil
}

// noteElement does what needs the draft of an element, before that goes.
func (f *frame) noteElement(pc *piece) {
	rd := f.rd
	if rd.sink != nil && !rd.strict && rd.count == 0 {
		rd.learnPiece(pc)
	}
	if rd.ancestors != nil && (rd.ancestors != f.lastParent || pc.name != f.lastChild) {
		f.lastParent, f.lastChild = rd.ancestors, pc.name
		rd.shape.Child(rd.shape.Of(rd.ancestors.name), 0, pc.name)
	}
}

// addFromEntity collects a record that the grammar cannot see, because it is in an entity.
func (f *frame) addFromEntity(pc *piece) error {
	f.inner = append(f.inner, *pc)
	if f.nesting += index(pc.kind == scan.Start) - index(pc.kind == scan.End); f.nesting > 0 {
		return nil
	}
	pieces := f.inner
	f.inner = nil
	return f.rd.mendRecord(pieces, false)
}

func (f *frame) addRecord(record *Record, parts []piece) error {
	rd, last := f.rd, len(f.pending)-1
	if rd.sink == nil && rd.ancestors != nil && last >= 0 && f.pending[last].record {
		return nil // one stands for a whole run
	}
	if rd.sink == nil && !f.faulty && len(f.open)+len(f.pending) < rd.maxDepth-2*strictDepth {
		f.forgetIntact()
	}
	in := record.tree.source
	offset := in.origin.Offset + record.packed().start()
	entry := framePiece{piece: piece{kind: scan.Element, name: record.Name(), offset: offset, indent: -1, source: in}, record: true}
	if rd.strict {
		if err := f.check(&entry.piece); err != nil {
			return err
		}
	}
	if rd.sink != nil {
		entry.indent, entry.parts = parts[0].indent, slices.Clone(parts)
		for i := range entry.parts {
			entry.parts[i].keep()
			f.held += entry.parts[i].size()
		}
		for _, repair := range record.Repairs {
			rd.onRepair(repair)
		}
	}
	f.hold(&entry)
	return f.mendIfDue(true)
}

// forgetIntact drops the pieces since the last record that have nothing to report, where only records are wanted.
func (f *frame) forgetIntact() {
	kept := len(f.pending)
	for kept > 0 && !f.pending[kept-1].record {
		kept--
	}
	kept = max(kept-1, 0)
	for i := kept; i < len(f.pending); i++ {
		entry := &f.pending[i]
		plain := entry.before != nil && len(entry.faults) == 0
		switch {
		case plain && (entry.kind == scan.Element || entry.kind == scan.Comment || entry.kind == scan.Text):
			f.held -= entry.size()
		case plain && entry.kind == scan.End && kept > 0 && f.pending[kept-1].isPlainStart():
			kept--
			f.held -= entry.size() + f.pending[kept].size()
		default:
			f.pending[kept] = *entry
			kept++
		}
	}
	f.pending = slices.Delete(f.pending, kept, len(f.pending))
}

func (entry *framePiece) isPlainStart() bool {
	return entry.kind == scan.Start && entry.before != nil && len(entry.faults) == 0
}

func (f *frame) hold(entry *framePiece) {
	rd := f.rd
	f.held, f.started = f.held+entry.size(), f.started || entry.startsElement()
	rd.broken = rd.broken || slices.ContainsFunc(entry.faults, isIllegal)
	f.pending = append(f.pending, *entry)
	f.follow(&f.pending[len(f.pending)-1])
}

// follow keeps the ancestors up to date.
func (f *frame) follow(entry *framePiece) {
	rd := f.rd
	entry.before = rd.ancestors
	switch {
	case entry.kind == scan.Start:
		rd.ancestors = rd.ancestors.child(entry.opener())
	case entry.kind == scan.End:
		closed := rd.ancestors.find(entry.name)
		if closed == nil || closed != rd.ancestors {
			f.faulty, rd.broken = true, true
		}
		if closed != nil {
			rd.ancestors = closed.outer
		}
	case entry.kind == scan.Declaration && rd.ancestors != nil:
		rd.ancestors, f.faulty, rd.broken = nil, true, true
	case rd.ancestors != nil && !entry.isBlank():
		rd.ancestors.text = true
	}
}

// mendIfDue mends the older pieces. It keeps those that may be the values of a record with no start tag.
func (f *frame) mendIfDue(afterRecord bool) error {
	rd := f.rd
	if f.held < f.due || !afterRecord && f.held < f.due+frameWindow {
		return nil
	}
	// An open element with text in it is likely an unclosed leaf, and only what follows can tell.
	depth, unsure := 0, false
	for a := rd.ancestors; a != nil && depth <= rd.maxDepth; a = a.outer {
		depth, unsure = depth+1, unsure || a.text
	}
	if unsure && depth <= rd.maxDepth && rd.sink != nil && !rd.broken && !rd.strict && f.held < rd.maxRecord/2 {
		f.due = 2 * f.held
		return nil
	}
	count, kept := len(f.pending), 0
	for !afterRecord && kept < frameWindow/4 && count > 1 && !f.pending[count-1].record {
		count--
		kept += f.pending[count].size()
	}
	f.faulty = f.faulty || !rd.strict && (depth > rd.maxDepth || rd.broken)
	err := f.mend(count, false)
	f.held, f.due = kept, frameWindow
	return err
}

// mend puts out the first pending pieces.
func (f *frame) mend(count int, final bool) error {
	rd, inherited := f.rd, len(f.open)
	items := make([]mend.Item, 0, inherited+count)
	for _, start := range f.open {
		items = append(items, mend.Item{Class: mend.Start, Name: start.name, Indent: start.indent, Fixed: true})
	}
	for i := range count {
		if items = append(items, itemFor(&f.pending[i].piece)); f.pending[i].kind == scan.Declaration {
			items[inherited+i].Class = mend.Reset
		}
	}
	if f.faulty || final && rd.ancestors != nil {
		rd.catchUp(1)
		rd.mender.Solve(items, mend.Setting{Cut: true, ParentIndent: -1})
	}
	f.outline.survey(f.pending[:count])
	for i := range count {
		if err := f.putOut(&f.pending[i], &items[inherited+i]); err != nil {
			return err
		}
	}
	for final && len(f.open) > 0 {
		f.closeBefore(nil, true)
	}
	f.out, f.gap = append(f.out, f.gap...), f.gap[:0]
	if err := f.drain(nil); err != nil {
		return err
	}
	if err := f.pause(); err != nil {
		return err
	}
	f.pending, f.faulty, rd.ancestors = slices.Delete(f.pending, 0, count), false, nil
	for _, start := range f.open {
		rd.ancestors = rd.ancestors.child(start)
	}
	for i := range f.pending {
		f.follow(&f.pending[i])
	}
	return nil
}

func (f *frame) putOut(entry *framePiece, it *mend.Item) error {
	for range it.Closes {
		f.closeBefore(&entry.piece, false)
	}
	if entry.drafted == gone && len(f.open)+strictDepth > f.limit && len(f.open)+entry.height() > f.limit {
		f.deepest = entry.offset
	}
	f.take(&entry.piece, it.Role)
	if f.deepest >= 0 {
		return f.rd.errorAt(entry.source, f.deepest, f.rd.tooDeep())
	}
	f.report(entry.source, entry.faults...)
	if entry.kind == scan.Text {
		return nil // an end tag may yet go in before its last line break
	}
	return f.drain(entry.parts)
}

func (f *frame) finish() error {
	rd := f.rd
	end := rd.source
	if rd.strict {
		if err := f.checkEnd(end); err != nil {
			return err
		}
	}
	if err := f.mend(len(f.pending), true); err != nil {
		return err
	}
	if rd.in.Truncated {
		f.report(end, scan.Fault{Offset: rd.Base + rd.end, Damage: scan.Lost, Problem: truncated, Remedy: "read as far as it goes"})
	}
	return nil
}

const truncated = "the compressed data is cut off"

// height returns how deep the elements in an intact piece are nested.
func (pc *piece) height() (height int) {
	depth := 0
	pc.scanner().Tokens(func(int, int) {}, func(t *scan.Token) {
		depth += index(t.Kind == scan.Start) - index(t.Kind == scan.End)
		height = max(height, depth+index(t.Kind == scan.Empty))
	})
	return height
}
