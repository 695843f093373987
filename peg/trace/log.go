package trace

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// These keep a line short, however long the input and however deep the calls.
const (
	shownBytes    = 24
	deepestIndent = 40
)

// Log prints rule calls as they happen, indented by depth. A call gets a line when it starts and
// one when it returns, or only the second if it calls no other rule. A line has the place, the text,
// "(memo)" or "(seed)" if the result was reused, and the context's properties in braces.
type Log struct {
	w        io.Writer
	rules    []string
	maxDepth int

	open    calls[int] // with the depth that each is shown at, or -1
	pending []byte     // the start of the last call, in case it calls others
	line    []byte
	err     error
}

// Option changes what a [Log] prints.
type Option func(*Log)

// WithRules prints only the calls of these rules, and the calls inside them.
func WithRules(names ...string) Option {
	return func(l *Log) { l.rules = append(l.rules, names...) }
}

// WithDepth prints only so many levels of calls.
func WithDepth(levels int) Option { return func(l *Log) { l.maxDepth = levels } }

// NewLog returns a log that writes each line to w at once.
func NewLog(w io.Writer, options ...Option) *Log {
	l := &Log{w: w, maxDepth: -1}
	for _, option := range options {
		option(l)
	}
	return l
}

// Record is the tracer to give to [peg.WithTracer].
func (l *Log) Record(call peg.Call) {
	if call.Returned {
		if depth := l.open.pop(); l.shows(depth) {
			l.pending, l.line = l.pending[:0], l.format(l.line[:0], call, depth)
			l.write(l.line)
		}
		return
	}
	depth := -1
	if top := len(l.open) - 1; top >= 0 && l.open[top].data >= 0 {
		depth = l.open[top].data + 1
	} else if len(l.rules) == 0 || slices.Contains(l.rules, call.Rule) {
		depth = 0
	}
	l.open.push(call, depth)
	if l.shows(depth) {
		l.write(l.pending)
		l.pending = l.format(l.pending[:0], call, depth)
	}
}

// Err returns the first error in writing. After it the log prints nothing.
func (l *Log) Err() error { return l.err }

func (l *Log) shows(depth int) bool {
	return l.err == nil && depth >= 0 && (l.maxDepth < 0 || depth < l.maxDepth)
}

func (l *Log) write(line []byte) {
	if l.err == nil && len(line) > 0 {
		_, l.err = l.w.Write(line)
	}
}

var indent = strings.Repeat("| ", deepestIndent)

func (l *Log) format(line []byte, call peg.Call, depth int) []byte {
	line = fmt.Appendf(line, "%-7s %s", call.Context.Locate(call.Span.Start), indent[:2*min(depth, deepestIndent)])
	if depth > deepestIndent {
		line = fmt.Appendf(line, "[%d] ", depth)
	}
	line = append(line, report.Escape(call.Rule)...)
	switch {
	case call.Matched:
		line = appendText(append(line, " matched "...), call.Ahead[:call.Span.End-call.Span.Start])
	case call.Returned:
		line = appendAhead(append(line, " failed"...), call.Ahead)
	default:
		line = appendAhead(line, call.Ahead)
	}
	if l.open.isSeed(call) {
		line = append(line, " (seed)"...)
	} else if call.Reused {
		line = append(line, " (memo)"...)
	}
	if properties := call.Context.String(); properties != "" {
		line = fmt.Appendf(line, "  {%s}", report.Escape(properties))
	}
	return append(line, '\n')
}

func appendAhead(line []byte, ahead string) []byte {
	if ahead == "" {
		return append(line, " at the end"...)
	}
	return appendText(append(line, " at "...), ahead)
}

func appendText(line []byte, text string) []byte {
	if len(text) <= shownBytes {
		return strconv.AppendQuote(line, text)
	}
	end := shownBytes
	for end > shownBytes-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return append(strconv.AppendQuote(line, text[:end]), "…"...)
}
