package combinators

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
)

// Lexer is what the tokens of one language share: its trivia, and its keywords. There is no pass
// of its own: each token is a parser that also skips the trivia after it. So a grammar starts with
// [Lexer.Trivia], and from then on is always at a token.
type Lexer struct {
	trivia   peg.Parser[struct{}]
	wordPart *charset.Class
	fold     bool
	reserved []string
	problem  error
	regions  *context.Key[overrides]
}

// NewLexer returns a lexer whose trivia is any number of these, such as [Space] and [LineComment].
func NewLexer(trivia ...peg.Matcher) *Lexer {
	lex := &Lexer{trivia: Trivia(Skip(Many(Alt(trivia...)))), regions: context.NewKey("keywords", overrides(""))}
	lex.wordPart, lex.problem = charset.Parse(identPart)
	graph.Of(lex.trivia).IsSkipped = true
	return lex
}

// WordChars sets the [Class] of characters that may not follow a keyword. The default is what may
// continue an [Ident]. Call it before making tokens. It returns lex.
func (lex *Lexer) WordChars(class string) *Lexer {
	lex.wordPart, lex.problem = charset.Parse(class)
	return lex
}

// IgnoreCase makes keywords match, and be reserved, in any letter case.
// Call it before making tokens. It returns lex.
func (lex *Lexer) IgnoreCase() *Lexer {
	lex.fold = true
	return lex
}

// Trivia matches any amount of the lexer's trivia.
func (lex *Lexer) Trivia() peg.Parser[struct{}] { return lex.trivia }

// Token matches p and the trivia after it. Once p has matched, errors say nothing of how it might
// have gone on.
func Token[T any](lex *Lexer, p peg.Parser[T]) peg.Parser[T] {
	return graph.As[T](lex.beforeTrivia(graph.Wrap(graph.Lexeme, p), false))
}

func (lex *Lexer) beforeTrivia(n *graph.Node, padded bool) *graph.Node {
	if lex == nil {
		return graph.Misuse("a lexer is nil")
	}
	return &graph.Node{Kind: graph.Seq, Kids: []*graph.Node{n, graph.Of(lex.trivia)}, Padded: padded}
}

// Padded matches p and the trivia after it, for a p of any number of tokens that knows nothing of
// that trivia. The trivia is no part of p's boundary, so a sea at the end of p does not stop at a blank.
func Padded[T any](lex *Lexer, p peg.Parser[T]) peg.Parser[T] {
	return graph.As[T](lex.beforeTrivia(graph.Of(p), true))
}

// Symbol matches punctuation as a token.
func (lex *Lexer) Symbol(text string) peg.Parser[string] { return Left(Lit(text), lex.trivia) }
