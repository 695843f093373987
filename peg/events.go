package peg

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/atoll-peg/atoll/internal/events"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/report"
)

// EventKind says what an [Event] is.
type EventKind uint8

// The kinds of event.
const (
	OpenEvent  EventKind = iota + 1 // a node starts
	TextEvent                       // some text lies directly in the innermost node that is open
	CloseEvent                      // that node ends
)

// String returns "open", "text" or "close".
func (k EventKind) String() string {
	if k < OpenEvent || k > CloseEvent {
		return fmt.Sprintf("EventKind(%d)", uint8(k))
	}
	return [...]string{"open", "text", "close"}[k-OpenEvent]
}

// Event is a step in a walk of a tree.
type Event struct {
	Kind EventKind
	Node NodeKind // that of the node which starts or ends; for text, [TextNode]
	Name string   // that of the node which starts or ends
	Text string   // of a [TextEvent]: whole characters, and never none
	Span Span     // of the text, or of the node that ends. Where one starts it is empty
}

// Events matches all that r holds, and yields a walk of its [Grammar.Tree]: the start of each node, its text and
// children, and its end. A text may come in any number of pieces. Whatever is certain is yielded before the next
// read, and is never taken back. It is then dropped from memory, so the input may be of any size.
//
// A failure ends the events with the error that [Grammar.Parse] gives, or with that of r. What is not certain yet
// is held back, up to the limit of [WithMaxItemSize]. With [WithRecovery], or items that are marked for it, the rest
// of a broken item is an [ErrorNode] and the events go on. An [ErrorList] then follows the end of the root.
//
// Texts share memory with their neighbours in the input: clone those that you keep for long.
// For input that is handed over in chunks, see [Grammar.EventParser].
func (g *Grammar[T]) Events(r io.Reader, options ...Option) iter.Seq2[Event, error] {
	return g.untyped.events(r, options)
}

func (g *grammar) events(r io.Reader, options []Option) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		st := &eventStream{stream: stream{parse: g.open("", options)}, yield: yield}
		st.input = feed{reader: r, limit: st.maxItemSize, forEvents: true}
		defer st.close()
		if err := st.run(); err != nil && !errors.Is(err, errLeft) {
			yield(Event{}, err)
		}
	}
}

// errLeft halts a parse whose caller wants no more events.
var errLeft = errors.New("the loop over the events has been left")

// eventStream is an events.Host.
type eventStream struct {
	stream
	yield func(Event, error) bool

	labels []nodeLabel // by number
	starts []int       // the offsets of the nodes that are open, and then spare room
	open   int
	window string
	base   int
	given  int // the position up to which the text has been

	errs        ErrorList
	accounts    []report.Account // of the mistakes after those
	lastMistake int
	second      parse
}

type nodeLabel struct {
	kind NodeKind
	name string
}

// nodeLabels returns those of the numbers in a log.
func (g *grammar) nodeLabels(log *matchlog.Log) []nodeLabel {
	known, _ := g.entries.Load(nodeLabel{})
	labels, _ := known.([]nodeLabel)
	if labels == nil {
		labels = make([]nodeLabel, log.Numbers())
		for i := range labels {
			labels[i].kind, labels[i].name = kindAndName(log.Node(uint32(i)))
		}
		g.entries.Store(nodeLabel{}, labels)
	}
	return labels
}

func (st *eventStream) run() error {
	s, root := st.state, st.grammar.rootName()
	s.ReadLine, st.labels = st.readLine, st.grammar.nodeLabels(&s.Log)
	end, halt := s.Run(func(s *lower.State, _ int) int {
		st.emit(Event{Kind: OpenEvent, Name: root})
		end := events.Run(s, st, st.automatic)
		if end >= 0 {
			st.finishAt(end)
			st.emit(Event{Kind: CloseEvent, Name: root, Span: Span{End: s.Base() + end}})
		}
		return end
	}, 0)
	return st.verdict(end, halt)
}

// close keeps neither state for another parse, since each has pointers into the other.
func (st *eventStream) close() {
	if st.second.unhook != nil {
		st.second.unhook()
	}
	st.halted = true
	st.parse.close()
}

func (st *eventStream) SecondState() *lower.State {
	st.second = parse{config: st.config, grammar: st.grammar}
	st.second.acquire()
	return st.second.state
}

