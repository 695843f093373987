// Package indent parses languages in which indentation matters, with no lexer.
//
// The levels of the open blocks are a property of the context, so they are right under
// backtracking and the memo, and none outlives a parse. Blank lines and comment lines never open or
// close a block, and a block's span ends at its last content. Unless an option says otherwise, tabs
// stop at multiples of 8, and indentation whose meaning depends on the width of a tab is an error.
// Lines end with LF, CRLF or CR. A form feed in the indentation starts the count again.
//
// Start with [Lines] or [Document], [Block] and [Layout.Newline], and take tokens from [Layout.Lexer]. A further
// clause at an item's own level, such as an else, comes after [Layout.Align]; see the example of [WithClauses].
package indent

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// Layout is one language's rules for lines. It does not change once it is made.
type Layout struct {
	comment      peg.Matcher
	continuation string
	tabWidth     int
	tabs         tabPolicy
	recovers     bool
	clauses      []peg.Matcher // what starts a line that goes on with the item before it
	markers      []peg.Matcher // what starts each line of a prefixed block

	spaces     []peg.Matcher // what may stand between two tokens
	trivia     peg.Matcher   // any number of spaces
	restOfLine peg.Matcher   // any number of the spaces that do not end a line
	blankLines peg.Matcher   // any number of lines that hold only their margin, blanks and comments
	wholeItem  peg.Matcher   // a line, with the deeper ones and the clauses after it

	newline, indent, align, dedent peg.Parser[struct{}]
}

// Option changes a layout.
type Option func(*Layout)

// WithComment says what a comment is, such as [combinators.LineComment]. It must leave the line
// break that ends it. For several kinds of comment, use [combinators.Alt].
func WithComment(comment peg.Matcher) Option { return func(l *Layout) { l.comment = c.Skip(comment) } }

// WithContinuation makes a line go on with the next if it ends with marker, such as a backslash.
// The marker counts between the tokens of [Layout.Lexer], not inside them.
func WithContinuation(marker string) Option { return func(l *Layout) { l.continuation = marker } }

// WithTabWidth makes tabs stop at multiples of width, and lets them mix freely with spaces.
// A width below 1 counts as 1.
func WithTabWidth(width int) Option {
	return func(l *Layout) { l.tabs, l.tabWidth = fixedTabs, max(width, 1) }
}

// WithoutTabs makes a tab in the indentation an error.
func WithoutTabs() Option { return func(l *Layout) { l.tabs = noTabs } }

// WithRecovery makes a badly indented line a recovered error, as [combinators.Recover] does for a
// broken item. The line, and those level with it that follow, are read as items of the nearest block.
func WithRecovery() Option { return func(l *Layout) { l.recovers = true } }

// WithClauses names the words, such as "else", that start a further clause of an item at its own
// level. [combinators.Recover] skips those lines with a broken item, as it does a closing bracket.
func WithClauses(words ...string) Option {
	return func(l *Layout) {
		for _, word := range words {
			l.clauses = append(l.clauses, c.NewLexer().Contextual(word))
		}
	}
}

// WithPrefixes names the prefixes of the language's [Prefixed] blocks, so that a [combinators.Recover]
// around such a block skips all its lines, and not only the first. Nothing else needs it.
func WithPrefixes(prefixes ...string) Option {
	return func(l *Layout) {
		for _, prefix := range prefixes {
			if marker := markerOf(prefix); marker != "" {
				l.markers = append(l.markers, c.Lit(marker))
			}
		}
	}
}

