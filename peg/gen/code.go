package gen

import (
	"fmt"
	"strings"

	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
)

// code is the body of a function that is being written. Backtracking is a goto, which may not jump
// over a declaration, so all the variables are declared at the top.
type code struct {
	lines     []codeLine
	names     gotypes.Namespace
	variables []variable
	scratches map[string]string
	touched   []*channel // those that the code so far may have put values in
}

// codeLine is a statement, a label, or a goto that has no condition.
type codeLine struct {
	text     string
	later    func() string // gives the text when all functions are written
	at, goTo *label
}

type label struct {
	hint, name string
	uses       int
	touched    int // how many channels had been touched at the last jump to it
}

type variable struct{ name, goType string }

func newCode() code {
	return code{names: gotypes.Namespace{"p": 1, "pos": 1, "floor": 1, "from": 1, "left": 1, "known": 1}, scratches: map[string]string{}}
}

func (c *code) say(format string, args ...any) {
	c.lines = append(c.lines, codeLine{text: fmt.Sprintf(format, args...)})
}

func (c *code) sayLater(text func() string) { c.lines = append(c.lines, codeLine{later: text}) }

// gap leaves room for statements that only later turn out to be needed.
func (c *code) gap() int {
	c.lines = append(c.lines, codeLine{})
	return len(c.lines) - 1
}

func (c *code) fill(gap int, format string, args ...any) {
	if c.lines[gap].text != "" {
		c.lines[gap].text += "\n"
	}
	c.lines[gap].text += fmt.Sprintf(format, args...)
}

// declare returns a new variable. Go refuses one that is never read.
func (c *code) declare(hint, goType string) string {
	c.variables = append(c.variables, variable{c.names.Fresh(hint), goType})
	return c.variables[len(c.variables)-1].name
}

// keep returns a new variable, which gets a value here.
func (c *code) keep(hint, goType, value string) string {
	name := c.declare(hint, goType)
	c.say("%s = %s", name, value)
	return name
}

// scratch returns a variable for a value that is used at once.
func (c *code) scratch(hint, goType string) string {
	key := hint + " " + goType
	if c.scratches[key] == "" {
		c.scratches[key] = c.declare(hint, goType)
	}
	return c.scratches[key]
}

func newLabel(hint string) *label { return &label{hint: hint} }

func (c *code) refer(l *label) string {
	if l.name == "" {
		l.name = c.names.Fresh(l.hint)
	}
	l.uses++
	l.touched = len(c.touched)
	return l.name
}

func (c *code) place(l *label) { c.lines = append(c.lines, codeLine{at: l}) }

func (c *code) jump(l *label) {
	c.refer(l)
	c.lines = append(c.lines, codeLine{goTo: l})
}

// jumpIf takes the statements to run before the jump. An empty condition never holds.
func (c *code) jumpIf(condition string, l *label, before ...string) {
	if condition != "" {
		c.say("if %s {\n%sgoto %s\n}", condition, strings.Join(append(before, ""), "\n"), c.refer(l))
	}
}

// loopedOver says that a jump to a label may come after all the code so far, in a later round.
func (c *code) loopedOver(l *label) { l.touched = len(c.touched) }

// keepReachable is for an expression that may be unable to match, since vet refuses code that nothing leads to.
func (c *code) keepReachable(gap int, done *label) {
	if done.uses == 0 {
		c.fill(gap, "if pos < 0 { // never: the grammar cannot match here\ngoto %s\n}", c.refer(done))
	}
}

func (c *code) String() string {
	for i, l := range c.lines {
		if l.later != nil {
			c.lines[i].text = l.later()
		}
	}
	for i, l := range c.lines {
		for next := i + 1; l.goTo != nil && next < len(c.lines) && c.lines[next].text == "" && c.lines[next].goTo == nil; next++ {
			if c.lines[next].at == l.goTo {
				l.goTo.uses--
				c.lines[i].goTo = nil
			}
		}
	}
	var b strings.Builder
	var types []string
	byType := map[string][]string{}
	for _, v := range c.variables {
		if byType[v.goType] == nil {
			types = append(types, v.goType)
		}
		byType[v.goType] = append(byType[v.goType], v.name)
	}
	for _, goType := range types {
		fmt.Fprintf(&b, "var %s %s\n", listed(byType[goType]), goType)
	}
	for _, l := range c.lines {
		switch {
		case l.text != "":
			b.WriteString(l.text + "\n")
		case l.goTo != nil:
			b.WriteString("goto " + l.goTo.name + "\n")
		case l.at != nil && l.at.uses > 0:
			b.WriteString(l.at.name + ":\n")
		}
	}
	return b.String()
}

// listed puts commas between items, and breaks long lines.
func listed(items []string) string {
	const widest = 100
	var b strings.Builder
	lineStart := 0
	for i, item := range items {
		if i > 0 && b.Len()-lineStart > widest {
			b.WriteString(",\n")
			lineStart = b.Len()
		} else if i > 0 {
			b.WriteString(", ")
		}
		b.WriteString(item)
	}
	return b.String()
}
