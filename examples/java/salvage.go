package java

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// ranOut says that a broken member took the rest of the file, closing braces and all.
var ranOut = context.NewKey("ran out", false)

// skipping is item. If that fails, its error is noted, and what skip matches is passed over.
func skipping(item declaration, skip syntax) declaration {
	type outcome struct {
		Declaration
		skipped bool
	}
	attempt := c.Recover(c.Map(item, func(d Declaration) outcome { return outcome{d, false} }),
		func(peg.Span) outcome { return outcome{skipped: true} })
	return c.Right(c.Resync(noteHeader, skip), c.Then(attempt, func(ctx *context.Context, o outcome, _ int) (Declaration, bool) {
		if o.skipped && ctx.AtEnd() {
			ranOut.Set(ctx, true)
		}
		return o.Declaration, true
	}))
}

// upTo skips a broken item. Its head is skipped in any case, because that may have several lines
// at the level. A run of modifiers is one token, so that resume does not read it again and again.
func upTo(resume, someModifiers syntax) syntax {
	token := alt(someModifiers, looseToken)
	return seq(many(c.Not(endOfHead), token), maybe(looseToken), many(c.Not(resume), token))
}

var endOfHead = c.Class("(){};=")

// salvagedBody reports a broken member, and resumes at the next line that is indented like a member
// and looks like one. A body that is not indented is broken as a whole.
func salvagedBody(someModifiers syntax) bodyStyle {
	const longestHead = 64
	shortHead := ahead(c.Repeat(seq(c.Not(endOfHead), looseToken), 1, longestHead), endOfHead)

	closer := sym("}")
	// It would close the type, but it is indented like the members on both sides of it.
	surplus := seq(atLevel, closer, atLevel, c.Not(closer))
	unopened := c.Reject[Declaration](closer, `this "}" closes nothing: a "{" is missing above`)
	excused := c.Filter(c.Get(ranOut), "", func(excused bool) bool { return excused })
	end := alt(seq(c.Not(surplus), closer), seq(c.EOF(), alt(excused, skipping(c.Value(closer, Declaration{}), seq()))))

	overruns := overrun()

	return func(first syntax, member declaration) declarations {
		resume := alt(seq(outsideLevel, closer), seq(atLevel, alt(someModifiers, seq(shortHead, member))))
		// A type is left to blame its own member.
		greedy := seq(ahead(overruns), ahead(c.Filter(member, "", func(d Declaration) bool { return ofTypes[d.Kind] == 0 })))
		checked := c.Or(c.Right(c.Not(greedy), member), c.Reject[Declaration](greedy, `a "}" is missing in this member`), unopened)
		members := c.Many(c.Right(c.Not(end), skipping(checked, upTo(resume, someModifiers))))
		return c.Or(indentedBody(c.Between(first, members, end)), strictBody(first, member))
	}
}

// overrun matches a member whose braces balance only if it takes the closing brace of its type.
func overrun() syntax {
	closer, other := sym("}"), seq(c.Not(c.Class("{}")), looseToken)
	ofType := seq(underHeader, closer, alt(c.EOF(), seq(outsideLevel, c.Not(seq(underHeader, closer)))))
	inside := peg.NewRule[none]("_inside")
	inside.Define(seq(sym("{"), many(alt(other, seq(inside, c.Not(ofType), closer)))))
	return seq(atLevel, many(c.Not(semicolon), other), inside, ofType)
}

// salvagedAtTop guards the items of a file. After a broken one, it resumes at the next type
// from which only types follow, because one that is followed by a method was a member.
func salvagedAtTop(aType declaration, someModifiers syntax) func(declaration) declaration {
	onlyTypes := peg.NewRule[none]("_onlyTypes")
	onlyTypes.Define(seq(aType, many(semicolon), alt(c.EOF(), onlyTypes)))
	return func(item declaration) declaration {
		return skipping(item, upTo(seq(atLevel, onlyTypes), someModifiers))
	}
}
