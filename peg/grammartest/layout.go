package grammartest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/peg"
)

// testCase is a case as it is written.
type testCase struct {
	attributes
	name  string
	line  int
	input string
	want  []string // the result, without comments and blank lines

	// An update replaces the span of the result by before, its lines, the comments, and after.
	update        []string
	result        peg.Span
	comments      []string // those inside the span
	lineEnd       string
	before, after string
}

// line is a line of a file of cases.
type line struct {
	text  string // without its line end
	end   string
	start int
}

func (l line) isBlank() bool   { return strings.TrimSpace(l.text) == "" }
func (l line) isComment() bool { return strings.HasPrefix(strings.TrimSpace(l.text), ";") }
func (l line) isResult() bool  { return !l.isBlank() && !l.isComment() }
func (l line) stop() int       { return l.start + len(l.text) }

// shortestRule is how many = or - make a rule.
const shortestRule = 3

// rule returns how many of a mark the line starts with, or 0 if they are too few, and what follows them.
func (l line) rule(mark string) (length int, suffix string) {
	suffix = strings.TrimLeft(l.text, mark)
	if length = len(l.text) - len(suffix); length < shortestRule {
		return 0, ""
	}
	return length, strings.TrimRight(suffix, " \t")
}

// reader cuts a file into cases.
type reader struct {
	path, text string
	lines      []line
	suffix     string // what follows the marks of the file's first rule, and so of all its rules
}

func readCases(path, text string, shared attributes) ([]*testCase, *peg.Error) {
	r := &reader{path: path, text: text}
	start := 0
	for whole := range strings.Lines(text) {
		content := strings.TrimSuffix(strings.TrimSuffix(whole, "\n"), "\r")
		r.lines = append(r.lines, line{content, whole[len(content):], start})
		start += len(whole)
	}
	next := slices.IndexFunc(r.lines, func(l line) bool { return l.isResult() && !strings.HasPrefix(l.text, "#") })
	if next < 0 {
		return nil, peg.NewError(path, text, 0, errors.New(`the file has no cases; one starts with its name between two lines of "==="`))
	}
	_, r.suffix = r.lines[next].rule("=")
	if marker := r.conflict(); marker >= 0 {
		return nil, r.mistake(marker, "the file has a conflict of a merge; keep one side, and then update the results"+suffixAdvice)
	}
	if r.endOfHeader(next) == 0 {
		return nil, r.mistake(next, `want a case here, which starts with its name between two lines of "===%s"`, r.suffix)
	}
	var cases []*testCase
	for next < len(r.lines) {
		c := &testCase{attributes: shared}
		var mistake *peg.Error
		if next, mistake = r.readCase(c, next); mistake != nil {
			return nil, mistake
		}
		cases = append(cases, c)
	}
	return cases, nil
}

const suffixAdvice = "; if that is input, give the rules of this file a suffix, as in ===|||"

// conflict returns the line that starts a conflict whose ======= would pass for a rule, or -1.
func (r *reader) conflict() int {
	start := -1
	for i, l := range r.lines {
		if strings.HasPrefix(l.text, "<<<<<<< ") {
			start = i
		} else if start >= 0 && l.text == "=======" && r.suffix == "" {
			return start
		}
	}
	return -1
}

func (r *reader) mistake(line int, format string, args ...any) *peg.Error {
	return peg.NewError(r.path, r.text, r.lines[line].start, fmt.Errorf(format, args...))
}

// ruleAt returns the length of the rule of a mark on line i, or 0 if that is none.
func (r *reader) ruleAt(i int, mark string) int {
	if length, suffix := r.lines[i].rule(mark); suffix == r.suffix {
		return length
	}
	return 0
}

// endOfHeader returns the line of the second rule, if a header starts on line i, and otherwise 0.
func (r *reader) endOfHeader(i int) int {
	if r.ruleAt(i, "=") == 0 {
		return 0
	}
	afterName := false
	for j := i + 1; j < len(r.lines); j++ {
		switch l := r.lines[j]; {
		case j == i+1 && (l.isBlank() || r.ruleAt(j, "=") > 0), r.ruleAt(j, "-") > 0:
			return 0
		case r.ruleAt(j, "=") > 0:
			return j
		case l.isBlank():
			afterName = true
		case afterName && !isAttribute(l):
			return 0
		}
	}
	return 0
}

// startsCase reports whether a header starts on line i, and not a stray rule that has borrowed the first
// rule of the next header. That would make the next case its input, which an update would then bless.
func (r *reader) startsCase(i int) bool {
	second := r.endOfHeader(i)
	if second == 0 {
		return false
	}
	third := r.endOfHeader(second)
	if third == 0 {
		return true
	}
	length := r.ruleAt(second, "=")
	return !r.lines[second-1].isBlank() && (length == r.ruleAt(i, "=") || length != r.ruleAt(third, "="))
}

