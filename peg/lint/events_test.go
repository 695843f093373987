package lint_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg/lint"
	"github.com/atoll-peg/atoll/peg/notation"
)

func TestCheckEvents(t *testing.T) {
	const call = "\ncall <- '<call>' word* '</call>'\nword <- [a-z] ' '"
	for source, want := range map[string]string{
		"s <- (call / .)*" + call: `g.peg:1:7: the events of call wait while . could match instead, as after "<call>x x "; ` +
			`a cut (^) after '<call>' in rule "call" would free them [open-choice]`,
		"s <- head .*\nhead <- call?" + call: `g.peg:2:9: the events of call wait while .* could match instead, as after "<call>x x "; ` +
			`a cut (^) after '<call>' in rule "call" would free them [open-choice]`,
		"s <- list '=' / list\nlist <- '[' list* ']'": `g.peg:1:6: the events of list '=' wait while list could match instead, as after "[[]"; ` +
			`no cut would free them, so let only one of the two start in this way [open-choice]`,
		"s <- '(' sum ')'\nsum <- sum '+' 'x' / 'x'": `g.peg:2:1: the events of sum wait until it ends, since it is left-recursive; write it as a repetition [read-whole]`,

		"s <- (call / .)*\ncall <- '<call>' ^ word* '</call>'\nword <- [a-z] ' '":                      "",
		"s <- (call / !'<call>' .)*" + call:                                                            "",
		"s <- a / b\na <- w '=' list\nb <- w '(' list\nlist <- '[' list* ']'\nw <- [a-z]+":             "",
		"%skip _\nv <- o / s\no <- '{' (s ':' v) ** ',' '}'\ns <- <'\"' [^\"]* '\"'>\n_ <- [ \\n]":     "",
		"%skip indent\nf <- LINES(i)\ni <- 'if' w ':' NEWLINE BLOCK(i) / w NEWLINE\nw <- NAME([a-z]+)": "",
	} {
		rules, err := notation.Parse("g.peg", source)
		require.NoError(t, err)
		if err = lint.CheckEvents(rules.Start()); want == "" {
			assert.NoError(t, err, source)
		} else {
			assert.EqualError(t, err, want, source)
		}
	}
}
