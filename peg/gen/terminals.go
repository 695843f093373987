package gen

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

const (
	beforeEnd = "uint(pos) < uint(len(p.in))" // Unsigned, it spares the check of an index too.
	always    = "pos >= 0"                    // A plain goto would leave code that vet finds unreachable.
	atEnd     = "uint(pos) >= uint(len(p.in))"
)

var (
	endOnly    = symbolsFrom(charset.End, charset.End)
	everyByte  = endOnly.Not()
	asciiBytes = symbolsFrom(0, utf8.RuneSelf-1)
)

func symbolsFrom(first, last int) (s charset.Symbols) {
	s.AddRange(first, last)
	return s
}

// rangesOf reads the ranges of a class from its key, which has the start and the length of each.
func rangesOf(class *charset.Class) (ranges []charset.Range) {
	for key := []byte(class.Key()); len(key) > 0; {
		first, size := binary.Varint(key)
		length, more := binary.Varint(key[size:])
		ranges, key = append(ranges, charset.Range{Lo: rune(first), Hi: rune(first + length)}), key[size+more:]
	}
	return ranges
}

// byteRanges returns the first and the last byte of each range in a set.
func byteRanges(set charset.Symbols) (ranges []byte) {
	for b := range set.And(everyByte).All() {
		if last := len(ranges) - 1; last > 0 && int(ranges[last]) == b-1 {
			ranges[last]++
		} else {
			ranges = append(ranges, byte(b), byte(b))
		}
	}
	return ranges
}

// byteSet returns the variable for the bytes of a set.
func (g *generator) byteSet(set charset.Symbols) string {
	set = set.And(everyByte)
	if g.byteSets[set] == "" {
		g.byteSets[set] = fmt.Sprintf("byteSets[%d]", len(g.byteSets))
		g.byteRanges = append(g.byteRanges, fmt.Sprintf("%+q, // %d\n", byteRanges(set), len(g.byteRanges)))
	}
	return g.byteSets[set]
}

// class returns the variable for a class.
func (g *generator) class(class *charset.Class) string {
	key := class.Key()
	if g.classNames[key] == "" {
		name := fmt.Sprint(prefix, "Class", len(g.classNames)+1)
		g.tables = append(g.tables, classVariable(name, len(g.classNames), class))
		g.classNames[key] = name
	}
	return g.classNames[key]
}

func classVariable(name string, number int, class *charset.Class) string {
	const rangesPerLine = 10
	var lines []string
	// A string cannot hold surrogates, and no input has any.
	for ranges := range slices.Chunk(rangesOf(class.Minus(charset.New(charset.Range{Lo: 0xD800, Hi: 0xDFFF}))), rangesPerLine) {
		var ends []rune
		for _, r := range ranges {
			if last := len(ends) - 1; last > 0 && ends[last] == 0xD7FF && r.Lo == 0xE000 {
				ends[last] = r.Hi
			} else {
				ends = append(ends, r.Lo, r.Hi)
			}
		}
		lines = append(lines, strconv.QuoteToASCII(string(ends)))
	}
	if len(lines) == 0 {
		lines = []string{`""`}
	}
	return fmt.Sprintf("%s = classOf(%d, %s)", name, number, strings.Join(lines, "+\n"))
}

func byteLiteral(b byte) string {
	if b >= utf8.RuneSelf {
		return fmt.Sprintf("0x%X", b)
	}
	return strconv.QuoteRuneToASCII(rune(b))
}

// nextIn returns the condition that the next symbol is in a set, where it is known to be among some. It is empty if that cannot be.
func (g *generator) nextIn(set, known charset.Symbols) string {
	in, out := set.And(known), set.Not().And(known)
	bytesIn, bytesOut := in.And(everyByte), out.And(everyByte)
	switch hasEnd := in.Has(charset.End); {
	case in.IsEmpty():
		return ""
	case out.IsEmpty():
		return always
	case bytesIn.IsEmpty():
		return atEnd
	case bytesOut.IsEmpty():
		return beforeEnd
	case hasEnd:
		return atEnd + " || " + g.byteIn(bytesIn, bytesOut)
	case known.Has(charset.End):
		return beforeEnd + " && " + g.byteIn(bytesIn, bytesOut)
	default:
		return g.byteIn(bytesIn, bytesOut)
	}
}

// byteIn returns a condition that tells two sets of bytes apart.
func (g *generator) byteIn(in, out charset.Symbols) string {
	yes, no := byteRanges(in), byteRanges(out)
	switch {
	case len(yes) == 2 && yes[0] == yes[1]:
		return "p.in[pos] == " + byteLiteral(yes[0])
	case len(no) == 2 && no[0] == no[1]:
		return "p.in[pos] != " + byteLiteral(no[0])
	case len(no) == 2:
		return fmt.Sprintf("p.in[pos]-%s > %d", byteLiteral(no[0]), no[1]-no[0])
	case len(yes) == 2:
		return fmt.Sprintf("p.in[pos]-%s <= %d", byteLiteral(yes[0]), yes[1]-yes[0])
	case in.Has(0):
		return g.byteSet(out) + "[p.in[pos]] == 0"
	default:
		return g.byteSet(in) + "[p.in[pos]] != 0"
	}
}

