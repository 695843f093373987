// Package xmlctx has nonterminals for XML tags whose names must match.
package xmlctx

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Tag is a start tag or an empty-element tag.
type Tag struct {
	Name  string
	Attrs []Attr
}

// Attr is an attribute.
type Attr struct{ Name, Value string }

type openTag struct {
	name   string
	offset int
}

func (t openTag) String() string { return t.name }

var openTags = context.NewStack[openTag]("tags")

const nameStart = `:A-Z_a-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D` +
	`\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF`

var (
	tagName    = c.Label(c.Seq(c.Class(nameStart), c.Run(nameStart+`\-.0-9\u00B7\u0300-\u036F\u203F\u2040`)), "a name")
	tagSpace   = c.Run(` \t\r\n`)
	attrValue  = c.Or(c.Between(c.Lit(`"`), c.Run(`^"<`), c.Lit(`"`)), c.Between(c.Lit(`'`), c.Run(`^'<`), c.Lit(`'`)))
	attribute  = c.Seq3(c.Right(c.Run1(` \t\r\n`), tagName), c.Seq(tagSpace, c.Lit("="), tagSpace), attrValue, func(name, _, value string) Attr { return Attr{name, value} })
	tagContent = c.Seq3(c.Right(c.Lit("<"), tagName), c.Many(attribute), tagSpace, func(name string, attrs []Attr, _ string) Tag { return Tag{name, attrs} })
)

// OpenTag matches a whole start tag, and pushes its name.
func OpenTag() peg.Parser[Tag] {
	return c.Then(c.Left(tagContent, c.Lit(">")), func(ctx *context.Context, tag Tag, start int) (Tag, bool) {
		openTags.Push(ctx, openTag{tag.Name, start})
		return tag, true
	})
}

// EmptyTag matches a tag such as <a/>.
func EmptyTag() peg.Parser[Tag] { return c.Left(tagContent, c.Lit("/>")) }

// CloseTag matches the end tag of the last [OpenTag] that is still open, and pops its name.
func CloseTag() peg.Parser[string] {
	return c.Then(c.Between(c.Lit("</"), tagName, c.Seq(tagSpace, c.Lit(">"))), func(ctx *context.Context, name string, start int) (string, bool) {
		open, ok := openTags.Pop(ctx)
		if ok && open.name != name && ctx.Explaining() {
			ctx.Report(context.Failure{
				Offset: start, Found: "</" + name + ">", Expected: "</" + open.name + ">",
				Note: "<" + open.name + "> opened here", NoteOffset: open.offset,
			})
		}
		return name, ok && open.name == name
	})
}
