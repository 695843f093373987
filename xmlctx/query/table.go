package query

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/spool"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Table finds its own columns: one for each path that has a value in any record, in the order of first
// appearance. A column's name is a field that gives its values. An element that says something just by
// being there, as <skipped/> does, has a column such as "count(skipped)".
//
// The last record may add a column, so the rows wait in a temporary file once they pass a megabyte.
// The zero value is an empty table. It has to be closed.
type Table struct {
	columns []*column
	root    node
	size    int // of the columns, and of the paths that have had no value
	rows    spool.Spool
	count   int
	mixed   bool // a record has had children in its text

	filled []*column // by the record that is being added
	row    []byte
}

// node is a path from the record.
type node struct {
	step         string
	parent       *node
	steps, attrs map[string]*node
	text, tally  column

	seen       int64 // elements
	parents    int64 // those of its parent that have had one
	lastParent int64
	hasContent bool // one has had text or children
	wasBare    bool // one has had nothing at all
}

// isMarker reports whether only a count shows if the element is there.
func (n *node) isMarker() bool { return n.wasBare && !n.hasContent && n.parents < n.parent.seen }

// column is the values at a path, or their number. It may be one that the table does not show.
type column struct {
	node    *node
	path    string
	number  int // from 1, or 0 while it has had no value
	values  []string
	hasText bool // it has had a value that is not all markup
}

func (c *column) isTally() bool { return c == &c.node.tally }

const (
	// maxTableHead is room for some 50,000 paths, which is three times the columns of a spreadsheet.
	maxTableHead = 16 << 20
	columnSize   = 256
)

// Add appends a row. With too many different paths, the error is a [*peg.Error] that wraps [peg.ErrTooLarge].
func (t *Table) Add(record *xmlctx.Record) error {
	element, had := tree.Node(record.Element), len(t.columns)
	t.collect(&t.root, element)
	t.row = t.row[:0]
	for _, c := range t.filled {
		if c.number > 0 {
			cell := c.cell()
			t.row = append(binary.AppendUvarint(binary.AppendUvarint(t.row, uint64(c.number)), uint64(len(cell))), cell...)
		}
		clear(c.values) // they would keep the input alive
		c.values = c.values[:0]
	}
	t.filled = t.filled[:0]
	if t.size > maxTableHead {
		t.columns = t.columns[:had]
		cause := fmt.Errorf("%w: the records have too many different paths for a table; choose its fields", peg.ErrTooLarge)
		return &peg.Error{File: element.Setting().Source.File, Position: record.Position(), Cause: cause}
	}
	t.row = append(t.row, 0)
	if _, err := t.rows.Write(t.row); err != nil {
		return err
	}
	t.count++
	return nil
}

func (t *Table) collect(n *node, element tree.Node) {
	n.seen++
	isBare := true
	for name, value := range element.ShownAttrs {
		if !tree.IsDeclaration(name) && t.size <= maxTableHead {
			t.fillText(&t.below(n, &n.attrs, "@", name).text, value)
			isBare = isBare && value == ""
		}
	}
	own, text := &n.text, ""
	if n == &t.root {
		own = &t.below(n, &n.steps, "", ownText).text
	}
	switch {
	case element.IsLeaf() || element.IsMixed():
		text = element.AllText()
		t.fillText(own, text)
		t.mixed = t.mixed || n == &t.root && !element.IsLeaf()
	case mayBeValue(element, n == &t.root):
		var words tree.Words
		addGroup(&words, element)
		t.fill(own, scan.Trim(words.String()))
		t.mixed = t.mixed || n == &t.root
	}
	n.hasContent = n.hasContent || n == &t.root || text != "" || !element.IsLeaf()
	if !n.hasContent {
		n.wasBare = n.wasBare || isBare
		t.fill(&n.tally, "1")
	}
	for child := range element.Children() {
		if t.size > maxTableHead {
			break
		}
		inner, isFirst := t.child(n, child.Label())
		if key, isKeyed := child.Key(); isKeyed {
			if isFirst {
				inner.seen++
			}
			inner, _ = t.child(inner, key.Text)
			child = child.Without(key)
		}
		t.collect(inner, child)
	}
}

