package notation

import (
	"cmp"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

// follow carries out the directives that decide how a file's rules are read.
func (r *resolver) follow(f *file) {
	for _, d := range f.syntax.Directives {
		switch d.Name {
		case "comment":
			f.Comments = append(f.Comments, r.marker(f, d.Arguments[0], "comment"))
		case "continuation":
			if f.Continuation != "" {
				r.complain(f, d.Span, "a file can have only one %%continuation")
			}
			f.Continuation = r.marker(f, d.Arguments[0], "continuation")
		case "contextual":
			for _, word := range d.Arguments {
				r.contextual = append(r.contextual, &expr{Op: pegmodel.Literal, Text: word.Text, Origin: f.origin(word)})
			}
		case "recover":
			f.Recovers = true
		case "skip":
			r.skip(f, d.Arguments[0])
		}
	}
}

func (r *resolver) skip(f *file, name term) {
	switch d, known := f.definitionOf(name.Text); {
	case d != nil:
		f.Skipped = append(f.Skipped, r.resolve(name, scope{file: f, inToken: true, isSilent: true}))
	case name.Text == "indent":
		f.SkipsLayout = true
	case r.nonterminal(name, scope{file: f}) != nil:
		r.complain(f, name.Span, "%%skip takes a rule, or the word indent; write a rule such as _skipped <- %s", name.Text)
	case known:
		r.undefined(f, name)
	}
}

// keepTriviaGoing makes a skipped rule fail where it would match nothing, which would hide the other trivia.
func keepTriviaGoing(g *pegmodel.Grammar) {
	for _, f := range g.Files {
		for i, e := range f.Skipped {
			if e.Rule.Body.Opens.Empty {
				f.Skipped[i] = around(pegmodel.Consuming, e)
			}
		}
	}
}

func (r *resolver) marker(f *file, literal term, kind string) string {
	if literal.Text == "" {
		r.complain(f, literal.Span, "the %s marker is empty", kind)
	}
	return literal.Text
}

// noteForEditors carries out %outline, %highlight and %format, which change no parse.
// The importing files come first, so their colours hold.
func (r *resolver) noteForEditors(f *file) {
	named := func(name term) *definition {
		d, known := f.definitionOf(name.Text)
		switch _, isBuiltin := pegsyntax.HelpOn(name.Text); {
		case d != nil:
			return d
		case isBuiltin || r.nonterminals[name.Text] != nil:
			r.complain(f, name.Span, "%s is not a rule; write one such as thing <- %[1]s, and name that", name.Text)
		case known:
			r.undefined(f, name)
		}
		return new(definition)
	}
	coloured := map[*definition]string{}
	for _, directive := range f.syntax.Directives {
		switch directive.Name {
		case "format":
			r.noteStyle(f, directive.Arguments, named)
		case "outline":
			for _, name := range directive.Arguments {
				for _, rule := range named(name).instances {
					rule.Outlined = true
				}
			}
		case "highlight":
			name, kind := directive.Arguments[0], directive.Arguments[1]
			d := named(name)
			if err := pegmodel.CheckHighlight(kind.Text); err != nil {
				r.complain(f, kind.Span, "%w", err)
			} else if earlier := coloured[d]; earlier != "" && earlier != kind.Text {
				r.complain(f, name.Span, "rule %q is already highlighted as %q", name.Text, earlier)
			}
			coloured[d] = kind.Text
			for _, rule := range d.instances {
				rule.Highlight = cmp.Or(rule.Highlight, kind.Text)
			}
		}
	}
}