func isAttribute(l line) bool { return strings.HasPrefix(strings.TrimSpace(l.text), ":") }

// readCase reads the case whose header starts on a line, and returns the line after it.
func (r *reader) readCase(c *testCase, header int) (next int, mistake *peg.Error) {
	body := r.endOfHeader(header) + 1
	c.name, c.line = strings.TrimSpace(r.lines[header+1].text), header+2
	for i := header + 2; i < body-1; i++ {
		if text := strings.TrimSpace(r.lines[i].text); isAttribute(r.lines[i]) {
			if err := c.add(text); err != nil {
				return 0, r.mistake(i, "%w", err)
			}
		} else if text != "" {
			c.name += " " + text
		}
	}
	if last := c.name[strings.LastIndexAny(c.name, " \t")+1:]; new(attributes).add(last) == nil {
		return 0, r.mistake(header+1, "the name ends with the attribute %s, which must be on a line of its own below the name", last)
	}
	divider, next, mistake := r.findDivider(header, body)
	if mistake != nil {
		return 0, mistake
	}
	r.readResult(c, divider, next)
	return next, r.readInput(c, body, divider)
}

// findDivider returns the line between the input and the result, and the line after the case.
// No result has a line of dashes, so the divider is the last one, and an input may have any others.
func (r *reader) findDivider(header, body int) (divider, next int, mistake *peg.Error) {
	length, stray := r.ruleAt(header, "="), 0
	for next = body; next < len(r.lines); next++ {
		if r.startsCase(next) && (divider > 0 || r.ruleAt(next, "=") >= length) {
			break
		}
		if r.ruleAt(next, "-") > 0 {
			// A second result after a rule like the header's is a second case, which must not pass for input.
			if stray > 0 && r.ruleAt(stray, "=") == length && r.ruleAt(next, "-") == r.ruleAt(divider, "-") {
				break
			}
			divider, stray = next, 0
		} else if divider > 0 && stray == 0 && r.ruleAt(next, "=") > 0 {
			stray = next
		}
	}
	switch {
	case stray > 0:
		return 0, 0, r.mistake(stray, "this rule is no part of a header, which is a name between two such lines"+suffixAdvice)
	case divider == 0 && next < len(r.lines):
		return 0, 0, r.mistake(header+1, `the case has no line of "---%s" before the header on line %d`+suffixAdvice, r.suffix, next+1)
	case divider == 0:
		return 0, 0, r.mistake(header+1, `the case has no line of "---%s" after its input`, r.suffix)
	}
	return divider, next, nil
}

// readInput takes the lines as they are, but for the last line end, which belongs to the divider.
func (r *reader) readInput(c *testCase, body, divider int) *peg.Error {
	var input strings.Builder
	for i := body; i < divider; i++ {
		switch l := r.lines[i]; {
		case !c.isQuoted && i == divider-1:
			input.WriteString(l.text)
		case !c.isQuoted:
			input.WriteString(l.text + l.end)
		case !l.isBlank():
			text, err := strconv.Unquote(strings.TrimSpace(l.text))
			if err != nil {
				return r.mistake(i, `under :quoted, want a string as Go writes it, such as "a\r\n"`)
			}
			input.WriteString(text)
		}
	}
	c.input = strings.TrimPrefix(input.String(), "\uFEFF") // as every command reads a file
	return nil
}

func (r *reader) readResult(c *testCase, divider, next int) {
	c.lineEnd = r.lines[divider-1].end
	lines := r.lines[divider+1 : next]
	first := slices.IndexFunc(lines, line.isResult)
	if first < 0 {
		r.placeNewResult(c, divider, lines)
		return
	}
	for !lines[len(lines)-1].isResult() {
		lines = lines[:len(lines)-1]
	}
	c.result = peg.Span{Start: lines[first].start, End: lines[len(lines)-1].stop()}
	for _, l := range lines[first:] {
		if l.isComment() {
			c.comments = append(c.comments, l.text)
		} else if !l.isBlank() {
			c.want = append(c.want, strings.TrimRight(l.text, " \t"))
		}
	}
}

// placeNewResult puts a result below the divider, or below the first of several blank lines.
func (r *reader) placeNewResult(c *testCase, divider int, below []line) {
	above := r.lines[divider]
	if len(below) > 1 && below[0].isBlank() {
		above = below[0]
	}
	c.result = peg.Span{Start: above.stop(), End: above.stop() + len(above.end)}
	c.before, c.after = c.lineEnd, cmp.Or(above.end, c.lineEnd)
}
