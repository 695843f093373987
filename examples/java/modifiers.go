package java

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

var modifierWords = strings.Fields(
	"public private protected static final abstract default synchronized native transient volatile strictfp sealed non-sealed")

// modifierSet has a bit for each of modifierWords.
type modifierSet uint16

func setOf(words string) (set modifierSet) {
	for word := range strings.FieldsSeq(words) {
		set |= 1 << slices.Index(modifierWords, word)
	}
	return set
}

func (set modifierSet) first() string { return modifierWords[bits.TrailingZeros16(uint16(set))] }

// permitted is the modifiers that each kind of declaration may have in some place.
type permitted map[Kind]modifierSet

const access = "public protected private "

var (
	ofTypes = permitted{
		Class:      setOf(access + "abstract static final sealed non-sealed strictfp"),
		Interface:  setOf(access + "abstract static sealed non-sealed strictfp"),
		Annotation: setOf(access + "abstract static strictfp"),
		Enum:       setOf(access + "static strictfp"),
		Record:     setOf(access + "static final strictfp"),
	}
	inClass = permitted{
		Method:      setOf(access + "abstract static final synchronized native strictfp"),
		field:       setOf(access + "static final transient volatile"),
		constructor: setOf(access),
		initializer: setOf("static"),
	}
	inInterface = permitted{
		Method: setOf("public private abstract default static strictfp"),
		field:  setOf("public static final"),
	}
)

// modifiers is what stands before a declaration.
type modifiers struct {
	present, repeated modifierSet
	annotated         bool
}

func modifierList(annotation syntax) peg.Parser[modifiers] {
	options := []peg.Parser[modifiers]{c.Value(annotation, modifiers{annotated: true})}
	for _, word := range modifierWords {
		token := contextual(word)
		if !strings.HasSuffix(word, "sealed") {
			token = keyword(word)
		}
		// In `sealed.Box b;` it is a package.
		options = append(options, c.Value(seq(token, c.Not(dot)), modifiers{present: setOf(word)}))
	}
	return c.Fold(c.Value(c.Lit(""), modifiers{}), c.Label(c.Or(options...), "a modifier"), func(all, next modifiers) modifiers {
		return modifiers{all.present | next.present, all.repeated | all.present&next.present, all.annotated || next.annotated}
	})
}

// modified matches modifiers and a declaration, and checks that they go together.
func modified(before peg.Parser[modifiers], declaration peg.Parser[Declaration], here permitted) peg.Parser[Declaration] {
	type pair struct {
		modifiers
		Declaration
	}
	both := c.Seq2(before, declaration, func(m modifiers, d Declaration) pair { return pair{m, d} })
	return c.MapErr(both, func(p pair) (d Declaration, err error) {
		allowed, known := here[p.Kind]
		if !known {
			allowed = ofTypes[p.Kind]
		}
		switch wrong := p.present &^ allowed; {
		case p.repeated != 0:
			return d, fmt.Errorf("the modifier `%s` is repeated", p.repeated.first())
		case wrong != 0:
			return d, fmt.Errorf("this %s cannot be `%s`", p.Kind, wrong.first())
		case p.annotated && p.Kind == initializer:
			return d, fmt.Errorf("an %s cannot have annotations", p.Kind)
		}
		return p.Declaration, nil
	})
}