func (st *eventStream) verdict(end int, halt *lower.Halt) error {
	switch {
	case halt != nil && halt.Err != nil && !errors.Is(halt.Err, ErrTooLarge):
		return halt.Err
	case halt != nil:
		if halt.TooDeep {
			st.readLine(halt.Pos)
		}
		return st.haltError(halt)
	}
	st.quoteMistakes()
	slices.SortStableFunc(st.errs, func(a, b *Error) int { return cmp.Compare(a.Position.Offset, b.Position.Offset) })
	switch {
	case end < 0 && len(st.errs) == 1:
		return st.errs[0]
	case len(st.errs) > 0:
		return st.errs
	default:
		return nil
	}
}

func (st *eventStream) emit(e Event) {
	if !st.yield(e, nil) {
		leave()
	}
}

func leave() { panic(&lower.Halt{Err: errLeft}) }

// Give is where the time goes. It keeps few variables, since each is saved and loaded again around every call,
// and names every field of an event, which spares clearing it first.
func (st *eventStream) Give(records []events.Record, upTo int) {
	st.poll()
	st.window, st.base = st.state.Input(), st.state.Base()
	for i := range records {
		r := &records[i]
		if from, to := st.given, r.Pos; to > from {
			st.given = to
			if !st.yield(Event{TextEvent, TextNode, "", st.window[from:to], Span{Start: st.base + from, End: st.base + to}}, nil) {
				leave()
			}
		}
		at, kind := st.base+r.Pos, OpenEvent
		start := at
		if r.Closes() {
			st.open--
			kind, start = CloseEvent, st.starts[st.open]
		} else {
			if st.open == len(st.starts) {
				st.starts = append(st.starts, 0)
			}
			st.starts[st.open] = at
			st.open++
		}
		label := &st.labels[r.Number]
		if !st.yield(Event{kind, label.kind, label.name, "", Span{Start: start, End: at}}, nil) {
			leave()
		}
	}
	if from := st.given; upTo > from {
		st.given = upTo
		st.emit(Event{Kind: TextEvent, Node: TextNode, Text: st.window[from:upTo], Span: Span{Start: st.base + from, End: st.base + upTo}})
	}
}

func (st *eventStream) Ended() bool { return st.input.ended() }

// longestInput leaves room for a read. Only a 32-bit target can come near it.
const longestInput = math.MaxInt - 16<<20

func (st *eventStream) Grow(rescanned int) (window string, ok bool) {
	in, held := &st.input, st.given
	if held != in.item {
		in.startItem(held)
	}
	if st.state.Base()+len(in.buffer) > longestInput {
		panic(&lower.Halt{Pos: held, Err: fmt.Errorf("%w: on this platform an offset ends at %d bytes", ErrTooLarge, longestInput)})
	}
	st.poll()
	ok = in.grow(rescanned)
	st.poll()
	if !ok && in.failure() != nil {
		panic(&lower.Halt{Pos: held, Err: in.failure()})
	}
	return in.window(), ok
}

// poll does not wait for the state to be interrupted, which another goroutine does a little later.
func (st *eventStream) poll() {
	if st.cancel != nil && st.cancel.Err() != nil {
		panic(&lower.Halt{Pos: st.given})
	}
}

func (st *eventStream) Drop(count int, offsets []int) (window string) {
	st.quoteMistakes()
	st.dropped = st.source().remember(offsets, st.state.Base()+count)
	st.input.startItem(st.given)
	st.input.drop(count)
	st.given -= count
	return st.input.window()
}

func (st *eventStream) Reject(explain func() report.Account) {
	switch count := len(st.errs) + len(st.accounts); {
	case count > max(st.maxErrors, 0):
	case count >= st.maxErrors && st.recovers():
		tooMany := &report.Want{Placed: true}
		tooMany.Offset, tooMany.Cause = st.state.Base()+st.given, st.tooManyErrors()
		st.accounts = append(st.accounts, report.Account{Misses: []report.Miss{{Want: tooMany}}})
	default:
		// What was held back may have a mistake far inside it, over which the parse then stumbles again.
		if account := explain(); count == 0 || account.Offset != st.lastMistake {
			st.accounts, st.lastMistake = append(st.accounts, account), account.Offset
		}
	}
}

// quoteMistakes comes as late as it can, since it waits for the rest of each line.
func (st *eventStream) quoteMistakes() {
	for _, account := range st.accounts {
		st.errs = append(st.errs, st.errorFrom(account))
	}
	st.accounts = nil
}
