package gen

import (
	"fmt"

	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
)

// This file writes the functions that a user calls to parse, and the types of their results.

func (g *generator) entryAlone(first *rule) string {
	parse := `	value, accepted, halted := parseDirectly(input)
	if accepted {
		return value, nil
	}
	return value, whyRejected(input, halted)
}
`
	if g.options.Comments {
		parse = g.entryWithComments("", "", `value, found, accepted, halted := parseNotingComments(input)
	if !accepted {
		return value, nil, whyRejected(input, halted)
	}
	return value, giveComments(value, input, found), nil`)
	}
	return fmt.Sprintf(`// Parse matches all of input as the rule %s. Its error is an [*%s]. It is safe for concurrent use.
func Parse(input string) (%s, error) {
%s
// span is a range of byte offsets. End is exclusive.
type span struct{ Start, End int }

%s`, first.Name, g.ownName("Error"), g.startType(), parse, g.declarations())
}

func (g *generator) entryWithGrammar(first *rule) string {
	parse := `	if embedded.AllowsDirect(options) {
		if value, accepted, _ := parseDirectly(input); accepted {
			return value, nil
		}
	}
	return compiledGrammar().Parse(input, options...)
}
`
	if g.options.Comments {
		parse = g.entryWithComments(", options ...peg.Option", ", options...", `if embedded.AllowsDirect(options) {
		if value, found, accepted, _ := parseNotingComments(input); accepted {
			return value, giveComments(value, input, found), nil
		}
	}
	value, found, err := compiledGrammar().ParseWithComments(input, options...)
	return value, giveComments(value, input, found), err`)
	}
	return fmt.Sprintf(`// Parse matches all of input as the rule %s. Its errors and options are those of [peg.Grammar.Parse].
// It is safe for concurrent use.
func Parse(input string, options ...peg.Option) (%s, error) {
%s
// Grammar_ returns the grammar, for trees, documents, streams and editors. No rule can take this name.
func Grammar_() *peg.Grammar[%[2]s] { return compiledGrammar() }

%[4]s
var compiledGrammar = sync.OnceValue(func() *peg.Grammar[%[2]s] {
	return embedded.Compile[%[2]s](%[5]s)
})

`, first.Name, g.startType(), parse, g.declarations(), g.embedded(first))
}

// entryWithComments returns the rest of Parse, and the function that it calls.
func (g *generator) entryWithComments(parameters, arguments, body string) string {
	return fmt.Sprintf(`	value, _, err := %s(input%s)
	return value, err
}

// %[1]s is Parse, and also returns all the comments in order, with those that belong to no node.
func %[1]s(input string%[3]s) (%[4]s, []inputComment, error) {
	%[5]s
}
`, g.ownName("ParseWithComments"), arguments, parameters, g.startType(), body)
}

func (g *generator) declarations() string {
	in := gotypes.Surroundings{Span: "span", MoreFields: g.addedFields}
	if g.options.Inspect {
		in.Node = "anyNode"
	}
	return g.types.Declarations(in)
}
