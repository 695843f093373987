package report

// UnclosedComment is the cause for a comment that lacks this closer.
type UnclosedComment string

func (closer UnclosedComment) Error() string {
	return "this comment is never closed with " + Quote(string(closer))
}

// Reserved is the cause for this keyword, where a name was tried.
type Reserved string

func (word Reserved) Error() string { return "`" + string(word) + "` is reserved here" }

// Fallback is a cause that is the message only if nothing else was expected.
type Fallback string

func (cause Fallback) Error() string { return string(cause) }

// EmptyStack is the cause for the parser of this name, which needs the top of a stack.
func EmptyStack(parser string) Fallback { return Fallback(parser + " finds nothing on its stack") }

// The causes of the parsers that only test something.
const (
	EmptyQueue  Fallback = "DEQUEUE finds nothing in its queue"
	NotTouching Fallback = "no space or comment may come before this"
	NotSameLine Fallback = "no line break may come before this"
)
