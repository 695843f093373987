package context_test

import (
	"fmt"

	"github.com/atoll-peg/atoll/context"
)

func ExampleContext_Save() {
	open := context.NewStack[string]("open")
	ctx := context.New("<a>")
	saved := ctx.Save()

	ctx.Accept("<a>")
	open.Push(ctx, "a")
	fmt.Println(ctx.Position(), ctx)

	ctx.Restore(saved)
	_, ok := open.Top(ctx)
	fmt.Println(ctx.Position(), ok)
	// Output:
	// 1:4 open=[a]
	// 1:1 false
}
