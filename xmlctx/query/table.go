package query

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/internal/spool"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Table finds its own columns: one for each path that has a value in any record, in the order of first
// appearance. A column's name is a field that gives its values.
//
// The last record may add a column, so the rows wait in a temporary file once they pass a megabyte.
// The zero value is an empty table. It has to be closed.
type Table struct {
	columns []string
	root    column
	size    int // of the columns, and of the paths that have had no value
	rows    spool.Spool
	count   int

	filled []*column // by the record that is being added
	row    []byte
}

// column is a path from the record.
type column struct {
	step   string
	parent *column
	steps  map[string]*column
	attrs  map[string]*column
	number int // from 1, or 0 while it has had no value
	values []string
}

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
			cell := strings.Join(c.values, valueSeparator)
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

func (t *Table) collect(c *column, element tree.Node) {
	for i := 0; i < element.AttrCount() && t.size <= maxTableHead; i++ {
		if name, value := element.Attr(i); !tree.IsDeclaration(name) {
			t.fill(t.below(c, &c.attrs, "@", name), value)
		}
	}
	switch {
	case c == &t.root:
		t.fill(t.below(c, &c.steps, "", "#text"), element.OwnText())
	case element.IsLeaf() || element.IsMixed():
		t.fill(c, element.AllText())
	}
	for child := range element.Children() {
		if t.size <= maxTableHead {
			t.collect(t.below(c, &c.steps, "", child.Name()), child)
		}
	}
}

func (t *Table) below(parent *column, known *map[string]*column, mark, name string) *column {
	c := (*known)[name]
	if c == nil {
		if *known == nil {
			*known = map[string]*column{}
		}
		c = &column{step: mark + strings.Clone(name), parent: parent}
		(*known)[c.step[len(mark):]], t.size = c, t.size+columnSize+len(name)
	}
	return c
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
	for at := c; at.parent != nil; at = at.parent {
		steps = append(steps, at.step)
	}
	slices.Reverse(steps)
	path := strings.Join(steps, "/")
	t.columns, t.size = append(t.columns, path), t.size+len(path)
	c.number = len(t.columns)
}

// Names returns the path of each column.
func (t *Table) Names() []string { return slices.Clone(t.columns) }

// Rows yields the cells of each row, one for each column. The slice is used again for the next.
func (t *Table) Rows() iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		stored, err := t.rows.Reader()
		in, cells := bufio.NewReaderSize(stored, 64<<10), make([]string, len(t.columns))
		for n := t.count; n > 0 && err == nil; n-- {
			if err = t.readRow(in, cells); err == nil && !yield(cells, nil) {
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