// way is a label, and the symbols at which to go there.
type way struct {
	to      *label
	symbols charset.Symbols
}

// dispatch goes one of some ways, by the next symbol. The first is the one to fall into.
func (f *function) dispatch(ways []way) {
	const mostCases = 12
	var known charset.Symbols
	for _, w := range ways {
		known = known.Or(w.symbols)
	}
	count := func(w way) int { return len(slices.Collect(w.symbols.All())) }
	last := ways[0]
	if len(ways) > 2 {
		last = slices.MaxFunc(ways, func(a, b way) int { return count(a) - count(b) })
		var cases []string
		for _, w := range ways {
			if w.symbols.Has(charset.End) {
				f.jumpIf(atEnd, w.to)
			}
			var members []string
			for b := range w.symbols.And(everyByte).All() {
				members = append(members, byteLiteral(byte(b)))
			}
			if w != last && len(members) > 0 && len(members) <= mostCases {
				cases = append(cases, fmt.Sprintf("case %s:\ngoto %s\n", listed(members), f.refer(w.to)))
				known = known.And(w.symbols.Not())
			}
		}
		known = known.And(everyByte)
		if len(cases) > 0 {
			f.say("switch p.in[pos] {\n%s}", strings.Join(cases, ""))
		}
	}
	for _, w := range ways {
		if w != last {
			f.jumpIf(f.nextIn(w.symbols, known), w.to)
		}
	}
	f.jump(last.to)
}

// missing returns the statement, if any, that notes what a terminal or a negative lookahead expected.
func missing(n *node, at site) []string {
	if at.mode != explaining {
		return nil
	}
	return []string{fmt.Sprintf("p.want(pos, %q)", report.WantOf(n).Expected)}
}

// expect writes a terminal as one call, because the size of a function that explains matters more than its speed.
func (f *function) expect(n *node, at site) {
	switch want := report.WantOf(n); {
	case n.Kind == graph.Char:
		f.say("pos = p.expectCharacter(&%s, pos, %q, %t)", f.class(n.Class), want.Expected, want.Vague)
	case n.Class != nil:
		f.say("pos = p.expectKeyword(%q, &%s, pos, %q)", n.Text, wordClass, want.Expected)
	default:
		f.say("pos = p.expectLiteral(%q, pos, %q, %t)", n.Text, want.Expected, want.Vague)
	}
	f.jumpIf("pos < 0", at.fail)
}

func (f *function) literal(n *node, at site) {
	if n.Text == "" {
		return
	} else if at.mode == explaining && !n.Fold {
		f.expect(n, at)
		return
	}
	var failures []string
	end := fmt.Sprint("pos+", len(n.Text))
	switch {
	case n.Fold:
		end = f.scratch("next", "int")
		f.say("%s = p.inAnyCase(%q, pos)", end, n.Text)
		failures = []string{end + " < 0"}
	case len(n.Text) > 1:
		failures = []string{fmt.Sprintf("len(p.in)-pos < %d || p.in[pos:%s] != %q", len(n.Text), end, n.Text)}
	default:
		failures = []string{f.nextIn(charset.BytesOf(n.Text).Not(), at.ahead)}
	}
	if n.Class != nil {
		failures = append(failures, fmt.Sprintf("p.mayBe(&%s, %s) && p.character(&%[1]s, %[2]s) >= 0", wordClass, end))
		if f.has(f.Root, analysis.Water) {
			failures = append(failures, skippedIntoWord)
		}
	}
	f.jumpIf(strings.Join(slices.DeleteFunc(failures, func(s string) bool { return s == "" }), " || "), at.fail, missing(n, at)...)
	f.say("pos = %s", end)
}

// character matches one character of a class, and explains nothing.
func (f *function) character(class *charset.Class, at site) {
	ascii := class.Sure().And(asciiBytes)
	if class.First().And(at.ahead).And(asciiBytes.Not()).IsEmpty() {
		f.jumpIf(f.nextIn(ascii.Not(), at.ahead), at.fail)
		f.say("pos++")
		return
	}
	next, isASCII := f.scratch("next", "int"), f.nextIn(ascii, at.ahead)
	if isASCII != "" {
		f.say("if %s {\npos++\n} else {", isASCII)
	}
	f.say("%s = p.character(&%s, pos)", next, f.class(class))
	f.jumpIf(next+" < 0", at.fail)
	f.say("pos = %s", next)
	if isASCII != "" {
		f.say("}")
	}
}

// run skips any number of characters of a class.
func (f *function) run(class *charset.Class, at site) {
	if at.mode == explaining {
		f.say("pos = p.skipLongRun(&%s, pos)", f.class(class))
	} else {
		f.say("pos = p.skipShortRun(&%s, pos)\nif p.mayBe(&%[1]s, pos) {\npos = p.skipLongRun(&%[1]s, pos)\n}", f.class(class))
	}
}

// isRunInErrors reports whether n repeats a class as it is written. That such a run could have gone on is never the news.
func isRunInErrors(n *node) bool {
	round := n.Kids[0]
	for round.Wraps() && !slices.Contains([]graph.Kind{graph.Label, graph.Lexeme, graph.Trivia}, round.Kind) {
		round = round.Kids[0]
	}
	return n.Max == graph.Unbounded && round.Kind == graph.Char
}
