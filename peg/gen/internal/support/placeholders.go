//nolint:unused // Generated code is the caller.
package support

// The generator writes its own version of each declaration here.

type (
	span       struct{ Start, End int }
	startValue = any
	piles      struct{}
	slabs      struct{}
)

const (
	maxDepth     = 1
	slotCount    = 1
	classCount   = 1
	byteSetCount = 1
	seesGaps     = true

	scopesProperty = iota
	prefixesProperty
	stackProperty
	tagsProperty
	regionsProperty
	roundsProperty
	addedProperty
	dueProperty
	commentsProperty
	propertyCount
)

var (
	reservedShapes wordShapes
	leftCalls      [1][]int // for each left-recursive rule, those of its cycle that it may start with
	links          []link
	byteSets       [byteSetCount]byteSet
)

func (p *parser) start(pos int) (startValue, int) { return nil, pos }
func (p *parser) explainFromStart(pos int) int    { return pos }
func (p *parser) dropValues()                     {}
func (p *parser) tryItem(_, pos int) int          { return pos }
func (p *parser) isInsideWord(int) bool           { return false }

func appendNodes(nodes []anyNode, _ any) []anyNode { return nodes }

// These come from package comments.

func withoutLineBreak(_ string, comment span) span { return comment }

func attachComments[N any](string, []span, []N, func(N) span, func([]N, N) []N, func(N, span, bool)) {
}

// It copies these from package literal.

func readInteger(string) (int64, error)      { return 0, nil }
func readFloat(string) (float64, error)      { return 0, nil }
func readCount(string) (int, error)          { return 0, nil }
func readQuoted(string) (string, int, error) { return "", 0, nil }
