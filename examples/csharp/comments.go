package csharp

import (
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Comment is a comment, with its markers. It belongs to the node that it ends the line of,
// or else to the next one, or else to the one before, among the children of the node around it.
// Where there are none it belongs to that node. Its span tells whether it is before, after or inside.
type Comment struct {
	Text string
	Span peg.Span
}

// comments is a property, so those that an abandoned option has seen are forgotten with it.
var comments = context.NewStack[Comment]("comments")

func remembered(comment peg.Parser[string]) peg.Matcher {
	return c.Then(comment, func(ctx *context.Context, text string, start int) (struct{}, bool) {
		comments.Push(ctx, Comment{text, peg.Span{Start: start, End: ctx.Offset()}})
		return struct{}{}, true
	})
}

func withComments(file peg.Parser[Node]) peg.Parser[Node] {
	return c.Then(file, func(ctx *context.Context, root Node, start int) (Node, bool) {
		all := slices.Collect(comments.All(ctx))
		slices.Reverse(all)
		root.Span = peg.Span{Start: start, End: ctx.Offset()}
		return attach(root, all, ctx), true
	})
}

// attach returns n with the comments inside it handed out. It copies what it changes,
// because the memo may hold the original.
func attach(n Node, inside []Comment, ctx *context.Context) Node {
	if len(inside) == 0 {
		return n
	}
	takeBefore := func(offset int) (taken []Comment) {
		count, _ := slices.BinarySearchFunc(inside, offset, func(k Comment, offset int) int { return k.Span.Start - offset })
		taken, inside = inside[:count:count], inside[count:]
		return taken
	}
	sameLine := func(from, to int) bool { return ctx.Locate(from).Line == ctx.Locate(to).Line }

	n.Children = slices.Clone(n.Children)
	owner := &n
	for i := range n.Children {
		child := &n.Children[i]
		if child.Span.Start == child.Span.End {
			continue
		}
		leading := takeBefore(child.Span.Start)
		for owner != &n && len(leading) > 0 && sameLine(owner.Span.End, leading[0].Span.Start) && !sameLine(leading[0].Span.End, child.Span.Start) {
			owner.Comments, leading = append(owner.Comments, leading[0]), leading[1:]
		}
		*child = attach(*child, takeBefore(child.Span.End), ctx)
		child.Comments, owner = slices.Concat(leading, child.Comments), child
	}
	owner.Comments = append(owner.Comments, inside...)
	return n
}
