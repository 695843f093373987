package peg

import (
	stdcontext "context"
	"errors"
	"fmt"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/incremental"
	"github.com/atoll-peg/atoll/internal/lower"
)

// MaxDocumentSize is the most bytes that a [Document] can parse: one less than 1 GiB.
const MaxDocumentSize = incremental.MaxDocument

// Document is a text that is being edited. Its tree and errors are always those that [Grammar.Tree]
// would give, but it parses again only what the edits can have changed.
//
// It is not safe for concurrent use. The trees and texts that it returns are, and they stay valid.
type Document struct {
	handle
	grammar *grammar
	config  *config
	// initial is what WithSetup has made without reading the text. Values that cannot be compared
	// count as the same only if they are stored once.
	initial *context.Properties

	parsed bool
	tree   *DocumentTree
	err    error
}

type handle = incremental.Handle

// Document returns a document with a text. It is parsed when its tree is first asked for, and each
// time with these options. For an editor, give it [WithRecovery].
func (g *Grammar[T]) Document(text string, options ...Option) *Document {
	return g.untyped.document(text, options)
}

func (g *grammar) document(text string, options []Option) *Document {
	return &Document{handle: incremental.Hold(incremental.NewDocument(text)), grammar: g, config: g.config.with(options)}
}

// Text returns the text as it is now.
func (d *Document) Text() Text { return Text{incremental.Of(d).Text()} }

// Edit puts text in the place of a span, which is empty for an insertion. It parses nothing, so many
// edits can come before the next tree. A span that is not inside the text is an error, and changes nothing.
func (d *Document) Edit(replaced Span, text string) error {
	if size := d.Text().Len(); replaced.Start < 0 || replaced.Start > replaced.End || replaced.End > size {
		return fmt.Errorf("cannot replace the bytes from %d to %d in a text of %d", replaced.Start, replaced.End, size)
	}
	incremental.Of(d).Edit(replaced.Start, replaced.End, text)
	d.parsed, d.tree, d.err = false, nil, nil
	return nil
}

// Tree returns the tree of the text as it is now. Errors are as for [Grammar.Tree]: an [ErrorList] comes
// with a tree, and an [*Error] with none.
//
// It stops when ctx is done, which takes the place of [WithCancel]. The document is still of use
// after that, and after a panic in a function of the grammar, and keeps the work that was finished.
func (d *Document) Tree(ctx stdcontext.Context) (*DocumentTree, error) {
	if d.parsed {
		return d.tree, d.err
	}
	var tree *DocumentTree
	err := d.parse(ctx, func(p *parse) error {
		if p.finish != nil {
			incremental.Of(d).ShowWhole()
		}
		top, end, err := p.forTree(d.Text().Len())
		if end >= 0 {
			tree = &DocumentTree{d.Text(), incremental.Of(d).Root(top), d.grammar.rootName()}
		}
		p.finishAt(end)
		return err
	})
	if ctx.Err() == nil {
		d.parsed, d.tree, d.err = true, tree, err
	}
	return tree, err
}

// Complete is [Grammar.Complete] for the text as it is now. It stops when ctx is done.
func (d *Document) Complete(ctx stdcontext.Context, offset int) (completions []Completion, err error) {
	_, err = d.Tree(ctx)
	if failure, ok := errors.AsType[*Error](err); ok && errors.Is(failure, ErrTooDeep) && failure.Position.Offset <= offset {
		return nil, failure
	}
	err = d.parse(ctx, func(p *parse) (err error) {
		incremental.Of(d).ShowWhole()
		completions, err = p.complete(offset)
		return err
	})
	return completions, err
}

func (d *Document) parse(ctx stdcontext.Context, use func(*parse) error) error {
	if d.Text().Len() > MaxDocumentSize {
		cause := fmt.Errorf("%w: a document can have %d bytes", ErrTooLarge, MaxDocumentSize)
		return &Error{File: d.config.file, Position: d.Text().Position(MaxDocumentSize), Cause: cause}
	}
	known := incremental.Of(d)
	p := parse{config: d.config.with([]Option{WithCancel(ctx)}), grammar: d.grammar, modes: []lower.Mode{incremental.Mode{}}, search: known.Repair}
	p.acquire()
	known.Attach(p.state)
	defer known.Detach()
	if d.initial != nil {
		p.state.SetProperties(*d.initial)
	} else if p.setup != nil && !known.SetUp(p.setup) {
		d.initial = new(p.state.Properties())
	}
	err := use(&p)
	p.close()
	return err
}
