package format

import (
	"errors"
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// MaxIndent is the most blanks that a level, or the gap before a comment, can have.
const MaxIndent = pegmodel.MostBlanks

// Option adjusts the style, as a %format directive does. A later one overrules an earlier one.
type Option func(*settings)

type settings struct {
	pegmodel.Style
	fallback pegmodel.Style
	problem  error
}

func (s *settings) overruleWith(style *pegmodel.Style) {
	if style.Indent > 0 || style.Tabs {
		s.Indent, s.Tabs = style.Indent, style.Tabs
	}
	if style.CommentBlanks > 0 {
		s.CommentBlanks = style.CommentBlanks
	}
	s.MovesComments, s.MovesText = s.MovesComments || style.MovesComments, s.MovesText || style.MovesText
	s.Wishes = append(s.Wishes, style.Wishes...)
}

func (s *settings) checked(what string, blanks int) int {
	if blanks < 1 || blanks > pegmodel.MostBlanks {
		s.problem = fmt.Errorf("format: %s is from 1 to %d blanks, not %d", what, pegmodel.MostBlanks, blanks)
	}
	return blanks
}

// WithIndent indents each level by so many blanks, from 1 to 16. The default is 2.
func WithIndent(blanks int) Option {
	return func(s *settings) { s.Indent, s.Tabs = s.checked("an indent", blanks), false }
}

// WithTabs indents each level by a tab.
func WithTabs() Option { return func(s *settings) { s.Indent, s.Tabs = 0, true } }

// WithDefaultIndent is for the setting of an editor. It holds only if no directive and no other option gives the indent.
// A number of blanks that is out of range is ignored.
func WithDefaultIndent(blanks int, tabs bool) Option {
	return func(s *settings) {
		if tabs || 1 <= blanks && blanks <= pegmodel.MostBlanks {
			s.fallback = pegmodel.Style{Indent: blanks, Tabs: tabs}
		}
	}
}

// WithCommentBlanks puts so many blanks, from 1 to 16, before a comment that ends a line of code. The default is 1.
func WithCommentBlanks(blanks int) Option {
	return func(s *settings) { s.CommentBlanks = s.checked("the gap before a comment", blanks) }
}

// WithIndentedComments moves the further lines of a comment as far as its first, if that starts a line and none is further left.
// Without it, nothing inside a comment changes.
func WithIndentedComments() Option { return func(s *settings) { s.MovesComments = true } }

// WithIndentedText puts the raw lines of a layout's Text one level deeper than their block, which keeps their value.
// Without it, they move only if they would no longer be deeper.
func WithIndentedText() Option { return func(s *settings) { s.MovesText = true } }

// Place is some tokens or rules that an option is about. Unless a side is chosen, it means both.
type Place struct{ wish pegmodel.Wish }

// Tokens is the tokens that have one of these texts. A keyword may be in any letter case.
func Tokens(texts ...string) Place { return Place{pegmodel.Wish{Tokens: slices.Clone(texts)}} }

// Rules is the matches of the rules with these names.
func Rules(names ...string) Place { return Place{pegmodel.Wish{Rules: slices.Clone(names)}} }

// Before narrows a place to the gap before it.
func (p Place) Before() Place { p.wish.Side = pegmodel.Before; return p }

// After narrows a place to the gap after it.
func (p Place) After() Place { p.wish.Side = pegmodel.After; return p }

// In narrows a place to where it is written in one of these rules, or in a hidden rule that they use.
func (p Place) In(rules ...string) Place { p.wish.In = slices.Concat(p.wish.In, rules); return p }

func (p Place) with(effect pegmodel.Effect) Option {
	p.wish.Effect = effect
	return func(s *settings) {
		if p.wish.Side != pegmodel.BothSides && (effect == pegmodel.Deeper || effect == pegmodel.Flush) {
			s.problem = errors.New("format: Deeper and Flush are about the line that starts with a place, and take no side")
		}
		s.Wishes = append(s.Wishes, p.wish)
	}
}

// Tight puts no blank at a place. A line break there stays.
func Tight(at Place) Option { return at.with(pegmodel.NoBlank) }

// Blank puts one blank at a place. A line break there stays.
func Blank(at Place) Option { return at.with(pegmodel.OneBlank) }

// Line puts a line break at a place, if the grammar allows one there.
func Line(at Place) Option { return at.with(pegmodel.LineBreak) }

// Paragraph puts a blank line at a place, but not first or last in a bracket, a block or the file.
func Paragraph(at Place) Option { return at.with(pegmodel.EmptyLine) }

// Join removes the line breaks at a place. After an opening bracket, it also leaves that bracket's items on their lines.
func Join(at Place) Option { return at.with(pegmodel.NoLineBreak) }

// Keep leaves blanks and line breaks as they are written: inside rules, or beside tokens or on the side that is chosen.
// Lines are still indented.
func Keep(at Place) Option { return at.with(pegmodel.AsWritten) }

// Deeper indents a line that starts with a place by one level more.
func Deeper(at Place) Option { return at.with(pegmodel.Deeper) }

// Flush makes a line that starts with a place level with the construct that it is in, as a case may be with its switch.
func Flush(at Place) Option { return at.with(pegmodel.Flush) }