// New returns a layout.
func New(options ...Option) *Layout {
	l := &Layout{tabWidth: 8, clauses: []peg.Matcher{c.Class(`)\]}`)}}
	for _, option := range options {
		option(l)
	}
	l.spaces = []peg.Matcher{c.Class(` \t\f`)}
	if l.comment != nil {
		l.spaces = append(l.spaces, l.comment)
	}
	if l.continuation != "" {
		l.spaces = append(l.spaces, continued(c.Lit(l.continuation), lineBreak, c.Label(c.Seq(margin, c.And(c.Any())), "the rest of the line")))
	}
	notContent := append([]peg.Matcher{lineBreak, c.EOF()}, l.spaces...)
	l.restOfLine = c.Trivia(c.Skip(c.Many(c.Alt(l.spaces...))))
	endOfLine := c.Seq(l.restOfLine, c.Label(c.Alt(lineBreak, c.EOF()), "end of line"))
	blankLine := c.Seq(margin, endOfLine)
	l.blankLines = c.Trivia(c.Many(blankLine))
	deeperLine := c.Seq(l.blankLines, test(l.toDeeperContent))

	softBreak := local("", crossLineBreak, c.StartsWith(`\r\n`))
	l.spaces = append(l.spaces, continued(softBreak, c.Alt(bracketedMargin, deeperLine)))
	l.trivia = l.Lexer().Trivia()

	anyLine := c.Seq(c.Run(`^\r\n`), c.Alt(lineBreak, c.EOF()))
	levelLine := localThen(local("", l.nextLine), l.toContent)
	clauseLine := c.Seq(l.blankLines, levelLine, c.Alt(l.clauses...))
	var firstLines []peg.Matcher
	for _, marker := range l.markers {
		firstLines = append(firstLines, c.SepBy1(c.Seq(marker, anyLine), levelLine))
	}
	l.wholeItem = c.Seq(c.Alt(append(firstLines, anyLine)...), c.Many(c.Seq(c.Alt(deeperLine, clauseLine), anyLine)), l.blankLines)

	// Newline has mostly taken the blank lines, and then plainLine reads the indentation only once.
	plainLine := c.Left(local("", enterPlainLine), c.Not(c.Alt(notContent...)))
	toNextLine := c.Seq(local(startOfLine, beforeLine), l.blankLines)
	nextLine := c.And(c.Or(plainLine, c.Right(toNextLine, local("", l.nextLine))))
	// The second option refuses a line itself: Then would drop what it found, such as a comment that is never closed.
	align := c.Right(localThen(c.Or(plainLine, c.Right(toNextLine, levelLine)), l.toContent), c.Skip(l.restOfLine))
	dedent := localThen(nextLine, l.closeBlock)
	if l.recovers {
		align, dedent = l.recovering(nextLine, align, dedent)
	}

	// A line that is not blank is for Align to explain, so at its start this looks ahead in silence.
	notAtContent := c.Alt(c.Not(lineStart), c.Seq(c.Not(c.Not(blankLine)), margin))
	l.newline = c.Nonterminal("NEWLINE", c.Trivia(c.Skip(c.Seq(notAtContent, endOfLine, c.Many(blankLine)))))
	l.indent = c.Nonterminal("INDENT", localThen(nextLine, l.openBlock))
	l.align = c.Nonterminal("ALIGN", c.Resync(c.Trivia(align), l.wholeItem))
	l.dedent = c.Nonterminal("DEDENT", c.Fence(dedent))
	return l
}

// continued is a line break after which the same line goes on. Lint knows by the name that it ends no item.
func continued(parts ...peg.Matcher) peg.Matcher {
	return c.Nonterminal("CONTINUATION", c.Seq(parts...))
}

const startOfLine = "start of a line"

var (
	lineBreak = c.Alt(c.Lit("\n"), c.Seq(c.Lit("\r"), c.Maybe(c.Lit("\n"))))
	lineStart = local(startOfLine, atLineStart)
)

// Newline matches when only blanks and a comment are left on the line. It consumes them, the line
// break if there is one, and any blank lines after it.
func (l *Layout) Newline() peg.Parser[struct{}] { return l.newline }

// Indent opens a block, if the next line is deeper than the current block. It consumes nothing.
// Like Align and Dedent, it matches only at the start of a line or at the end of the input.
func (l *Layout) Indent() peg.Parser[struct{}] { return l.indent }

// Align moves to the first character of the next line, if that is level with the current block.
// A [combinators.Recover] right after it skips a broken item with its deeper lines.
func (l *Layout) Align() peg.Parser[struct{}] { return l.align }

// Dedent closes a block, if the next line is shallower or there is none. It consumes nothing.
func (l *Layout) Dedent() peg.Parser[struct{}] { return l.dedent }

// Lexer returns a new lexer whose tokens skip blanks, comments and continued lines.
// They stop at a line break, except inside [Brackets] and [Folded].
// Each lexer has its own keywords, so call it once for a language.
func (l *Layout) Lexer() *c.Lexer { return c.NewLexer(l.spaces...) }
