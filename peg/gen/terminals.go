package gen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

func quoted(text string) string {
	isPlain := !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) })
	if isPlain && strconv.CanBackquote(text) && strings.ContainsAny(text, `"\`) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}

// quotedEach returns arguments, as many to an element as fit on a line.
func quotedEach(texts []string) (lines []string) {
	for _, text := range texts {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(text) < widestCall {
			lines[last] += ", " + quoted(text)
		} else {
			lines = append(lines, quoted(text))
		}
	}
	return lines
}

// terminal returns the parser for an expression without kids, and its type.
func (g *generator) terminal(e *expr) (parser, typ string) {
	fold := ""
	if e.Fold {
		fold = "Fold"
	}
	switch text := quoted(e.Text); {
	case e.Op == pegmodel.Literal:
		return call("c.Lit"+fold, text), "string"
	case e.Op == pegmodel.Symbol && e.Fold:
		return call("c.Token", g.lexer(e.File), call("c.LitFold", text)), "string"
	case e.Op == pegmodel.Symbol:
		return call(g.lexer(e.File)+".Symbol", text), "string"
	case e.Op == pegmodel.Keyword && e.IsReserved():
		return call(g.lexer(e.File)+".Keyword"+fold, text), "string"
	case e.Op == pegmodel.Keyword:
		return call(g.lexer(e.File)+".Contextual"+fold, text), "string"
	case e.Op == pegmodel.Class:
		return call("c.Class", text), "string"
	case e.Op == pegmodel.AnyChar:
		return "c.Any()", "string"
	case e.Op == pegmodel.Trivia:
		return g.lexer(e.File) + ".Trivia()", noValue
	case e.Op == pegmodel.Added:
		g.complain(e.Origin, "%s was added in Go, so it cannot be generated", e.Text)
		return "nil", ""
	default:
		return g.builtin(e)
	}
}

func (g *generator) builtin(e *expr) (parser, typ string) {
	switch method := exported(strings.ToLower(e.Text)); e.Text {
	case "EOF":
		return "c.EOF()", noValue
	case "PEEK", "POP", "DROP":
		if parser = call("c."+method, g.stack()); e.Whole {
			parser = call(g.lexer(e.File)+".Whole", parser)
		}
		return parser, "string"
	case "OPENTAG", "CLOSETAG", "EMPTYTAG":
		return "xmlctx." + strings.TrimSuffix(method, "tag") + "Tag()", ""
	default:
		return g.layout(e.File) + "." + method + "()", noValue
	}
}

// runOf returns the parser for a plain repetition of a class, or "".
func runOf(e *expr) string {
	if e.Op != pegmodel.Repeat || e.Kids[0].Op != pegmodel.Class || e.Min > 1 || e.Max != graph.Unbounded {
		return ""
	}
	return call([...]string{"c.Run", "c.Run1"}[e.Min], quoted(e.Kids[0].Text))
}

// isOwnText reports whether the value of e's plain parser is its text, without any trivia after it.
func isOwnText(e *expr) bool {
	switch e.Op {
	case pegmodel.Literal, pegmodel.Symbol, pegmodel.Keyword, pegmodel.Class, pegmodel.AnyChar, pegmodel.Token, pegmodel.Name, pegmodel.Unreserved:
		return true
	case pegmodel.Call:
		return e.Rule.Body.Op != pegmodel.Call && isOneToken(e.Rule)
	default:
		return runOf(e) != ""
	}
}

// skipsAfter reports whether the parser for something that is its own text goes on over trivia.
func skipsAfter(e *expr) bool {
	if e.Op == pegmodel.Call {
		e = e.Rule.Body
	}
	return e.Trims && slices.Contains([]pegmodel.Op{pegmodel.Symbol, pegmodel.Keyword, pegmodel.Token, pegmodel.Name}, e.Op)
}

// textOf returns a parser whose value is the text of e.
func (g *generator) textOf(e *expr, trims bool) string {
	switch {
	case e.Op == pegmodel.Token && (trims || !e.Trims):
		return call("c.Token", g.lexer(e.File), g.textOf(e.Kids[0], false))
	case isOwnText(e) && (trims || !skipsAfter(e)):
		return g.matcher(e)
	case trims && e.Op == pegmodel.Choice && !slices.ContainsFunc(e.Kids, func(option *expr) bool { return !isOwnText(option) }):
		options := make([]string, len(e.Kids))
		for i, option := range e.Kids {
			options[i] = g.matcher(option)
		}
		return call("c.Or", options...)
	case trims:
		return call("c.TrimmedText", g.matcher(e))
	case (e.Op == pegmodel.Sequence || e.Op == pegmodel.Choice) && len(e.Kids) > 1:
		return g.matcher(e)
	default:
		return call("c.Text", g.matcher(e))
	}
}

// sharedKey names something that is declared once, before the rules are defined.
type sharedKey struct {
	name string
	file *pegmodel.File
}

func (g *generator) declared(key sharedKey, value func() string) string {
	if g.shared[key] == "" {
		name := key.name
		if key.file != nil {
			name = key.file.Prefix + "_" + name
		}
		source := value()
		g.shared[key] = g.variables.fresh(unexported(name))
		g.setup = append(g.setup, g.shared[key]+" := "+source)
	}
	return g.shared[key]
}

func (g *generator) stack() string {
	return g.declared(sharedKey{name: "stack"}, func() string { return `context.NewStack[string]("stack")` })
}

func (g *generator) table(name string) string {
	return g.declared(sharedKey{name: name + "_table"}, func() string { return call("context.NewNames", quoted(name)) })
}

func (g *generator) skipped(f *pegmodel.File) (parsers []string) {
	for _, e := range f.Skipped {
		parsers = append(parsers, g.matcher(e))
	}
	return parsers
}

func (g *generator) layout(f *pegmodel.File) string {
	return g.declared(sharedKey{"layout", f}, func() string {
		var comments, options []string
		for _, marker := range f.Comments {
			comments = append(comments, call("c.LineComment", quoted(marker)))
		}
		if f.SkipsLayout {
			comments = append(comments, g.skipped(f)...)
		}
		if len(comments) > 1 {
			comments = []string{call("c.Alt", comments...)}
		}
		if len(comments) > 0 {
			options = append(options, call("indent.WithComment", comments[0]))
		}
		if f.Continuation != "" {
			options = append(options, call("indent.WithContinuation", quoted(f.Continuation)))
		}
		if len(f.LinePrefixes) > 0 {
			options = append(options, call("indent.WithPrefixes", quotedEach(f.LinePrefixes)...))
		}
		if f.Recovers {
			options = append(options, "indent.WithRecovery()")
		}
		return call("indent.New", options...)
	})
}

func (g *generator) lexer(f *pegmodel.File) string {
	return g.declared(sharedKey{"lex", f}, func() (lexer string) {
		if f.SkipsLayout {
			lexer = g.layout(f) + ".Lexer()"
		} else {
			lexer = call("c.NewLexer", g.skipped(f)...)
		}
		if f.Grammar.IgnoreCase {
			lexer += ".IgnoreCase()"
		}
		if f.Grammar.WordChars != "" {
			lexer += fmt.Sprintf(".WordChars(%s)", quoted(f.Grammar.WordChars))
		}
		if f.HasNames && len(f.Grammar.Keywords) > 0 {
			lexer += call(".Reserve", quotedEach(f.Grammar.Keywords)...)
		}
		return lexer
	})
}
