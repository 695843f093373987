package ports

import (
	"errors"
	"fmt"

	"github.com/atoll-peg/atoll/peg"
)

// Check is compiled together with a parser for ports.peg that has comments and places.
func Check(input string) {
	file, _ := Parse(input)
	Inspect(file, func(node Node) bool {
		if s, ok := node.(*Service); ok {
			for _, comment := range s.CommentsBefore {
				fmt.Println(s.Name.Value, comment.Text)
			}
			if s.Port.Value > 65535 {
				fmt.Println(peg.NewError("in", input, s.Port.Span.Start, errors.New("no such port")))
			}
		}
		return true
	})
	fmt.Println(SpanOf(file.Items[0]))
}