// child returns the path of a child, and whether that is the first of its name in its parent.
func (t *Table) child(parent *node, name string) (n *node, isFirst bool) {
	n = t.below(parent, &parent.steps, "", name)
	if isFirst = n.lastParent != parent.seen; isFirst {
		n.lastParent, n.parents = parent.seen, n.parents+1
	}
	return n, isFirst
}

// maxMarkupDepth bounds how often one text is kept for the elements around it, on the chance that they are values.
const maxMarkupDepth = 8

// mayBeValue is for an element with children and no text of its own, such as <title><i>Homo</i> <b>sapiens</b></title>.
// It is a value if another at its path has text, which a later record may show.
func mayBeValue(element tree.Node, isRecord bool) bool {
	for child := range element.Children() {
		if isRecord && !tree.IsTextMarkup(child.Name()) {
			return false
		}
	}
	return !element.TooDeep(maxMarkupDepth).Exists()
}

// addGroup keeps the children apart, unless they are known to be parts of a text.
func addGroup(words *tree.Words, group tree.Node) {
	for child := range group.Children() {
		if tree.IsTextMarkup(child.Name()) {
			words.Element(child)
		} else {
			words.Break()
			if child.IsLeaf() || child.IsMixed() {
				words.Text(child.AllText())
			} else {
				addGroup(words, child)
			}
			words.Break()
		}
		if child.Tail() != "" {
			words.Break()
		}
	}
}

func (t *Table) fillText(c *column, text string) {
	c.hasText = c.hasText || text != ""
	t.fill(c, text)
}

const ownText = "#text"

func (t *Table) below(parent *node, known *map[string]*node, mark, name string) *node {
	n := (*known)[name]
	if n == nil {
		if *known == nil {
			*known = map[string]*node{}
		}
		n = &node{step: mark + strings.Clone(name), parent: parent}
		n.text.node, n.tally.node = n, n
		(*known)[n.step[len(mark):]], t.size = n, t.size+columnSize+len(name)
	}
	return n
}

// fill keeps an empty value too, so that the values of repeated groups stay in step.
func (t *Table) fill(c *column, value string) {
	if len(c.values) == 0 {
		t.filled = append(t.filled, c)
	}
	c.values = append(c.values, value)
	if c.number > 0 || value == "" {
		return
	}
	var steps []string
	for at := c.node; at.parent != nil; at = at.parent {
		steps = append(steps, at.step)
	}
	slices.Reverse(steps)
	c.path = strings.Join(steps, "/")
	t.columns, t.size = append(t.columns, c), t.size+len(c.path)
	c.number = len(t.columns)
}

func (c *column) cell() string {
	if c.isTally() {
		return strconv.Itoa(len(c.values))
	}
	return strings.Join(c.values, valueSeparator)
}

func (t *Table) shown() []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return !c.hasText && (!c.isTally() || !c.node.isMarker()) })
}

// Names returns the name of each column.
func (t *Table) Names() (names []string) {
	for _, c := range t.shown() {
		switch {
		case c.isTally():
			names = append(names, "count("+c.path+")")
		case c.path == ownText && t.mixed:
			names = append(names, ".")
		default:
			names = append(names, c.path)
		}
	}
	return names
}

// Rows yields the cells of each row, one for each column. The slice is used again for the next.
func (t *Table) Rows() iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		stored, err := t.rows.Reader()
		in, shown := bufio.NewReaderSize(stored, 64<<10), t.shown()
		all, cells := make([]string, len(t.columns)), make([]string, len(shown))
		for n := t.count; n > 0 && err == nil; n-- {
			err = t.readRow(in, all)
			for i, c := range shown {
				if cells[i] = all[c.number-1]; cells[i] == "" && c.isTally() {
					cells[i] = "0"
				}
			}
			if err == nil && !yield(cells, nil) {
				return
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

func (t *Table) readRow(in *bufio.Reader, cells []string) error {
	for clear(cells); ; {
		number, err := binary.ReadUvarint(in)
		if err != nil || number == 0 {
			return err
		}
		size, err := binary.ReadUvarint(in)
		if err != nil {
			return err
		}
		t.row = slices.Grow(t.row[:0], int(size))[:size]
		if _, err := io.ReadFull(in, t.row); err != nil {
			return err
		}
		cells[number-1] = string(t.row)
	}
}

// Close drops the rows.
func (t *Table) Close() error {
	t.count = 0
	return t.rows.Close()
}
