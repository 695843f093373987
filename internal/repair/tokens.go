package repair

import (
	"strings"

	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/values"
)

// This file has the closures that take a token for granted, or pass over one.

// terminal lets a node match an assumed text, and nothing else while one is pending.
func terminal(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	n, g := at.Node, grammarOf(l)
	if n.IsEmpty() {
		return f
	}
	wanted := l.Has(explain.Mode{}) && g.IsAssumable(n)
	blank := (n.Kind == graph.Literal || n.Kind == graph.Char) && g.IsBlank(n)
	starts := l.Of(n).Start.Consuming
	breaksLine := !starts.Has(' ') && (starts.Has('\n') || starts.Has('\r'))
	if wanted {
		f = notingToken(f)
	}
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		site := r.siteAt(pos)
		if !r.visit(n, pos, wanted) {
			return lower.Fail
		}
		if site == nil || len(site.Assumed) == 0 {
			return f(s, pos)
		}
		if blank && breaksLine && r.isSurveying(pos) && !r.attempt.optional {
			r.attempt.survey.NeedsLineEnd = true
		}
		pending := r.pending(site, pos)
		if pending != nil && pending.Hole == nil && search.MatchesText(n, pending.Text) {
			end := r.assume(site, pos)
			r.noteToken(pos, end)
			return end
		}
		end := f(s, pos)
		switch in := s.Input(); {
		case pending != nil && (end > pos || n.Kind == graph.End):
			s.Values.Drop(at.Value, 1)
			return lower.Fail
		case end < 0 && (blank || breaksLine) && pos < len(in) && (in[pos] == '\n' || in[pos] == '\r'):
			return end // The line does end here, in a way that is for another option to match.
		case pending == nil && end < 0 && blank:
			return pos // An assumed token comes with the white space after it.
		default:
			return end
		}
	}
}

func notingToken(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		end := f(s, pos)
		stateOf(s).noteToken(pos, end)
		return end
	}
}

// hole lets a name, a number or the like be taken for granted. Only a recogniser does that, since there is no value to give.
func hole(l *lower.Lowerer, n *graph.Node, f lower.Match) lower.Match {
	wanted := l.Has(explain.Mode{})
	if wanted {
		f = notingToken(f)
	}
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		site := r.siteAt(pos)
		if !r.visit(n, pos, wanted) {
			return lower.Fail
		}
		if pending := r.pending(site, pos); pending != nil && pending.Hole == n {
			end := r.assume(site, pos)
			r.noteToken(pos, end)
			return end
		}
		return f(s, pos)
	}
}

// text gives a token that is assumed its text as its value.
func text(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		site := r.siteAt(pos)
		pending, logged := r.pending(site, pos), s.Log.Len()
		end := f(s, pos)
		if end >= 0 && r.harmSince(logged)&holeInText != 0 {
			s.Values.Drop(values.Text, 1)
			return lower.Fail // It is no text that the grammar's functions have ever been given.
		}
		if pending == nil || end < 0 || r.pending(site, pos) == pending {
			return end
		}
		rest := s.Values.PopText()
		if skip := site.SkipOf(nil); skip != nil && end >= skip.End {
			rest = s.Excerpt(skip.End, end)
		}
		s.Values.PushText(pending.Text + rest)
		return end
	}
}

// negation is for a negative lookahead. One that ends a word is met after a word that is assumed.
func negation(l *lower.Lowerer, n *graph.Node, f lower.Match) lower.Match {
	excluded := n.Kids[0].Unwrapped()
	endsWord := excluded.Kind == graph.Char && !excluded.Class.Has(' ')
	// The white space that comes with an assumed token is not in the way of the word after it, as in (!_space .)+.
	afterAssumed := f
	if first := l.Of(n.Kids[0]).Start.Consuming; first.Has(' ') || first.Has('\n') {
		afterAssumed = l.Plain().Recognise(n)
	}
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		switch site := r.siteAt(pos); {
		case !r.visit(n, pos, false):
			return lower.Fail
		case site == nil || len(site.Assumed) == 0 || r.pending(site, pos) != nil:
			return f(s, pos)
		case endsWord:
			return pos
		default:
			return afterAssumed(s, pos)
		}
	}
}

// passingOver skips the text that is between tokens at the start of f, if f then matches something.
func passingOver(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		site := r.siteAt(pos)
		if r.cutsOff(site, pos) {
			return lower.Fail
		}
		if site == nil || site.SkipOf(nil) == nil {
			return f(s, pos)
		}
		before := s.Mark()
		resume := r.passOver(pos)
		logged := s.Log.Len()
		end := f(s, resume)
		if resume > pos && end == resume && r.harmSince(logged) == 0 {
			s.BacktrackInput(before)
			s.ReturnTo(pos)
			return pos
		}
		return end
	}
}

// finishing takes an item of a sequence as matched where the input, or a block of a layout, ends too soon.
func finishing(at lower.Seam, g *grammar, f lower.Match, harm search.Harm) lower.Match {
	possible := harm != search.Holed || at.Value == values.None
	// In ALIGN 'end', the two are there together or not at all: the line may be another item, or the end of an outer block.
	closer, aligned := g.AlignedCloserOf(at.Node)
	aligns, closes := aligned && at.Kid == closer-1, aligned && at.Kid == closer
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		if site := r.siteAt(pos); site == nil || !site.Finishes || r.seqStart == pos || !possible && !aligns {
			r.lacksCloser = false
			return f(s, pos)
		}
		mark, isAbsent := s.Mark(), closes && r.lacksCloser
		r.lacksCloser = false
		if !isAbsent {
			end := f(s, pos)
			if end >= 0 && (!aligns || r.hasWordAt(end, at.Node.Kids[closer].Leading().Text, g)) {
				return end
			}
			if end >= 0 {
				s.Values.Drop(at.Value, 1)
			}
			s.Backtrack(mark)
		}
		s.Values.PushZero(at.Value)
		r.lacksCloser = aligns
		if aligns || aligned && at.Kid > closer {
			return pos // The closer stands for all its line.
		}
		return r.logSkip(pos, search.Skip{End: pos, Resume: pos}, harm)
	}
}

func (r *state) hasWordAt(pos int, word string, g *grammar) bool {
	for r.Len() <= pos+len(word) && r.ReadMore(0) {
		continue
	}
	rest := r.Reveal(pos, pos+len(word)+1)[pos:]
	if len(rest) < len(word) || !strings.EqualFold(rest[:len(word)], word) {
		return false
	}
	return len(rest) == len(word) || !g.IsWordPart(word[len(word)-1]) || !g.IsWordPart(rest[len(word)])
}

// sequence keeps track of where a sequence began, and of the brackets that are open.
func sequence(g *grammar, n *graph.Node, f lower.Match) lower.Match {
	if _, closes := g.CloserOf(n); closes {
		f = framed(search.Brackets, n, f)
	}
	return func(s *lower.State, pos int) int {
		r := stateOf(s)
		outer := r.seqStart
		r.seqStart = pos
		end := f(s, pos)
		r.seqStart = outer
		return end
	}
}
