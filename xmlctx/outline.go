package xmlctx

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Outline says what documents hold: each path of elements and attributes, with its count and a sample.
// The zero value is empty. Its memory is bounded, however much it is given.
type Outline struct {
	// Roots is the outermost elements.
	Roots []*OutlinePath
	// Repairs counts them all, also those outside any element.
	Repairs int
	// Unlisted counts the elements and attributes whose paths are left out: those beyond the
	// first 20,000, or more than 100 deep.
	Unlisted int

	top   OutlinePath
	paths int
}

// OutlinePath stands for all the elements or attributes at one path.
type OutlinePath struct {
	// Name is as it is written, with "@" before that of an attribute.
	Name  string
	Count int
	// IsRecord says that [Records] would take these elements, by its options or by its guess.
	IsRecord bool
	// Sample is the start of the first value that is not blank.
	Sample string
	// Repairs counts those in the tags and the own text of these elements.
	Repairs int
	// Children is the attributes and the child elements, in the order of first appearance.
	Children []*OutlinePath

	elements, attrs map[string]*OutlinePath
	asAncestor      *around.Ancestor
}

const (
	maxOutlinePaths, maxOutlineDepth = 20_000, 100
	maxOutlineName, sampleSize       = 1 << 10, 200
)

// Add reads a document as [Mend] does, and adds it to the outline. After an error that has what came before.
func (o *Outline) Add(r io.Reader, options ...Option) error {
	c := newConfig(options)
	s := &outliner{Outline: o, config: c}
	reported := c.onRepair
	c.onRepair = func(repair Repair) {
		o.Repairs, s.repairs, s.sorted = o.Repairs+1, append(s.repairs, repair.Position.Offset), false
		reported(repair)
	}
	err := (&pipeline{config: c, sink: s, alwaysGuesses: true}).run(r, false)
	o.Roots = o.top.Children
	if err == nil && !s.sawElement {
		return new(NoRecordsError)
	}
	return err
}

// outliner is the sink for one document.
type outliner struct {
	*Outline
	config     *config
	open       []outlined
	sawElement bool
	// repairs is the offsets of those that have no element yet, since they are reported before its pieces come.
	repairs []int
	sorted  bool
}

// outlined is an open element. Its path is nil if it is not listed.
type outlined struct {
	path   *OutlinePath
	offset int
}

func (s *outliner) Write(pc *piece.Piece) error {
	s.chargeRepairs(pc.Offset)
	pc.Tokens(func(t *scan.Token) {
		if t.Kind == scan.Start || t.Kind == scan.Empty {
			s.start(t, pc.Offset)
		}
		if len(s.repairs) > 0 && (len(pc.Faults) > 0 || t.Kind == scan.End && pc.Kind == scan.End) {
			s.chargeRepairs(pc.Offset + max(len(pc.Written), 1))
		}
		switch last := len(s.open) - 1; {
		case last < 0:
		case t.Kind == scan.End || t.Kind == scan.Empty:
			s.open = s.open[:last]
		case t.Kind == scan.Text || t.Kind == scan.CDATA:
			s.open[last].path.offer(t.Text)
		}
	})
	return nil
}

func (*outliner) Pause() error { return nil }

func (s *outliner) start(tag *scan.Token, offset int) {
	parent := &s.top
	if len(s.open) > 0 {
		parent = s.open[len(s.open)-1].path
	}
	own := s.count(parent, "", tag.Name)
	if own != nil && !own.IsRecord {
		own.IsRecord = slices.ContainsFunc(s.config.paths, func(path around.Path) bool { return path.Matches(tag.Name, parent.asAncestor) })
	}
	for _, attr := range tag.Attrs {
		s.count(own, "@", attr.Name).offer(attr.Value)
	}
	s.open, s.sawElement = append(s.open, outlined{own, offset}), true
}

// count returns the path of an element, or of an attribute if it has a mark. It is nil if it is not listed.
func (s *outliner) count(parent *OutlinePath, mark, name string) *OutlinePath {
	if parent == nil {
		s.Unlisted++
		return nil
	}
	known := &parent.elements
	if mark != "" {
		known = &parent.attrs
	}
	path := (*known)[name]
	if path == nil {
		if s.paths == maxOutlinePaths || len(s.open) == maxOutlineDepth || len(name) > maxOutlineName {
			s.Unlisted++
			return nil
		}
		if *known == nil {
			*known = map[string]*OutlinePath{}
		}
		path = &OutlinePath{Name: mark + strings.Clone(name)}
		path.asAncestor = around.Within(parent.asAncestor, path.Name, nil)
		(*known)[path.Name[len(mark):]], parent.Children, s.paths = path, append(parent.Children, path), s.paths+1
	}
	path.Count++
	return path
}

func (p *OutlinePath) offer(value string) {
	if p != nil && p.Sample == "" {
		value = scan.Trim(value)
		p.Sample = strings.Clone(strings.ToValidUTF8(value[:min(len(value), sampleSize)], ""))
	}
}

// chargeRepairs gives each repair before an offset to the innermost open element that starts no later.
func (s *outliner) chargeRepairs(end int) {
	if !s.sorted {
		slices.Sort(s.repairs)
		s.sorted = true
	}
	for ; len(s.repairs) > 0 && s.repairs[0] < end; s.repairs = s.repairs[1:] {
		after, _ := slices.BinarySearchFunc(s.open, s.repairs[0]+1, func(e outlined, offset int) int { return cmp.Compare(e.offset, offset) })
		if after > 0 && s.open[after-1].path != nil {
			s.open[after-1].path.Repairs++
		}
	}
}
