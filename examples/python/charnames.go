package python

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/rangetable"
	"golang.org/x/text/unicode/runenames"
)

//go:embed aliases.txt
var aliases string

// characterNamed looks up the name in a \N escape.
func characterNamed(name string) (r rune, known bool) {
	if code, ok := strings.CutPrefix(name, "CJK UNIFIED IDEOGRAPH-"); ok {
		n, err := strconv.ParseUint(code, 16, 20)
		wellFormed := err == nil && (len(code) == 4 || len(code) == 5) && code == strings.ToUpper(code)
		return rune(n), wellFormed && strings.HasPrefix(runenames.Name(rune(n)), "<CJK")
	}
	if sounds, ok := strings.CutPrefix(name, "HANGUL SYLLABLE "); ok {
		r, known = hangulSyllables()[sounds]
		return r, known
	}
	r, known = characterNames()[strings.ToUpper(name)]
	return r, known
}

var characterNames = sync.OnceValue(func() map[string]rune {
	names := make(map[string]rune, 36_000)
	for _, table := range unicode.GraphicRanges {
		addNames(names, table)
	}
	for _, table := range []*unicode.RangeTable{unicode.Cf, unicode.Zl, unicode.Zp} {
		addNames(names, table)
	}
	for line := range strings.Lines(aliases) {
		code, alias, _ := strings.Cut(strings.TrimSpace(line), " ")
		if r, err := strconv.ParseInt(code, 16, 32); err == nil {
			names[alias] = rune(r)
		}
	}
	return names
})

func addNames(names map[string]rune, table *unicode.RangeTable) {
	rangetable.Visit(table, func(r rune) {
		if name := runenames.Name(r); name != "" && name[0] != '<' {
			names[name] = r
		}
	})
}

// hangulSyllables has the names that Unicode derives from a syllable's three sounds.
var hangulSyllables = sync.OnceValue(func() map[string]rune {
	names, r := map[string]rune{}, '\uAC00'
	for lead := range strings.SplitSeq("G,GG,N,D,DD,R,M,B,BB,S,SS,,J,JJ,C,K,T,P,H", ",") {
		for vowel := range strings.SplitSeq("A,AE,YA,YAE,EO,E,YEO,YE,O,WA,WAE,OE,YO,U,WEO,WE,WI,YU,EU,YI,I", ",") {
			for tail := range strings.SplitSeq(",G,GG,GS,N,NJ,NH,D,L,LG,LM,LB,LS,LT,LP,LH,M,B,BS,S,SS,NG,J,C,K,T,P,H", ",") {
				names[lead+vowel+tail] = r
				r++
			}
		}
	}
	return names
})
