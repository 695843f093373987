// Package guard refuses changes to a text that would alter more than was meant.
//
// The formatter, edits and the language server's rename all end here. The new text is parsed, and outside
// the changes it must have the same code, comments and nodes as the old. New code must be wholly in the node
// that it is meant for: "p + q" cannot be the a of a * b. No function here is recursive.
package guard

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// Refusal says where and why the new text is not what was meant.
type Refusal struct {
	Offset int // in the old text
	Reason string
	Cause  error // the mistake in the new text, if it has one
}

func (r *Refusal) Error() string { return r.Reason }

// Unwrap returns the cause of the mistake, such as a limit. The mistake itself has a place in a text that nobody has seen.
func (r *Refusal) Unwrap() error { return errors.Unwrap(r.Cause) }

// Check makes the new text, has it read, and compares the readings. It returns the text only if there is no refusal.
func (r *Rewrite) Check(before Reading, read func(text string) (Reading, error)) (string, *Refusal) {
	text := r.Apply(before.Root.Text)
	after, err := read(text)
	if err != nil {
		refusal := &Refusal{Reason: "the result would have a mistake: " + err.Error(), Cause: err}
		if mistake, ok := errors.AsType[*peg.Error](err); ok {
			refusal = &Refusal{r.ToOld(mistake.Position.Offset), "the result would have a mistake: " + mistake.Message(), mistake}
		}
		return "", refusal
	}
	if refusal := r.Compare(before, after); refusal != nil {
		return "", refusal
	}
	return text, nil
}

// Compare is the last step of Check, for a caller who accepts texts with mistakes. It returns nil if all is well.
func (r *Rewrite) Compare(before, after Reading) *Refusal {
	c := comparison{r, newSide(before, r.Changes, r.Old), newSide(after, r.Changes, r.New)}
	for _, compare := range []func() *Refusal{c.spacing, c.code, c.comments, c.nodes, c.holders, c.tokens} {
		if refusal := compare(); refusal != nil {
			return refusal
		}
	}
	return nil
}

type comparison struct {
	*Rewrite
	before, after *side
}

func refuse(offset int, format string, args ...any) *Refusal {
	return &Refusal{Offset: offset, Reason: fmt.Sprintf(format, args...)}
}

// Quote shows the start of a text in a reason.
func Quote(text string) string {
	if trimmed := strings.Trim(text, whiteSpace); trimmed != "" {
		text = trimmed
	}
	shown := 0
	for i := range text {
		if shown++; shown > longestQuote {
			return report.Quote(text[:i] + "…")
		}
	}
	return report.Quote(text)
}

const longestQuote = 40 // characters

func (s *side) quote(span peg.Span) string { return Quote(s.Root.Text[span.Start:span.End]) }

// spacing checks that changes of white space have no code on either side.
func (c comparison) spacing() *Refusal {
	for _, s := range []*side{c.before, c.after} {
		for _, p := range s.code {
			if p.change != kept && !c.Changes[p.change].Code {
				return refuse(c.Old[p.change].Start, "%s would count as code, and not as space between tokens", s.quote(p.Span))
			}
		}
	}
	return nil
}

// beyond is after everything, and stands for what is missing at the end of the shorter of two lists.
var beyond = peg.Span{Start: math.MaxInt, End: math.MaxInt}

func at[T any](list []T, i int, missing T) T {
	if i < len(list) {
		return list[i]
	}
	return missing
}

// code checks that no kept code has become trivia, nor the reverse.
func (c comparison) code() *Refusal {
	before, after := c.before.keptCode(), c.after.keptCode()
	for i := range max(len(before), len(after)) {
		was, is := at(before, i, beyond), at(after, i, beyond)
		if was == is {
			continue
		}
		first, wasCode := min(was.Start, is.Start), was.Start < is.Start
		if was.Start == is.Start {
			first, wasCode = min(was.End, is.End), was.End > is.End
		}
		offset := c.before.offsetOfKept(first)
		line, _, _ := strings.Cut(c.before.Root.Text[offset+1:], "\n")
		text := Quote(c.before.Root.Text[offset : offset+1+len(line)])
		if wasCode {
			return refuse(offset, "%s would be skipped, as a comment is", text)
		}
		return refuse(offset, "%s would no longer be skipped", text)
	}
	return nil
}

func (c comparison) comments() *Refusal {
	return c.marks("comment", c.before.Comments, c.after.Comments)
}

func (c comparison) tokens() *Refusal { return c.marks("token", c.before.Tokens, c.after.Tokens) }

func (c comparison) marks(what string, oldSpans, newSpans []peg.Span) *Refusal {
	before, after := c.before.marks(oldSpans), c.after.marks(newSpans)
	for i := range max(len(before), len(after)) {
		switch was, is := at(before, i, mark{kept: beyond}), at(after, i, mark{kept: beyond}); {
		case was.kept == is.kept && was.changed == is.changed:
		case is.kept.Start <= was.kept.Start:
			return refuse(c.ToOld(is.Start), "%s would be read as one %s", c.after.quote(is.Span), what)
		default:
			return refuse(was.Start, "%s would no longer be a %s", c.before.quote(was.Span), what)
		}
	}
	return nil
}

func (c comparison) nodes() *Refusal {
	before, after, missing := c.before.parts, c.after.parts, part{start: math.MaxInt}
	for i := range max(len(before), len(after)) {
		was, is := at(before, i, missing), at(after, i, missing)
		switch {
		case was.start == is.start && was.end == is.end && was.parent == is.parent && was.node.Kind == is.node.Kind && was.node.Name == is.node.Name:
		case is.start < was.start || is.start == was.start && (is.changed || is.end > was.end):
			n := described(is.node)
			return refuse(c.ToOld(n.Span.Start), "%s would be read as one %s", Quote(n.Text), Name(n))
		default:
			n := described(was.node)
			return refuse(n.Span.Start, "%s would no longer be one %s", Quote(n.Text), Name(n))
		}
	}
	return nil
}

// described returns the rule that is all of a label, since "sum" says more than "right".
func described(n *peg.Node) *peg.Node {
	for n.Kind == peg.LabelNode && len(n.Children) > 0 && n.Children[0].Span == n.Span {
		n = n.Children[0]
	}
	return n
}

// Name returns what a reason calls a node.
func Name(n *peg.Node) string {
	switch {
	case n.Kind == peg.ErrorNode:
		return "mistake"
	case n.Name == "":
		return "text"
	default:
		return n.Name
	}
}

// holders checks that new code is where it is meant to be. The two sides have the same parts by now.
func (c comparison) holders() *Refusal {
	const none = -1
	meant := make([]int, len(c.Changes))
	for i, change := range c.Changes {
		meant[i] = none
		if change.In != nil {
			meant[i] = c.before.partOf[change.In]
		}
	}
	for _, h := range c.before.holders {
		if meant[h.change] == none {
			meant[h.change] = h.part
		}
	}
	for _, h := range c.after.holders {
		if h.part == meant[h.change] {
			continue
		}
		offset, text := c.Old[h.change].Start, c.after.quote(peg.Span{Start: h.offset, End: c.New[h.change].End})
		switch {
		case meant[h.change] == none:
			return refuse(offset, "%s would be read as code", text)
		case h.part > meant[h.change]:
			return refuse(offset, "%s would become a part of the %s next to it", text, Name(described(c.after.parts[h.part].node)))
		default:
			return refuse(offset, "%s would be outside the %s", text, Name(described(c.before.parts[meant[h.change]].node)))
		}
	}
	return nil
}
