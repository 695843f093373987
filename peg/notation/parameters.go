package notation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	"github.com/atoll-peg/atoll/peg/internal/written"
)

// A rule with parameters becomes one rule for each list of arguments. These limits end a rule
// that calls itself with ever larger ones.
const (
	maxExpansion     = 200_000 // terms in all such rules together
	maxArgumentDepth = 100     // arguments inside arguments
)

const longestShownArgument = 24

// argument is a term with the scope that it is written in. Those that mean the same are one.
type argument struct {
	term      term
	file      *file
	arguments map[string]*argument
	id        int
	size      int // in terms, with its own arguments filled in
	depth     int
}

// instances is the rules that have been made of definitions.
type instances struct {
	made       map[instanceKey]*pegmodel.Rule
	known      map[argumentKey]*argument
	waiting    []func() // defines a rule
	expansion  int
	overflowed bool
}

type instanceKey struct {
	definition *definition
	arguments  string
	manner
}

// manner is what a rule takes from the scope of its call.
type manner struct {
	lexical bool
	spacing spacing
}

var manners = []manner{{false, asUsual}, {true, asUsual}, {false, tight}, {true, loose}}

type argumentKey struct {
	file    *file
	spelled string
}

func newInstances() instances {
	return instances{made: map[instanceKey]*pegmodel.Rule{}, known: map[argumentKey]*argument{}}
}

// through returns what t stands for if it is a parameter, and otherwise t.
func (at scope) through(t term) (term, scope) {
	t = t.Single()
	if given := at.arguments[t.Text]; given != nil && t.Form == pegsyntax.Reference {
		t, at.file, at.arguments = given.term, given.file, given.arguments
	}
	return t, at
}

func (r *resolver) argumentOf(t term, at scope) *argument {
	t, at = at.through(t)
	a := &argument{term: t, file: at.file, arguments: at.arguments, id: len(r.known)}
	var spelled strings.Builder
	for part := range t.All() {
		if given := at.arguments[part.Text]; given != nil && part.Form == pegsyntax.Reference {
			a.size, a.depth = min(a.size+given.size, maxExpansion), max(a.depth, given.depth+1)
			fmt.Fprintf(&spelled, "$%d;", given.id)
		} else {
			a.size++
			fmt.Fprintf(&spelled, "%d %q %d %d %d;", part.Form, part.Text, part.Min, part.Max, len(part.Parts))
		}
	}
	key := argumentKey{at.file, spelled.String()}
	if r.known[key] == nil {
		r.known[key] = a
	}
	return r.known[key]
}

// placeholders returns arguments with which to check a rule that nothing calls.
func (r *resolver) placeholders(d *definition) []*argument {
	arguments := make([]*argument, len(d.Parameters))
	for i, parameter := range d.Parameters {
		arguments[i] = r.argumentOf(term{Form: pegsyntax.Literal, Text: placeholderMark + parameter.Text + "›", Span: parameter.Span}, scope{file: d.file})
	}
	return arguments
}

const placeholderMark = "‹"

func isPlaceholder(t term) bool {
	return t.Form == pegsyntax.Literal && strings.HasPrefix(t.Text, placeholderMark)
}

// areTooLarge counts a call towards the limits, and reports whether it is the first to pass them.
func (r *resolver) areTooLarge(d *definition, arguments []*argument) bool {
	isMade := func(m manner) bool { return r.made[keyOf(d, arguments, m)] != nil }
	if r.overflowed || len(arguments) == 0 || slices.ContainsFunc(manners, isMade) {
		return false
	}
	sizes := map[string]int{}
	for i, given := range arguments {
		sizes[d.Parameters[i].Text], r.overflowed = given.size, r.overflowed || given.depth > maxArgumentDepth
	}
	for t := range d.Body.All() {
		if t.Form != pegsyntax.Reference {
			r.expansion++
		} else if r.expansion += max(sizes[t.Text], 1); r.expansion > maxExpansion {
			break
		}
	}
	r.overflowed = r.overflowed || r.expansion > maxExpansion
	return r.overflowed
}

func keyOf(d *definition, arguments []*argument, m manner) instanceKey {
	var ids []byte
	for _, given := range arguments {
		ids = fmt.Append(ids, given.id, ",")
	}
	return instanceKey{d, string(ids), m}
}

// instance returns the rule that a definition is with these arguments. Its body waits for defineWaiting.
func (r *resolver) instance(d *definition, arguments []*argument, m manner) *pegmodel.Rule {
	key := keyOf(d, arguments, m)
	if rule := r.made[key]; rule != nil {
		return rule
	}
	rule := &pegmodel.Rule{Name: d.Name.Text, File: d.file.File, Origin: d.origin, Lexical: m.lexical, Tight: m.spacing == tight}
	rule.Written = d.file.source[d.Name.Span.Start:d.Body.Span.End]
	if d.file.Prefix != "" {
		rule.Name = d.file.Prefix + "." + rule.Name
	}
	if rule.Described = d.DisplayName != nil; rule.Described {
		rule.ErrorName = d.DisplayName.Text
	}
	at := scope{file: d.file, rule: rule, inToken: m.lexical, isSilent: m.lexical, spacing: m.spacing}
	if len(arguments) > 0 {
		at.arguments = map[string]*argument{}
	}
	var shown []string
	for i, given := range arguments {
		at.arguments[d.Parameters[i].Text] = given
		shown = append(shown, written.Clip(given.file.source[given.term.Span.Start:given.term.Span.End], longestShownArgument))
	}
	if len(shown) > 0 {
		rule.Arguments = "(" + strings.Join(shown, ", ") + ")"
	}
	r.made[key], d.instances, r.grammar.Rules = rule, append(d.instances, rule), append(r.grammar.Rules, rule)
	r.waiting = append(r.waiting, func() { rule.Body = r.resolve(d.Body, at) })
	return rule
}

func (r *resolver) defineWaiting() {
	for ; len(r.waiting) > 0; r.waiting = r.waiting[1:] {
		r.waiting[0]()
	}
}
