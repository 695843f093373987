package notation

import (
	"maps"
	"slices"
	"sync"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

// combinator is a nonterminal that takes arguments.
type combinator struct {
	arity   arity
	resolve func(r *resolver, call term, at scope) *expr
}

var (
	builtinNonterminals = []string{
		"CLOSETAG", "DROP", "EMPTYTAG", "EOF", "OPENTAG", "PEEK", "POP", "ALIGN", "DEDENT", "INDENT", "NEWLINE", "TEXT",
		"DEQUEUE", "SAME_LINE", "TOUCHING",
	}
	// tokenNonterminals are followed by trivia.
	tokenNonterminals = []string{"CLOSETAG", "EMPTYTAG", "OPENTAG", "PEEK", "POP"}
	// lineForms start or end at the start of a line.
	lineForms = []string{"ALIGN", "DEDENT", "INDENT", "NEWLINE", "TEXT", "LINES", "BLOCK", "BODY", "HANGING", "PREFIXED", "MARGIN"}
)

// firstCombinators are calls before a bracket even beside a rule of their name, as they always were.
func firstCombinators() map[string]combinator {
	return map[string]combinator{
		"SEA":      {exactly(2), plainly(pegmodel.Sea)},
		"RECOVER":  {exactly(1), plainly(pegmodel.Recover)},
		"PUSH":     {exactly(1), plainly(pegmodel.Push)},
		"DECLARE":  {exactly(2), onTable(pegmodel.Declare)},
		"DECLARED": {exactly(2), onTable(pegmodel.Declared)},
		"SCOPE":    {exactly(2), onTable(pegmodel.Scope)},
	}
}

// yieldingCombinators give way to a rule or an added nonterminal of their name, also before a bracket.
// Every new built-in with arguments belongs here, because in an older grammar NAME(a) is a sequence.
func yieldingCombinators() map[string]combinator {
	all := map[string]combinator{
		"NAME":      {exactly(1), (*resolver).nameToken},
		"RESERVING": {atLeast(2), region(pegmodel.Reserving)},
		"FREEING":   {atLeast(2), region(pegmodel.Freeing)},
		"OPERATORS": {atLeast(2), (*resolver).operators},
		"LINES":     {exactly(1), shownAsWritten(pegmodel.Lines)},
		"BLOCK":     {exactly(1), shownAsWritten(pegmodel.Block)},
		"BODY":      {exactly(2), shownAsWritten(pegmodel.Body)},
		"HANGING":   {exactly(1), shownAsWritten(pegmodel.Hanging)},
		"FOLDED":    {exactly(1), overLineBreaks(pegmodel.Folded)},
		"BRACKETS":  {exactly(3), overLineBreaks(pegmodel.Brackets)},
		"PREFIXED":  {arity{2, 3}, (*resolver).prefixed},
		"INDENTED":  {exactly(2), counted(pegmodel.Indented)},
		"MARGIN":    {exactly(1), (*resolver).margin},
		"INT":       {exactly(1), shownAsWritten(pegmodel.Int)},
		"FLOAT":     {exactly(1), shownAsWritten(pegmodel.Float)},
		"UNQUOTE":   {exactly(1), shownAsWritten(pegmodel.Unquote)},
		"FLAG":      {exactly(1), shownAsWritten(pegmodel.Flag)},
		"REJECT":    {exactly(2), (*resolver).reject},
		"TIGHT":     {exactly(1), (*resolver).tight},
		"LOOSE":     {exactly(1), (*resolver).loose},
		"TIMES":     {exactly(2), counted(pegmodel.Times)},
		"BYTES":     {exactly(1), counted(pegmodel.Bytes)},
		"ANYCASE":   {exactly(1), (*resolver).anyCase},
		"QUEUE":     {exactly(1), shownAsWritten(pegmodel.Queue)},
	}
	for name := range fixities {
		all[name] = combinator{atLeast(1), func(r *resolver, call term, at scope) *expr {
			return r.refuse(call, at, "%s is a row of a table; write OPERATORS(operand, %[1]s(…))", call.Text)
		}}
	}
	return all
}

// combinatorsBeside returns the combinators that a file with these rules can call.
func (l *loader) combinatorsBeside(rules []pegsyntax.Definition) map[string]combinator {
	callable := yieldingCombinators()
	for _, rule := range rules {
		delete(callable, rule.Name.Text)
	}
	for name := range l.nonterminals {
		delete(callable, name)
	}
	maps.Copy(callable, firstCombinators())
	maps.Copy(callable, l.combinators)
	for _, rule := range rules {
		if len(rule.Parameters) > 0 {
			delete(callable, rule.Name.Text)
		}
	}
	return callable
}

// nonterminal returns the added or built-in nonterminal that t names, or nil.
func (r *resolver) nonterminal(t term, at scope) *expr {
	if p, added := r.nonterminals[t.Text]; added {
		named := func([]graph.Typed[struct{}]) graph.Untyped { return c.Nonterminal(t.Text, c.Skip(p)) }
		return withTrivia(&expr{Op: pegmodel.Added, Text: t.Text, Make: named}, t, at)
	}
	switch e := (&expr{Op: pegmodel.Builtin, Text: t.Text}); {
	case t.Text == "TEXT":
		return shown(&expr{Op: pegmodel.TextBlock}, t, at, t.Text)
	case slices.Contains(tokenNonterminals, t.Text):
		e.Whole = at.skips() && (t.Text == "PEEK" || t.Text == "POP")
		return withTrivia(e, t, at)
	case slices.Contains(builtinNonterminals, t.Text):
		return e
	default:
		return nil
	}
}

// shown has tools show e as a call of name, with its kids as the arguments.
func shown(e *expr, t term, at scope, name string) *expr {
	e.Origin = at.file.origin(t)
	e.Origin.Call = name
	for _, kid := range e.Kids {
		e.Origin.Arguments = append(e.Origin.Arguments, graph.Argument{Origin: kid.Origin})
	}
	return e
}

// withText has tools show e as a call with one argument, which is no expression.
func withText(e *expr, call term, at scope, argument graph.Argument) *expr {
	e.Origin = at.file.origin(call)
	e.Origin.Call, e.Origin.Arguments = call.Text, []graph.Argument{argument}
	return e
}

func asWritten(t term, at scope) graph.Argument {
	return graph.Argument{Text: at.file.source[t.Span.Start:t.Span.End]}
}

func plainly(op pegmodel.Op) func(*resolver, term, scope) *expr {
	return func(r *resolver, call term, at scope) *expr { return &expr{Op: op, Kids: r.each(call.Parts, at)} }
}

func shownAsWritten(op pegmodel.Op) func(*resolver, term, scope) *expr {
	return func(r *resolver, call term, at scope) *expr {
		return shown(plainly(op)(r, call, at), call, at, call.Text)
	}
}

// overLineBreaks is for a form that works through the trivia of a layout, which may be that of another file.
func overLineBreaks(op pegmodel.Op) func(*resolver, term, scope) *expr {
	return func(r *resolver, call term, at scope) *expr {
		if !slices.ContainsFunc(r.files, func(f *file) bool { return f.SkipsLayout || f.isBroken }) {
			r.complain(at.file, call.Span, "%s needs %%skip indent, whose tokens are the ones that skip its line breaks", call.Text)
		}
		return shownAsWritten(op)(r, call, at)
	}
}

func onTable(op pegmodel.Op) func(*resolver, term, scope) *expr {
	return func(r *resolver, call term, at scope) *expr {
		table, where := at.through(call.Parts[0])
		if table.Form != pegsyntax.Reference && !isPlaceholder(table) {
			r.complain(where.file, table.Span, "got an expression, want the name of a table")
		}
		return &expr{Op: op, Text: table.Text, Kids: r.each(call.Parts[1:], at)}
	}
}

func (r *resolver) nameToken(call term, at scope) *expr {
	op := pegmodel.Name
	at.file.HasNames = true
	if at.isInPlainToken() {
		op = pegmodel.Unreserved
	}
	e := shownAsWritten(op)(r, call, at.insideToken())
	e.Bound = at.isTight()
	return e
}

func region(op pegmodel.Op) func(*resolver, term, scope) *expr {
	return func(r *resolver, call term, at scope) *expr {
		e := shown(&expr{Op: op, Kids: r.each(call.Parts[:1], at)}, call, at, call.Text)
		for _, part := range call.Parts[1:] {
			word, where := at.through(part)
			if word.Form != pegsyntax.Literal && word.Form != pegsyntax.FoldedLiteral || word.Text == "" {
				return r.refuse(word, where, "got an expression, want a word in quotes, such as 'await'")
			}
			e.Words, e.Origin.Arguments = append(e.Words, word.Text), append(e.Origin.Arguments, asWritten(word, where))
		}
		return e
	}
}

var plainLayout = sync.OnceValue(func() *indent.Layout { return indent.New() })

func (r *resolver) prefixed(call term, at scope) *expr {
	prefix, where := at.through(call.Parts[0])
	e := shown(&expr{Op: pegmodel.Prefixed, Text: prefix.Text, Kids: r.each(call.Parts[1:], at)}, call, at, call.Text)
	if prefix.Form != pegsyntax.Literal {
		return r.refuse(prefix, where, "got an expression, want a line prefix in quotes, such as '> '")
	}
	if n := graph.Of(indent.Prefixed(plainLayout(), prefix.Text, c.Any())); n.Kind == graph.Invalid {
		return r.refuse(prefix, where, "%s", n.Text)
	}
	if i, known := slices.BinarySearch(at.file.LinePrefixes, prefix.Text); !known && !isPlaceholder(prefix) {
		at.file.LinePrefixes = slices.Insert(at.file.LinePrefixes, i, prefix.Text)
	}
	e.Origin.Arguments = slices.Insert(e.Origin.Arguments, 0, asWritten(prefix, where))
	return e
}
