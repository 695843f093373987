package trace

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// Total is what one rule did. Its times include the cost of tracing, so compare them only with each other.
type Total struct {
	Rule     string
	Calls    int
	Matches  int
	Failures int
	MemoHits int           // the calls that the memo answered
	Bytes    int64         // matched, counting those that were then given up or matched again
	Self     time.Duration // spent in the rule, and not in the rules that it called
	Time     time.Duration // from its outermost calls to their returns
}

// Profile totals rule calls, over any number of parses. The zero value is ready for use.
type Profile struct {
	rules map[string]*tally
	open  calls[*tally]
	last  time.Time
}

type tally struct {
	Total
	active int
	since  time.Time
}

// Record is the tracer to give to [peg.WithTracer].
func (p *Profile) Record(call peg.Call) {
	now := time.Now()
	if len(p.open) > 0 {
		p.open[len(p.open)-1].data.Self += now.Sub(p.last)
	}
	p.last = now
	if call.Returned {
		p.leave(call)
	} else {
		p.enter(call)
	}
}

func (p *Profile) enter(call peg.Call) {
	t := p.rules[call.Rule]
	if t == nil {
		if p.rules == nil {
			p.rules = map[string]*tally{}
		}
		t = &tally{Total: Total{Rule: call.Rule}}
		p.rules[call.Rule] = t
	}
	t.Calls++
	if t.active++; t.active == 1 {
		t.since = p.last
	}
	p.open.push(call, t)
}

func (p *Profile) leave(call peg.Call) {
	t := p.open.pop()
	if t.active--; t.active == 0 {
		t.Time += p.last.Sub(t.since)
	}
	if call.Matched {
		t.Matches++
		t.Bytes += int64(call.Span.End - call.Span.Start)
	} else {
		t.Failures++
	}
	if call.Reused && !p.open.isSeed(call) {
		t.MemoHits++
	}
}

// Totals returns the total of each rule that was called, those with the most calls first.
func (p *Profile) Totals() []Total {
	totals := make([]Total, 0, len(p.rules))
	for _, t := range p.rules {
		total := t.Total
		if t.active > 0 { // a limit has stopped the parse inside it
			total.Time += p.last.Sub(t.since)
		}
		totals = append(totals, total)
	}
	slices.SortFunc(totals, func(a, b Total) int { return cmp.Or(cmp.Compare(b.Calls, a.Calls), cmp.Compare(a.Rule, b.Rule)) })
	return totals
}

// WriteTable writes [Profile.Totals] as a table, with the times in milliseconds.
func (p *Profile) WriteTable(w io.Writer) error {
	rows := []byte("calls\tmatched\tfailed\tmemo hits\tbytes\tself ms\ttotal ms\t  rule\n")
	for _, t := range p.Totals() {
		rows = fmt.Appendf(rows, "%d\t%d\t%d\t%d\t%d\t%.3f\t%.3f\t  %s\n",
			t.Calls, t.Matches, t.Failures, t.MemoHits, t.Bytes, t.Self.Seconds()*1000, t.Time.Seconds()*1000, report.Escape(t.Rule))
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	if _, err := table.Write(rows); err != nil {
		return err
	}
	return table.Flush()
}
