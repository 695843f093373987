package pegsyntax

import (
	"slices"

	"github.com/atoll-peg/atoll/peg"
)

// Sketch is what an editor needs of a file. It is made from the words alone, so any text has one.
type Sketch struct {
	Words      []Word // in the order of the text
	Rules      []RuleSketch
	Directives []DirectiveSketch
	Imports    []Import
}

// RuleSketch is a rule, whose body may be broken.
type RuleSketch struct {
	Name       Word
	Parameters []Word
	Span       peg.Span // from its name to its last token
	Body       peg.Span // all of that after the arrow
}

// DirectiveSketch is a directive with the tokens that follow it.
type DirectiveSketch struct {
	Name      Word
	Arguments []Word
	Span      peg.Span
}

// Import is a complete %import.
type Import struct {
	Path            string
	Literal, Prefix Word
}

// NewSketch finds the rules and directives of a text, and the role of each name.
func NewSketch(source string) *Sketch {
	s := &sketcher{Sketch: &Sketch{Words: words(source)}, prefixes: map[string]bool{}, arities: map[string]int{}}
	for i := range s.Words {
		if s.Words[i].Role != Comment {
			s.tokens = append(s.tokens, &s.Words[i])
		}
	}
	parts := s.parts()
	for _, part := range parts {
		if part.head > 0 {
			s.addRule(part)
		}
	}
	for _, part := range parts {
		if part.head == 0 {
			s.addDirective(part.tokens)
		}
	}
	for _, part := range parts {
		if part.head > 0 {
			s.findRoles(part.tokens[part.head:], s.Rules[part.tokens[0].Rule].Parameters)
		}
	}
	return s.Sketch
}

type sketcher struct {
	*Sketch
	tokens   tokens
	prefixes map[string]bool
	arities  map[string]int // of the file's rules
}

// tokens is words without the comments between them.
type tokens []*Word

// at returns a token, or an empty mark beyond either end.
func (ts tokens) at(i int) *Word {
	if i < 0 || i >= len(ts) {
		return new(Word)
	}
	return ts[i]
}

func (ts tokens) span() peg.Span {
	return peg.Span{Start: ts[0].Span.Start, End: ts[len(ts)-1].Span.End}
}

// head returns how many tokens at the start are the head of a rule, with its arrow.
func (ts tokens) head() int {
	if ts.at(0).Role != NameUse {
		return 0
	}
	n := 1
	if ts.at(n).Text == "(" {
		n++
		for ts.at(n).Role == NameUse || ts.at(n).Text == "," {
			n++
		}
		if ts.at(n).Text != ")" {
			return 0
		}
		n++
	}
	if ts.at(n).Role == Quoted {
		n++
	}
	if arrow := ts.at(n).Text; arrow != "<-" && arrow != "←" {
		return 0
	}
	return n + 1
}

// part is a rule or a directive. Each runs until the next one starts.
type part struct {
	tokens tokens
	head   int // 0 for a directive
}

func (s *sketcher) parts() (parts []part) {
	start := 0
	for i := 0; i < len(s.tokens); {
		head := s.tokens[i:].head()
		if head > 0 || s.tokens[i].Role == DirectiveName {
			parts, start = append(parts, part{head: head}), i
		}
		i += max(head, 1)
		if len(parts) > 0 {
			parts[len(parts)-1].tokens = s.tokens[start:i]
		}
	}
	return parts
}

func (s *sketcher) addRule(p part) {
	for _, token := range p.tokens {
		token.Rule = len(s.Rules)
	}
	p.tokens[0].Role = RuleName
	rule := RuleSketch{Name: *p.tokens[0], Span: p.tokens.span()}
	rule.Body = peg.Span{Start: p.tokens[p.head-1].Span.End, End: rule.Span.End}
	for _, token := range p.tokens[1:p.head] {
		if token.Role == NameUse {
			token.Role = ParameterName
			rule.Parameters = append(rule.Parameters, *token)
		}
	}
	s.Rules, s.arities[rule.Name.Text] = append(s.Rules, rule), len(rule.Parameters)
}

func (s *sketcher) addDirective(ts tokens) {
	_, indentIsRule := s.arities["indent"]
	switch name := ts[0].Text; {
	case name == "%import" && ts.at(2).Text == "as":
		ts[2].Role = DirectiveWord
		if path, whole := unquoted(ts[1].Text); whole && ts.at(3).Role == NameUse {
			ts[3].Role, s.prefixes[ts[3].Text] = PrefixName, true
			s.Imports = append(s.Imports, Import{path, *ts[1], *ts[3]})
		}
	case name == "%format":
		for i, token := range ts {
			isLast := i == len(ts)-1
			isSide := i == 2 && !isLast && (token.Text == "before" || token.Text == "after")
			if token.Role == NameUse && (i == 1 || isSide || token.Text == "in" && !isLast || slices.Contains([]string{"indent", "comment", "text"}, ts[1].Text)) {
				token.Role = DirectiveWord
			}
		}
	case ts.at(1).Text == "indent" && (name == "%recover" || name == "%skip" && !indentIsRule):
		ts[1].Role = DirectiveWord
	}
	s.findRoles(ts[1:], nil)
	directive := DirectiveSketch{Name: *ts[0], Span: ts.span()}
	for _, token := range ts[1:] {
		directive.Arguments = append(directive.Arguments, *token)
	}
	s.Directives = append(s.Directives, directive)
}

// findRoles tells apart the names in the body of a rule, or after a directive.
func (s *sketcher) findRoles(ts tokens, parameters []Word) {
	isParameter := map[string]bool{}
	for _, parameter := range parameters {
		isParameter[parameter.Text] = true
	}
	for i, token := range ts {
		if token.Role != NameUse {
			continue
		}
		next, callee := ts.at(i+1), ts.at(i-2)
		token.Called = next.Text == "("
		switch {
		case token.Prefix != "":
		case next.Text == ":":
			token.Role = LabelName
		case s.prefixes[token.Text] && next.Text == "." && next.Span.Start == token.Span.End:
			// The name after the dot may be still to come.
			token.Role = PrefixUse
			if ts.at(i+2).Span.Start == next.Span.End {
				ts.at(i + 2).Prefix = token.Text
			}
		case isParameter[token.Text]:
			token.Role = ParameterUse
		case callee.Called && callee.Prefix == "" && s.arities[callee.Text] == 0 && slices.Contains(OnTables, callee.Text):
			token.Role = TableName
		}
	}
}

// OnTables are the built-ins whose first argument is the name of a table.
var OnTables = []string{"DECLARE", "DECLARED", "SCOPE"}
