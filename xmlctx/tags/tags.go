// Package tags has the nonterminals for XML's tags: an end tag matches only the start tag that is open.
//
// It is small. The reader for whole documents is package xmlctx.
package tags

import (
	"errors"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Tag is a start tag or an empty-element tag.
type Tag struct {
	Name  string
	Attrs []Attr
}

// Attr is an attribute. Its value has its white space normalised and its references decoded.
type Attr = struct{ Name, Value string }

type openTag struct {
	name   string
	offset int
}

func (t openTag) String() string { return t.name }

var (
	openTags = context.NewStack[openTag]("tags")
	atTag    = c.StartsWith("<")
)

// Open matches a whole, well-formed start tag, and pushes its name.
func Open() peg.Parser[Tag] { return tagParser("OPENTAG", "a start tag", matchOpenTag) }

// Empty matches a well-formed tag such as <a/>.
func Empty() peg.Parser[Tag] {
	return tagParser("EMPTYTAG", "an empty tag", func(ctx *context.Context) (*Tag, bool) { return matchTag(ctx, true) })
}

func tagParser(name, label string, match func(*context.Context) (*Tag, bool)) peg.Parser[Tag] {
	return c.Nonterminal(name, c.Map(c.Local(c.Func(label, match, atTag)), func(tag *Tag) Tag { return *tag }))
}

func matchOpenTag(ctx *context.Context) (*Tag, bool) {
	start := ctx.Offset()
	tag, ok := matchTag(ctx, false)
	if ok {
		openTags.Push(ctx, openTag{tag.Name, start})
	}
	return tag, ok
}

func matchTag(ctx *context.Context, empty bool) (*Tag, bool) {
	var tag syntax.Tag
	in := undeclaredValues{syntax.Window{Src: ctx.Ahead(1)}}
	ok := in.ReadStartTag(0, &tag, &in)
	askForMore(ctx, in.Window)
	if ok && tag.Empty == empty {
		ctx.Advance(tag.End)
		return &Tag{tag.Name, tag.Attrs}, true
	}
	if ctx.Explaining() && !ok && tag.End > len("<") {
		ctx.Advance(tag.End)
		failure := context.Failure{Offset: ctx.Offset(), Expected: tag.Want}
		if tag.Fault != "" {
			failure.Cause = errors.New(tag.Fault)
		}
		ctx.Report(failure)
	}
	return nil, false
}

func askForMore(ctx *context.Context, in syntax.Window) {
	if in.Starved {
		ctx.Ahead(len(in.Src) + 1)
	}
}

// Close matches the end tag of the last [Open] that is still open, and pops its name.
func Close() peg.Parser[string] {
	// It has no hint, so that it is asked, and can say which end tag is due, where no tag starts.
	return c.Nonterminal("CLOSETAG", c.Local(c.Func("an end tag", matchCloseTag)))
}

func matchCloseTag(ctx *context.Context) (string, bool) {
	open, ok := openTags.Top(ctx)
	if ok {
		if end := endTagAhead(ctx, open.name); end >= 0 {
			openTags.Pop(ctx)
			ctx.Advance(end)
			return open.name, true
		}
	}
	explainCloseTag(ctx)
	return "", false
}

func endTagAhead(ctx *context.Context, name string) (size int) {
	if size = syntax.PlainEndTag(ctx.Ahead(0), 0, name); size < 0 {
		in := syntax.Window{Src: ctx.Ahead(1)}
		size = in.EndTag(0, name)
		askForMore(ctx, in)
	}
	return size
}

func explainCloseTag(ctx *context.Context) {
	if !ctx.Explaining() {
		return
	}
	failure := context.Failure{Offset: ctx.Offset()}
	in := syntax.Window{Src: ctx.Ahead(1)}
	name, _ := in.EndTagName(0)
	askForMore(ctx, in)
	if name != "" {
		failure.Found = "</" + syntax.Clip(name) + ">"
	}
	if open, ok := openTags.Top(ctx); ok {
		shown := syntax.Clip(open.name)
		failure.Expected, failure.Note, failure.NoteOffset = "</"+shown+">", "<"+shown+"> opened here", open.offset
		if name != "" {
			ctx.Advance(len("</")) // of all that could be here, only an end tag gets this far
		}
	}
	ctx.Report(failure)
}
