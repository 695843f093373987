package report

// UnclosedComment is the cause for a comment that lacks this closer.
type UnclosedComment string

func (closer UnclosedComment) Error() string {
	return "this comment is never closed with " + Quote(string(closer))
}

// Reserved is the cause for this keyword, where a name was tried.
type Reserved string

func (word Reserved) Error() string { return "`" + string(word) + "` is reserved here" }

// EmptyStack is the cause for the parser of this name, which needs the top of a stack.
// It is the message only if nothing else was expected.
type EmptyStack string

func (parser EmptyStack) Error() string { return string(parser) + " finds nothing on its stack" }
