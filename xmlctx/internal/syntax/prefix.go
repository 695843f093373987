package syntax

import "strings"

// AnswersTo reports whether a name is the wanted one, as written or without its prefix.
func AnswersTo(name, wanted string) bool {
	extra := len(name) - len(wanted)
	return (extra == 0 || extra > 1 && name[extra-1] == ':') && strings.HasSuffix(name, wanted)
}

// Local returns a name without its prefix.
func Local(name string) string {
	if prefix, local, ok := strings.Cut(name, ":"); ok && prefix != "" && local != "" {
		return local
	}
	return name
}

// Names is a set of names that the user has given.
type Names map[string]bool

// NamesOf returns the set with some names, which is nil if there are none.
func NamesOf(names []string) (set Names) { return set.With(names) }

// With adds names.
func (n Names) With(names []string) Names {
	if n == nil && len(names) > 0 {
		n = Names{}
	}
	for _, name := range names {
		n[name] = true
	}
	return n
}

// Has reports whether a name is in the set, as written or without its prefix.
func (n Names) Has(name string) bool { return n != nil && (n[name] || n[Local(name)]) }
