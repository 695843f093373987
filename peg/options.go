package peg

import (
	stdcontext "context"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/memo"
)

// The limits that hold unless an option changes them.
const (
	// DefaultMaxDepth is far beyond any nesting that people write, and is reached in milliseconds.
	DefaultMaxDepth = 100_000
	// DefaultMaxErrors bounds the time spent on explaining a file that is broken throughout.
	DefaultMaxErrors = 100
	// DefaultMaxItemSize bounds the memory that an item with no end can take.
	DefaultMaxItemSize = 64 << 20
)

// Option changes how input is parsed. Those given to [Compile] hold for every parse,
// unless the parse has its own.
type Option func(*config)

type config struct {
	file        string
	memo        memo.Mode
	stats       *memo.Stats
	automatic   bool
	maxDepth    int
	maxErrors   int
	maxItemSize int
	cancel      stdcontext.Context
	setup       func(*context.Context)
	finish      func(*context.Context)
	tracer      func(*lower.State) lower.Mode // prepares a parse for the mode that traces, and returns that
}

func (c config) with(options []Option) *config {
	for _, option := range options {
		option(&c)
	}
	return &c
}

// WithFile names the input in errors.
func WithFile(name string) Option { return func(c *config) { c.file = name } }

// WithMemo sets what the memo stores. The default is [memo.Auto].
func WithMemo(mode memo.Mode) Option { return func(c *config) { c.memo = mode } }

// WithStats has a parse write its use of the memo to stats. Concurrent parses need one each.
func WithStats(stats *memo.Stats) Option { return func(c *config) { c.stats = stats } }

// WithMaxDepth limits the nesting of rule calls. Beyond it a parse fails with [ErrTooDeep].
// Any limit is safe, but each level takes some hundreds of bytes.
func WithMaxDepth(calls int) Option { return func(c *config) { c.maxDepth = max(calls, 0) } }

// WithRecovery makes a parse go on after mistakes, with any grammar. It then returns an [ErrorList]
// with one error for each, and the value or tree of everything else. Input without mistakes pays nothing.
//
// A broken item is left out of the repetition or option that holds it, so no function of the grammar
// gets a value that is made up. An indented block may then be empty. If nothing holds the broken part,
// the value is the zero value. [Grammar.FindAll] ignores this option.
func WithRecovery() Option { return func(c *config) { c.automatic = true } }

// WithMaxErrors limits the recovered errors that a parse explains. If there are more,
// its list ends with one whose cause is [ErrTooManyErrors].
func WithMaxErrors(count int) Option { return func(c *config) { c.maxErrors = count } }

// WithMaxItemSize limits the input that [Grammar.Items] holds for one item, with its lookahead.
// Beyond it the stream ends with [ErrTooLarge].
func WithMaxItemSize(bytes int) Option { return func(c *config) { c.maxItemSize = bytes } }

// WithCancel stops a parse when ctx is done. The cause of the error is that of ctx.
func WithCancel(ctx stdcontext.Context) Option { return func(c *config) { c.cancel = ctx } }

// WithSetup calls setup before parsing, to give properties their initial values.
func WithSetup(setup func(*context.Context)) Option { return func(c *config) { c.setup = setup } }

// WithFinish calls finish after a match, to read the final properties. It must not keep the context.
func WithFinish(finish func(*context.Context)) Option { return func(c *config) { c.finish = finish } }
