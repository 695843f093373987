package pegsyntax

import (
	"slices"
	"strings"
)

// Help says what a built-in or a directive does.
type Help struct {
	Form string // how it is written
	Text string // in Markdown
}

// Name returns the name of the built-in, or that of the directive with its percent sign.
func (h Help) Name() string { return h.Form[:strings.IndexAny(h.Form+" ", "( ")] }

// TakesArguments reports whether the built-in is written with brackets.
func (h Help) TakesArguments() bool { return strings.HasSuffix(h.Form, ")") }

// HelpOn finds a built-in or a directive by its [Help.Name].
func HelpOn(name string) (Help, bool) {
	for _, table := range [][]Help{Builtins, Directives} {
		if i := slices.IndexFunc(table, func(h Help) bool { return h.Name() == name }); i >= 0 {
			return table[i], true
		}
	}
	return Help{}, false
}

// AlwaysCalled are the built-ins that are calls before a bracket even beside a rule of their name that has no parameters.
var AlwaysCalled = []string{"DECLARE", "DECLARED", "PUSH", "RECOVER", "SCOPE", "SEA"}

// Directives is every directive.
var Directives = []Help{
	{"%comment '#'", "Names a marker of the input's line comments, for lines and blocks and for `%skip indent`. It may be repeated."},
	{"%contextual 'word'…", "These keywords are names too, in the whole grammar."},
	{`%continuation '\\'`, "A line of the input that ends with this marker goes on in the next."},
	{"%format tight before '('", "Adjusts `atoll fmt`: `indent 4`, `indent tab`, `comment 2`, `comment indent`, `text indent`, or one of `tight`, `blank`, `line`, `paragraph`, `join`, `keep`, `deeper` and `flush`, then perhaps `before` or `after`, then tokens and rules, then perhaps `in` and rules. It changes no parse."},
	{"%highlight RULE 'type'", "Has editors colour the rule as this type of token, such as `'function'`. It changes no parse."},
	{"%import 'file.peg' as prefix", "Makes another file's rules available as `prefix.name`. The path is relative to this file."},
	{"%outline RULE…", "Has editors list these rules in the outline, each under the text of its label `name`. It changes no parse."},
	{"%recover indent", "Makes a badly indented line a recovered error, so that the lines after it are still read."},
	{"%skip RULE", "Names the trivia, which is skipped at the start and after each literal and token. `%skip indent` skips that of a layout: blanks, comments and continued lines. It may be repeated."},
}

const aboutCounts = "The count is a number, `POP` or `PEEK` for the number on top of the stack, or an expression whose text is the number."

