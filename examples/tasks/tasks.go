// Package tasks reads a to-do list in which indentation makes subtasks.
//
//	[ ] Release 1.0
//	    [x] Write the parser
//	    [ ] Write the manual  # a comment
package tasks

import (
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
)

// Task is one line of a list, with the lines below it that are indented further.
type Task struct {
	Done     bool
	Title    string
	Subtasks []Task
}

// Grammar matches a whole list.
var Grammar = peg.MustCompile(list())

func list() peg.Parser[[]Task] {
	layout := indent.New(indent.WithComment(c.LineComment("#")))
	done := c.Or(c.Value(c.Lit("[x] "), true), c.Value(c.Lit("[ ] "), false))
	title := c.Label(c.Map(c.Run1(`^#\r\n`), strings.TrimSpace), "a title")

	task := peg.NewRule[Task]("task")
	task.Define(c.Seq3(done, c.Left(title, layout.Newline()), c.Maybe(indent.Block(layout, task)),
		func(done bool, title string, subtasks []Task) Task { return Task{done, title, subtasks} }))
	return indent.Lines(layout, task)
}
