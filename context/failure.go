package context

// Failure is a parser's own account of why it did not match. Always set Offset, and either
// Expected or Cause.
//
// Of all the failures in a parse, those reported furthest into the input make the error. What
// counts for that is the context's position at the time of the report; Offset only says where the
// message points.
type Failure struct {
	Offset     int
	Expected   string // what would have matched, such as "</item>"
	Found      string // what is there instead, if the next word does not describe it well
	Cause      error  // replaces the whole of "got X, want Y"
	Note       string // says what is at NoteOffset, such as "<item> opened here"
	NoteOffset int
}

// Explaining reports whether failures are being collected. They are not on the first, fast pass
// over the input, so a parser need not spend time on a message then.
func (c *Context) Explaining() bool { return c.report != nil }

// Report records why a parser is about to fail. It does nothing unless c is explaining.
func (c *Context) Report(f Failure) {
	if c.report != nil {
		c.report(f)
	}
}
