package xmlctx

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/tags"
)

// Tag is a start tag or an empty-element tag.
type Tag struct {
	Name  string
	Attrs []Attr
}

// Attr is an attribute. Its value has its white space normalised and its references decoded.
type Attr = tags.Attr

// OpenTag matches a whole, well-formed start tag, and pushes its name. It is [tags.Open].
func OpenTag() peg.Parser[Tag] { return c.Map(tags.Open(), ownTag) }

// EmptyTag matches a well-formed tag such as <a/>. It is [tags.Empty].
func EmptyTag() peg.Parser[Tag] { return c.Map(tags.Empty(), ownTag) }

// CloseTag matches the end tag of the last [OpenTag] that is still open, and pops its name. It is [tags.Close].
func CloseTag() peg.Parser[string] { return tags.Close() }

func ownTag(tag tags.Tag) Tag { return Tag(tag) }