// Builtins is every built-in.
var Builtins = []Help{
	{"EOF", "Matches the end of the input."},
	{"SEA(a, token)", "A bounded sea around `a`, whose water advances by `token`."},
	{"RECOVER(a)", "Matches `a`, as an item that becomes an `ERROR` node if it has a mistake."},
	{"REJECT(a, 'message')", "Never matches. Where `a` does, the message is the error at that place."},

	{"INT(a)", "Matches `a`, whose value is an integer. It may have a sign, `_`, and `0x`, `0o` or `0b`. Any other text is an error."},
	{"FLOAT(a)", "Matches `a`, whose value is a number. It may have a sign, `_`, a fraction and an exponent. Any other text is an error."},
	{"UNQUOTE(a)", "Matches `a`, whose value is its text without the quotes, and with the escapes of Go and JSON read."},
	{"FLAG(a)", "Matches `a?`. Its value is true if `a` is there, and otherwise false."},

	{"TIGHT(a)", "Matches `a`, in which nothing is skipped and classes may stand, and then skips trivia. Unlike in a token, rules make nodes and values."},
	{"LOOSE(a)", "Matches `a`, in which trivia is skipped again, also at its start. It is for the inside of `TIGHT`."},
	{"TOUCHING", "Matches nothing, if no trivia came just before."},
	{"SAME_LINE", "Matches nothing, if no line break came in the trivia just before, not even in a comment."},

	{"TIMES(count, a)", "Matches `a` so many times. " + aboutCounts},
	{"BYTES(count)", "Matches so many bytes. " + aboutCounts},

	{"NAME(a)", "Matches the token `a`, unless it is a keyword of the grammar."},
	{"RESERVING(a, 'word'…)", "Matches `a`, in which these words are no names."},
	{"FREEING(a, 'word'…)", "Matches `a`, in which these keywords are names."},

	{"OPERATORS(operand, row…)", "An expression. Its rows go from the loosest binding to the tightest. Each application is a node of the enclosing rule, with the labels `left`, `op` and `right`."},
	{"LEFT(op…)", "A row of `OPERATORS` that reads `a - b - c` as `(a - b) - c`."},
	{"RIGHT(op…)", "A row of `OPERATORS` that reads `a ^ b ^ c` as `a ^ (b ^ c)`."},
	{"NONE(op…)", "A row of `OPERATORS` that reads `a < b`, and refuses `a < b < c`."},
	{"PREFIX(op…)", "A row of `OPERATORS` whose operators come before the operand, as in `-a`."},
	{"POSTFIX(op…)", "A row of `OPERATORS` whose operators come after the operand, as in `a!`."},

	{"OPENTAG", "Matches an XML start tag, and pushes its name."},
	{"CLOSETAG", "Matches the end tag of the innermost open element, and pops its name."},
	{"EMPTYTAG", "Matches an XML tag such as `<a/>`."},

	{"PUSH(a)", "Matches `a`, and pushes its text on the stack."},
	{"PEEK", "Matches the text on top of the stack. It fails if the stack is empty."},
	{"POP", "Matches the text on top of the stack, and removes it. It fails if the stack is empty."},
	{"DROP", "Matches nothing, and removes the top of the stack. It fails if the stack is empty."},
	{"ANYCASE(POP)", "Matches what `POP` or `PEEK` does, in any letter case."},
	{"QUEUE(a)", "Matches `a`, and adds its text to the end of the queue."},
	{"DEQUEUE", "Matches nothing, and moves the oldest text of the queue to the top of the stack. It fails if the queue is empty."},

	{"DECLARE(table, a)", "Matches `a`, and adds its text to a named set."},
	{"DECLARED(table, a)", "Matches `a`, if its text is in the set."},
	{"SCOPE(table, a)", "Matches `a`, and then forgets what it declared in the set."},

	{"LINES(item)", "Matches a whole file of items that are not indented."},
	{"BLOCK(item)", "After a `NEWLINE`, matches one or more items that are indented deeper."},
	{"BODY(inline, item)", "Matches a `NEWLINE` and a block of items, or else one `inline` on the same line."},
	{"HANGING(item)", "Matches items of which the first starts here, and the others below it."},
	{"FOLDED(a)", "Matches `a`, which may go on in deeper lines. It needs `%skip indent`."},
	{"BRACKETS(open, a, close)", "Matches the three in turn, with line breaks skipped between them. It needs `%skip indent`."},
	{"PREFIXED('> ', item)", "Matches items on lines behind a prefix, which is a literal. A third argument reads the lines that are not level, as `BLOCK(item)` does."},
	{"INDENTED(count, a)", "Matches `a`, in a block that is so many columns deeper than the current one. " + aboutCounts},
	{"MARGIN(0)", "At the start of a line, matches spaces up to so many columns beyond the current block, and leaves any further ones."},
	{"TEXT", "Matches the end of a line, and the deeper lines after it as raw text."},
	{"NEWLINE", "Matches the blanks and the comment that are left on a line, its line break, and any blank lines."},
	{"INDENT", "Opens a block, if the line is indented deeper than the current level. It consumes nothing."},
	{"ALIGN", "Matches the indentation of a line that is at the current level."},
	{"DEDENT", "Closes a block, if the line is indented less or the input ends. It consumes nothing."},
}
