package pegmodel

import "slices"

// IsLeftRecursive reports whether the rule may lead back to itself without consuming input.
func (r *Rule) IsLeftRecursive() bool {
	seen, pending := map[*Rule]bool{}, []*Expr{r.Body}
	for ; len(pending) > 0; pending = pending[1:] {
		e := pending[0]
		if e.Op == Call && !seen[e.Rule] {
			seen[e.Rule], pending = true, append(pending, e.Rule.Body)
		}
		for _, kid := range e.Kids {
			pending = append(pending, kid)
			if (e.Op == Sequence || e.Op == Brackets) && kid.IsTerminal() {
				break
			}
		}
	}
	return seen[r]
}

// IsTerminal reports whether e is a literal or a class that consumes input.
func (e *Expr) IsTerminal() bool {
	return e.Op == AnyChar || e.Text != "" && slices.Contains([]Op{Literal, Symbol, Keyword, Class}, e.Op)
}
