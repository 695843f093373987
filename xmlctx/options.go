package xmlctx

import (
	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/read"
	"github.com/atoll-peg/atoll/xmlctx/internal/selection"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// The limits that hold unless an option changes them.
const (
	// DefaultMaxRecord bounds the input that is held for one record, or for one text outside records.
	DefaultMaxRecord = 64 << 20
	// DefaultMaxDepth is far beyond real documents, and is what encoding/xml can decode.
	DefaultMaxDepth = 10_000
	// DefaultMaxExpansion is far beyond what real entities add, and is reached in milliseconds.
	DefaultMaxExpansion = 16 << 20
)

// Option changes how a document is read.
type Option func(*config)

type config struct {
	file, encoding       string
	wanted               []string // as they were given
	paths                []around.Path
	records              read.RecordNames // the last step of each, unless that is "*"
	wildcards            []around.Path    // those that end in "*"
	nested, ancestors    bool
	raw, leaf, empty     syntax.Names
	text, html, flat     syntax.Names // the last has both
	lists                []string
	keys                 []key
	noPrefixes, markdown bool
	strict, sgml         bool
	keepSpace            bool
	readAhead            bool
	checkNamespaces      bool
	maxRecord            int
	maxDepth             int
	maxExpansion         int
	onRepair             func(Repair)
	onGuess              func(name string)
	onWarning            func(message string)      // or nil
	onUnmatched          func(option, name string) // or nil
}

func newConfig(options []Option) *config {
	c := &config{
		maxRecord: DefaultMaxRecord, maxDepth: DefaultMaxDepth, maxExpansion: DefaultMaxExpansion,
		onRepair: func(Repair) {}, onGuess: func(string) {},
	}
	for _, option := range options {
		option(c)
	}
	return c
}

// IsRecord reports whether a name is that of a record, as written or without its prefix.
func (c *config) IsRecord(name string) bool { return c.records.Has(name) }

// WithRecord names the elements that are records, as written or without their prefixes.
// Without it, the likeliest element in the first megabyte is taken.
//
// For [Records], a name may have its parents before it, as in "channel/item", or its whole path, as
// in "/rss/channel/item". A "*" stands for one element, also at the end, and "//" for any number.
func WithRecord(names ...string) Option {
	return func(c *config) {
		for _, name := range names {
			path := around.ParsePath(name)
			c.wanted, c.paths = append(c.wanted, name), append(c.paths, path)
			if path.Name == "*" {
				c.wildcards = append(c.wildcards, path)
			} else {
				c.records = append(c.records, path.Name)
			}
		}
	}
}

// WithNested makes [Records] yield the records inside records too, in the order of their start tags.
func WithNested() Option { return func(c *config) { c.nested = true } }

// WithAncestors makes [Records] keep the elements around each record, for [Record.Parent].
func WithAncestors() Option { return func(c *config) { c.ancestors = true } }

// WithGuess calls guessed with the name of the record, if that had to be guessed.
func WithGuess(guessed func(name string)) Option {
	return func(c *config) {
		if guessed != nil {
			c.onGuess = guessed
		}
	}
}

// WithRepairs calls repaired for each repair that no [Record] carries, and for warnings: those
// outside records for [Records], and all for [NewDecoder], [NewTokenReader] and [Mend].
func WithRepairs(repaired func(Repair)) Option {
	return func(c *config) {
		if repaired != nil {
			c.onRepair = repaired
		}
	}
}

// WithWarnings makes [Records] call warn where [WithoutPrefixes] gives one name to two namespaces.
func WithWarnings(warn func(message string)) Option { return func(c *config) { c.onWarning = warn } }

// WithUnmatched calls unmatched at the end of the input for each name in an option that the input has never had,
// since that is likely to be misspelt. The option is "raw", "text", "html", "leaf", "empty", "list" or "key".
func WithUnmatched(unmatched func(option, name string)) Option {
	return func(c *config) { c.onUnmatched = unmatched }
}

// WithList makes the elements at these paths arrays in JSON, even where there is one.
// A path is a name, or has parents as for [WithRecord].
func WithList(paths ...string) Option { return func(c *config) { c.lists = append(c.lists, paths...) } }

// WithKey makes the elements with a name, in one parent, one object in JSON. The key of each is its value at a path
// such as "@Name" or "key", which is left out of it, or else "". In a table, a path or a query it is then "name/KEY".
func WithKey(name, path string) Option {
	return func(c *config) { c.keys = append(c.keys, key{name, path, selection.Parse(path)}) }
}

// WithoutPrefixes drops the prefixes of names in JSON, tables and queries, and the declarations of namespaces.
// [Element.Name] and XML keep them.
func WithoutPrefixes() Option { return func(c *config) { c.noPrefixes = true } }

// WithMarkdown makes Markdown's fenced and inline code text, outside records. An example in a reply is then no record.
func WithMarkdown() Option { return func(c *config) { c.markdown = true } }

// WithRaw makes the content of these elements text up to their end tag, markup and all.
// Like all options, it takes a name as it is written or without its prefix.
func WithRaw(names ...string) Option { return func(c *config) { c.raw = c.raw.With(names) } }

// WithText makes the content of these elements one string: all their text, in reading order.
// A space stands for each paragraph, line break and tab. They keep their attributes.
func WithText(names ...string) Option {
	return func(c *config) { c.text, c.flat = c.text.With(names), c.flat.With(names) }
}

// WithHTML makes the content of these elements one string of HTML, whether that is escaped, in CDATA,
// or written as tags. Those need not be well-formed.
func WithHTML(names ...string) Option {
	return func(c *config) { c.html, c.flat = c.html.With(names), c.flat.With(names) }
}

// WithSGML lets leaves omit their end tags, as in OFX. That is then no repair.
func WithSGML() Option { return func(c *config) { c.sgml = true } }

// WithKeepSpace keeps the white space around the values of records.
func WithKeepSpace() Option { return func(c *config) { c.keepSpace = true } }

// WithNamespaces applies Namespaces in XML 1.0 too. Its faults, such as a prefix that is not declared,
// are then repaired, or rejected by [WithStrict].
func WithNamespaces() Option { return func(c *config) { c.checkNamespaces = true } }

// WithLeaf is a hint that these elements hold only text. Hints apply only where there is damage.
func WithLeaf(names ...string) Option { return func(c *config) { c.leaf = c.leaf.With(names) } }

// WithEmpty is a hint that these elements hold nothing.
func WithEmpty(names ...string) Option { return func(c *config) { c.empty = c.empty.With(names) } }

// WithStrict makes the first fault an error, a [*peg.Error], in place of a repair.
func WithStrict() Option { return func(c *config) { c.strict = true } }

// WithEncoding overrules the detection of the encoding. It takes the names of IANA, HTML, Python, Java and Windows.
func WithEncoding(name string) Option { return func(c *config) { c.encoding = name } }

// WithReadAhead lets [Records] read on in another goroutine while the caller works on the records so far,
// which is faster where a core is free. The results are the same, and so is the order of records and
// callbacks, which stay on the caller's goroutine. That other goroutine has ended when the loop has.
//
// It holds about a megabyte more, or a few records if they are larger. It is ignored for input that
// may pause, such as a pipe, and with [WithAncestors].
func WithReadAhead() Option { return func(c *config) { c.readAhead = true } }

// WithFile names the input in errors.
func WithFile(name string) Option { return func(c *config) { c.file = name } }

// largestLimit keeps the offsets in a record within 32 bits, with room to spare.
const largestLimit = 1 << 30

// maxParts bounds the memory for mending one record, in which a part takes some hundreds of bytes.
func (c *config) maxParts() int { return max(c.maxRecord, DefaultMaxRecord) / 32 }

// WithMaxRecord limits the bytes of one record, up to 1 GiB. Beyond it reading ends with [peg.ErrTooLarge].
// So it does if the damaged elements of a record have over two million children and tags; a larger limit raises that in step.
func WithMaxRecord(bytes int) Option {
	return func(c *config) { c.maxRecord = min(max(bytes, 0), largestLimit) }
}

// WithMaxDepth limits the nesting of elements, up to a million. Beyond it reading ends with
// [peg.ErrTooDeep]. Unclosed leaves do not count.
func WithMaxDepth(elements int) Option {
	const safeForTheStack = 1_000_000
	return func(c *config) { c.maxDepth = min(max(elements, 0), safeForTheStack) }
}

// WithMaxExpansion limits the bytes that entities and attribute defaults add to one record. To the
// whole document they may add that and 100 times its size. Beyond it reading ends with [ErrExpansion].
func WithMaxExpansion(bytes int) Option {
	return func(c *config) { c.maxExpansion = min(max(bytes, 0), largestLimit) }
}
