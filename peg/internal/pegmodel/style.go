package pegmodel

// Style is what %format directives say, or the options of package format that equal them.
type Style struct {
	Indent        int // blanks for a level; 0 if it is not given
	Tabs          bool
	CommentBlanks int  // before a comment at the end of a line; 0 if it is not given
	MovesComments bool // the further lines of a comment are indented with its first
	MovesText     bool // the lines of a TEXT are one level deeper than their block
	Wishes        []Wish
}

// MostBlanks bounds the counts of a style.
const MostBlanks = 16

// IsGiven reports whether it says anything.
func (s *Style) IsGiven() bool {
	return s.Indent > 0 || s.Tabs || s.CommentBlanks > 0 || s.MovesComments || s.MovesText || len(s.Wishes) > 0
}

// Wish asks for an effect at some tokens and rules.
type Wish struct {
	Effect Effect
	Side   Side
	Tokens []string
	Rules  []string
	In     []string // the rules that they must be written in; any, if it is empty
	File   *File    // the file that they must be written in, or nil
}

// Effect is what a wish asks for.
type Effect uint8

// The effects, in the order of EffectNames.
const (
	NoBlank Effect = iota
	OneBlank
	LineBreak
	EmptyLine
	NoLineBreak
	AsWritten
	Deeper
	Flush
)

// EffectNames is the words for the effects in a directive.
var EffectNames = []string{"tight", "blank", "line", "paragraph", "join", "keep", "deeper", "flush"}

// Side says on which side of its tokens and rules a wish holds.
type Side uint8

// The sides.
const (
	BothSides Side = iota
	Before
	After
)
