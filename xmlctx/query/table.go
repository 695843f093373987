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
	mixed   bool // a record has had both text and children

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
	node   *node
	path   string
	number int // from 1, or 0 while it has had no value
	values []string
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
	if t.filled = t.filled[:0]; t.size > maxTableHead {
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
	for i := 0; i < element.AttrCount() && t.size <= maxTableHead; i++ {
		if name, value := element.Attr(i); !tree.IsDeclaration(name) {
			t.fill(&t.below(n, &n.attrs, "@", name).text, value)
			isBare = isBare && value == ""
		}
	}
	text := ""
	hasText := element.IsLeaf() || element.IsMixed()
	if hasText {
		text = element.AllText()
	}
	if n == &t.root {
		t.fill(&t.below(n, &n.steps, "", ownText).text, text)
		t.mixed = t.mixed || hasText && !element.IsLeaf()
	} else if hasText {
		t.fill(&n.text, text)
	}
	if n.hasContent = n.hasContent || n == &t.root || text != "" || !element.IsLeaf(); !n.hasContent {
		n.wasBare = n.wasBare || isBare
		t.fill(&n.tally, "1")
	}
	for child := range element.Children() {
		if t.size > maxTableHead {
			break
		}
		inner := t.below(n, &n.steps, "", child.Name())
		if inner.lastParent != n.seen {
			inner.lastParent, inner.parents = n.seen, inner.parents+1
		}
		t.collect(inner, child)
	}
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
	if c.values = append(c.values, value); c.number > 0 || value == "" {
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
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return c.isTally() && !c.node.isMarker() })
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
