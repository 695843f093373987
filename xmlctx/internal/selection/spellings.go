package selection

import "strings"

// Spellings finds a step that has looked behind prefixes, and so has taken two different names. Nil finds none.
type Spellings struct {
	// One and Other are the first two such names, with "@" before those of attributes.
	One, Other string

	first []string // for each step of elements from 1, and for that of an attribute at 0
}

func (s *Spellings) note(depth int, step, name string) {
	if s == nil || s.Other != "" || depth < len(s.first) && s.first[depth] == name {
		return
	}
	for len(s.first) <= depth {
		s.first = append(s.first, "")
	}
	switch {
	case strings.Contains(step, "}"): // two prefixes for one namespace are one name
	case s.first[depth] == "":
		s.first[depth] = strings.Clone(name)
	case depth == 0:
		s.One, s.Other = "@"+s.first[depth], "@"+name
	default:
		s.One, s.Other = s.first[depth], strings.Clone(name)
	}
}
