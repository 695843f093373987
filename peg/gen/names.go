package gen

import (
	"fmt"
	"go/token"
	gotypes "go/types"
	"strings"
	"unicode"
	"unicode/utf8"
)

// namespace is the names that are taken in one scope.
type namespace map[string]bool

// fresh takes name, or else name with the least number that makes it new.
func (taken namespace) fresh(name string) string {
	unique := name
	for i := 2; taken[unique]; i++ {
		unique = fmt.Sprint(name, i)
	}
	taken[unique] = true
	return unique
}

// newLocals returns a namespace without the names that generated code relies on.
func newLocals() namespace {
	taken := namespace{}
	for name := range strings.FieldsSeq("c cmp context indent peg seas slices sync xmlctx left right span item compiledGrammar") {
		taken[name] = true
	}
	for _, helper := range helpers {
		taken[helper.name] = true
	}
	return taken
}

// exported returns a name of the notation in Go's style: sub_task and expr.sum are SubTask and ExprSum.
// One that cannot start with a capital gets an X.
func exported(name string) string {
	var b strings.Builder
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '_' || r == '.' }) {
		first, size := utf8.DecodeRuneInString(word)
		b.WriteRune(unicode.ToUpper(first))
		b.WriteString(word[size:])
	}
	// The notation's names may have combining marks, and Go's may not.
	name = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, b.String())
	if !token.IsExported(name) {
		return "X" + name
	}
	return name
}

// unexported is exported for a variable. It hides nothing of Go's, and no type of the file.
func unexported(name string) string {
	name = exported(name)
	first, size := utf8.DecodeRuneInString(name)
	switch name = string(unicode.ToLower(first)) + name[size:]; {
	case token.IsExported(name), strings.HasPrefix(name, tuplePrefix):
		return "the" + exported(name)
	case token.IsKeyword(name), gotypes.Universe.Lookup(name) != nil:
		return name + "Value"
	default:
		return name
	}
}
