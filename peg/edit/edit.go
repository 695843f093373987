// Package edit changes parts of a text by the nodes of its tree, in any language that has a grammar.
//
// All bytes outside the edits stay as they are. Separators, indentation and line ends follow the
// neighbours, and comments stay with their items. The result is parsed before it is returned, and refused
// unless each text has become just what it was meant to be: one node or one item, in its place, with the
// tree around it as it was. So text from a user cannot reach out of its node.
//
// Any number of edits take a few readings of the text together, and otherwise time in their own size.
package edit

import (
	"errors"
	"fmt"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/observe"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
)

// Editor collects edits to one text. Its tree never changes, so every edit names a node of the text as it was given.
// It is not safe for concurrent use.
//
// The text of an edit is written as if it began a file: its later lines are indented to its place.
// Mistakes, such as a nil node, are reported by [Editor.Apply].
type Editor struct {
	read     func(text string) (*peg.Node, *lists.Found, error)
	file     string
	source   *source
	requests []request
}

type action uint8

const (
	replace action = iota
	insertBefore
	insertAfter
	remove
	add
)

type request struct {
	action action
	node   *peg.Node
	text   string
	opener string
}

// New parses input, and returns an editor for it. Input with a mistake gets the error of [peg.Grammar.Tree],
// even if the grammar recovers. The options hold for the input and for the result.
func New[T any](grammar *peg.Grammar[T], input string, options ...peg.Option) (*Editor, error) {
	if grammar == nil {
		return nil, errors.New("edit: the grammar is nil")
	}
	return newEditor(grammar, grammar.Tree, input, options)
}

func newEditor(grammar graph.Untyped, tree func(string, ...peg.Option) (*peg.Node, error), input string, options []peg.Option) (*Editor, error) {
	read := func(text string) (*peg.Node, *lists.Found, error) {
		root, err := tree(text, options...)
		if err != nil {
			return nil, nil, err
		}
		found, err := lists.Find(grammar, root, options)
		return root, found, err
	}
	root, found, err := read(input)
	if err != nil {
		return nil, err
	}
	return &Editor{read: read, file: observe.FileOf(options), source: newSource(root, found)}, nil
}

// Tree returns the tree of the input. The caller must not change it.
func (e *Editor) Tree() *peg.Node { return e.source.root }

// Text returns a node's text as an edit takes it: without the trivia at its ends, and without the indentation
// of its place. It is for moving or copying a node. For a node that is not in the tree it returns "".
func (e *Editor) Text(node *peg.Node) string {
	if _, known := e.source.places[node]; !known {
		return ""
	}
	return e.source.unindented(e.source.extent(node))
}

// Replace puts text in the place of a node or a comment. The comments above and beside it stay.
// The text may become another kind of node, but not several.
func (e *Editor) Replace(node *peg.Node, text string) { e.note(replace, node, "", text) }

// InsertBefore adds text as an item of the list that node is an item of, before node and the comments above it.
// The text is one item, without a separator. Insertions at one place keep their order.
func (e *Editor) InsertBefore(node *peg.Node, text string) { e.note(insertBefore, node, "", text) }

// InsertAfter is like [Editor.InsertBefore], but adds the item after node and the comment beside it.
func (e *Editor) InsertAfter(node *peg.Node, text string) { e.note(insertAfter, node, "", text) }

// Append adds text as the last item of the list in a node, which may be empty. Of several lists it takes the last
// block or list in brackets, such as the body of a function. That may be in node's last child, or in the last of that.
func (e *Editor) Append(node *peg.Node, text string) { e.note(add, node, "", text) }

// AppendIn is [Editor.Append] for the list that follows the token opener, such as "(" for a function's parameters.
func (e *Editor) AppendIn(node *peg.Node, opener, text string) { e.note(add, node, opener, text) }

// Delete removes an item of a list with its separator and the comments above and beside it,
// an optional part with its punctuation, or a comment.
func (e *Editor) Delete(node *peg.Node) { e.note(remove, node, "", "") }

// Reset forgets the edits.
func (e *Editor) Reset() { e.requests = nil }

func (e *Editor) note(action action, node *peg.Node, opener, text string) {
	e.requests = append(e.requests, request{action, node, text, opener})
}

// Apply returns the input with all the edits made. It may be called again, after more edits.
//
// It refuses edits that overlap, and a result that has a mistake or whose tree differs outside the edited
// nodes. The error is then a [*peg.Error] with the reason and a place in the input, and there is no output.
func (e *Editor) Apply() (string, error) {
	if len(e.requests) == 0 {
		return e.source.Text, nil
	}
	for i, r := range e.requests {
		if _, known := e.source.places[r.node]; !known {
			what := "is not in the editor's tree"
			if r.node == nil {
				what = "is nil"
			}
			return "", fmt.Errorf("edit: the node of edit %d %s", i+1, what)
		}
	}
	var output string
	p, refusal := newPlan(e.source, e.requests)
	if refusal == nil {
		output, refusal = p.carryOut(e.read)
	}
	if refusal != nil {
		return "", peg.NewError(e.file, e.source.Text, refusal.Offset, refusal)
	}
	return output, nil
}
