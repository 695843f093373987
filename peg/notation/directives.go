package notation

import (
	"github.com/atoll-peg/atoll/internal/pegmodel"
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

// noteForEditors carries out %outline and %highlight, which change no parse.
func (r *resolver) noteForEditors(f *file) {
	each := func(name term, note func(*pegmodel.Rule)) {
		d, known := f.definitionOf(name.Text)
		if d == nil {
			if known {
				r.undefined(f, name)
			}
			return
		}
		for _, rule := range d.instances {
			note(rule)
		}
	}
	for _, d := range f.syntax.Directives {
		switch d.Name {
		case "outline":
			for _, name := range d.Arguments {
				each(name, func(rule *pegmodel.Rule) { rule.Outlined = true })
			}
		case "highlight":
			if d.Arguments[1].Text == "" {
				r.complain(f, d.Arguments[1].Span, "the type is empty; write one such as 'function'")
			}
			each(d.Arguments[0], func(rule *pegmodel.Rule) { rule.Highlight = d.Arguments[1].Text })
		}
	}
}
