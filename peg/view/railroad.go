package view

import (
	"fmt"
	"html"
	"html/template"
	"slices"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/written"
)

// Sizes in pixels.
const (
	charWidth   = 8 // of the 13px monospace font, rounded up
	halfBox     = 12
	gap         = 12 // between the items of a sequence
	rowGap      = 10 // between tracks
	bend        = 10 // the radius of a curve
	captionSize = 16
	widest      = 880 // a longer sequence goes on in another row
	narrowest   = 300
)

// longestLabel is the characters that a box shows. The rule's text below the diagram has them all.
const longestLabel = 60

// track is a piece of a diagram. It is entered on the left and left on the right, at the same height.
type track struct {
	width, up, down int
	draw            func(c *canvas, x, y int)
}

// canvas keeps the rails apart from the boxes, so that they make one path.
type canvas struct{ frames, rails, boxes strings.Builder }

func (c *canvas) rail(format string, args ...any) { fmt.Fprintf(&c.rails, format, args...) }

func (c *canvas) line(x, y, toX int) {
	if toX != x {
		c.rail("M%d %dH%d", x, y, toX)
	}
}

// turn draws from a horizontal rail at y to one at toY, through a vertical at x. The signs say on
// which side of the vertical each of the two lies.
func (c *canvas) turn(x, y, toY, fromSide, toSide int) {
	step := bend
	if toY < y {
		step = -bend
	}
	c.rail("M%d %dQ%d %d %d %dV%dQ%d %d %d %d", x+fromSide*bend, y, x, y, x, y+step, toY-step, x, toY, x+toSide*bend, toY)
}

// stretch draws t between x and toX.
func (c *canvas) stretch(t track, x, y, toX int) {
	t.draw(c, x, y)
	c.line(x+t.width, y, toX)
}

func (c *canvas) centre(t track, x, y, toX int) {
	start := x + (toX-x-t.width)/2
	c.line(x, y, start)
	c.stretch(t, start, y, toX)
}

// diagram returns a rule as SVG.
func diagram(rule *written.Rule) template.HTML {
	const margin, lead = 4, 16
	t, c := layOut(rule.Body, widest), new(canvas)
	y, end := margin+max(t.up, halfBox), margin+t.width+2*lead
	c.rail("M%d %dv14M%d %dv14", margin, y-7, end, y-7)
	c.centre(t, margin, y, end)
	return template.HTML(fmt.Sprintf(`<svg width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">%s<path d="%s"/>%s</svg>`,
		end+margin, y+max(t.down, halfBox)+margin, c.frames.String(), c.rails.String(), c.boxes.String()))
}

var boxClasses = map[written.Form]string{written.Literal: "literal", written.Class: "class", written.Builtin: "builtin", written.Cut: "cut"}

func layOut(e *written.Expr, room int) track {
	inside := max(room-4*bend, narrowest)
	switch e.Form {
	case written.Sequence:
		return sequence(e.Parts, room)
	case written.Choice:
		if len(e.Parts) == 0 {
			return box("cut", "nothing matches", "")
		}
		options := make([]track, len(e.Parts))
		for i, part := range e.Parts {
			options[i] = layOut(part, inside)
		}
		return choice(options)
	case written.Reference:
		return box("reference", e.Rule.Name, anchor(e.Rule))
	case written.Repeat:
		return repetition(e, inside)
	case written.Lookahead:
		caption := map[string]string{"&": "if next is", "!": "unless next is"}[e.Text]
		return frame("lookahead", caption, layOut(e.Parts[0], inside))
	case written.Sea:
		water := box("water", "water", "")
		if e.Parts[0].IsEmpty() {
			return withToken(water, e, inside)
		}
		return withToken(row(water, frame("island", "island", layOut(e.Parts[0], max(inside-2*water.width, narrowest))), water), e, inside)
	case written.Call:
		return frame("call", strings.TrimSpace(e.Text+" "+e.Table), arguments(e, inside))
	case written.Token:
		return frame("token", "token", layOut(e.Parts[0], inside))
	case written.Labelled:
		return frame("label", e.Text+":", layOut(e.Parts[0], inside))
	case written.List:
		return list(e, inside)
	default:
		return box(boxClasses[e.Form], e.Text, "")
	}
}

func arguments(call *written.Expr, room int) track {
	switch call.Text {
	case "RECOVER":
		return withToken(layOut(call.Parts[0], room), call, room)
	case "BRACKETS", "PREFIXED":
		return sequence(call.Parts, room)
	case "RESERVING", "FREEING":
		return above(layOut(call.Parts[0], room), frame("token", "words", sequence(call.Parts[1:], room)))
	case "OPERATORS":
		t := layOut(call.Parts[0], room)
		for _, row := range call.Parts[1:] {
			t = above(t, layOut(row, room))
		}
		return t
	}
	if len(call.Parts) == 1 {
		return layOut(call.Parts[0], room)
	}
	return layOut(&written.Expr{Form: written.Choice, Parts: call.Parts}, room)
}

// list draws a loop, with its separator below it.
func list(e *written.Expr, room int) track {
	if e.Min == 0 {
		some := *e
		some.Min = 1
		return layOut(&written.Expr{Form: written.Repeat, Max: 1, Parts: []*written.Expr{&some}}, room)
	}
	rounds := layOut(&written.Expr{Form: written.Repeat, Min: 1, Max: graph.Unbounded, Parts: e.Parts[:1]}, room)
	return above(rounds, frame("token", "separated by", layOut(e.Parts[1], room)))
}

func textWidth(text string) (width int) {
	for _, r := range text {
		width += charWidth
		if r > unicode.MaxLatin1 && !unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic) {
			width += charWidth
		}
	}
	return width
}

func box(class, text, link string) track {
	text = written.Clip(text, longestLabel)
	width, corner := textWidth(text)+2*bend, 3
	if class == "literal" || class == "class" || class == "water" {
		corner = halfBox
	}
	return track{width, halfBox, halfBox, func(c *canvas, x, y int) {
		element, attributes := "g", ""
		if link != "" {
			element, attributes = "a", ` href="#`+link+`"`
		}
		fmt.Fprintf(&c.boxes, `<%s%s class="%s"><rect x="%d" y="%d" width="%d" height="%d" rx="%d"/><text x="%d" y="%d">%s</text></%[1]s>`,
			element, attributes, class, x, y-halfBox, width, 2*halfBox, corner, x+width/2, y+4, html.EscapeString(text))
	}}
}

func frame(class, caption string, t track) track {
	const padding = 8
	caption = written.Clip(caption, longestLabel)
	width, up, down := max(t.width, textWidth(caption)*7/8)+2*padding, max(t.up, padding)+captionSize+2, t.down+padding
	return track{width, up, down, func(c *canvas, x, y int) {
		fmt.Fprintf(&c.frames, `<g class="frame %s"><rect x="%d" y="%d" width="%d" height="%d" rx="6"/><text x="%d" y="%d">%s</text></g>`,
			class, x, y-up, width, up+down, x+padding, y-up+captionSize-3, html.EscapeString(caption))
		c.centre(t, x, y, x+width)
	}}
}

// withToken hangs below t the token that e's water advances by, if it has one.
func withToken(t track, e *written.Expr, room int) track {
	if len(e.Parts) < 2 {
		return t
	}
	return above(t, frame("token", "water advances by", layOut(e.Parts[1], room)))
}

// above hangs a note below t, off the rails.
func above(t, note track) track {
	width, below := max(t.width, note.width), t.down+rowGap+note.up
	return track{width, t.up, below + note.down, func(c *canvas, x, y int) {
		c.centre(t, x, y, x+width)
		note.draw(c, x+(width-note.width)/2, y+below)
	}}
}

func row(items ...track) (t track) {
	for i, item := range items {
		t.width, t.up, t.down = t.width+min(i, 1)*gap+item.width, max(t.up, item.up), max(t.down, item.down)
	}
	t.draw = func(c *canvas, x, y int) {
		for i, item := range items {
			c.line(x, y, x+min(i, 1)*gap)
			x += min(i, 1) * gap
			item.draw(c, x, y)
			x += item.width
		}
	}
	return t
}

func sequence(parts []*written.Expr, room int) track {
	var items []track
	plain := 0 // how many of the last items are parts as they stand
	for i, part := range parts {
		separator, length := separatorOf(parts[i-plain:i], part)
		if separator == nil {
			items, plain = append(items, layOut(part, room)), plain+1
			continue
		}
		round := wrap(slices.Clone(items[len(items)-length:]), max(room-3*bend, narrowest))
		items, plain = append(items[:len(items)-length], loop(round, layOut(separator, room))), 0
	}
	return wrap(items, room)
}

// separatorOf returns s and the length of a, if before ends with a and next is (s a)*.
// The way back passes s from the right, so it must be one box.
func separatorOf(before []*written.Expr, next *written.Expr) (separator *written.Expr, length int) {
	if next.Form != written.Repeat || next.Suffix() != "*" || next.Parts[0].Form != written.Sequence {
		return nil, 0
	}
	round := next.Parts[0].Parts
	if length = len(round) - 1; length < 1 || length > len(before) || len(round[0].Parts) > 0 ||
		!slices.EqualFunc(before[len(before)-length:], round[1:], func(a, b *written.Expr) bool { return a.String() == b.String() }) {
		return nil, 0
	}
	return round[0], length
}

// wrap puts items in as many rows as they need.
func wrap(items []track, room int) track {
	var rows []track
	first, width := 0, 0
	for i, item := range items {
		if width += item.width + gap; width > room && i > first {
			rows, first, width = append(rows, row(items[first:i]...)), i, item.width+gap
		}
	}
	if rows == nil {
		return row(items...)
	}
	return stack(append(rows, row(items[first:]...)))
}

// stack draws rows one below the other, each leading back to the start of the next.
func stack(rows []track) track {
	inner, depths := 0, make([]int, len(rows))
	for i, r := range rows {
		inner = max(inner, r.width)
		if i > 0 {
			depths[i] = depths[i-1] + max(rows[i-1].down+rowGap, 2*bend) + max(r.up+rowGap, 2*bend)
		}
	}
	last := len(rows) - 1
	return track{inner + 5*bend, rows[0].up, depths[last] + rows[last].down, func(c *canvas, x, y int) {
		left, right := x+2*bend, x+2*bend+inner
		c.line(x, y, left)
		for i, r := range rows[:last] {
			back := y + depths[i] + max(r.down+rowGap, 2*bend)
			r.draw(c, left, y+depths[i])
			c.turn(left+r.width+bend, y+depths[i], back, -1, -1)
			c.line(left, back, left+r.width)
			c.turn(left-bend, back, y+depths[i+1], 1, 1)
		}
		c.stretch(rows[last], left, y+depths[last], right+bend)
		c.turn(right+2*bend, y+depths[last], y, -1, 1)
	}}
}

// branches draws tracks side by side at these heights, one of which is 0.
func branches(options []track, heights []int) track {
	inner, last := 0, len(options)-1
	for _, option := range options {
		inner = max(inner, option.width)
	}
	return track{inner + 4*bend, options[0].up - heights[0], heights[last] + options[last].down, func(c *canvas, x, y int) {
		left, right := x+2*bend, x+2*bend+inner
		c.line(x, y, left)
		c.line(right, y, right+2*bend)
		for i, option := range options {
			c.stretch(option, left, y+heights[i], right)
			if heights[i] != 0 {
				c.turn(x+bend, y, y+heights[i], -1, 1)
				c.turn(right+bend, y+heights[i], y, -1, 1)
			}
		}
	}}
}

// choice has its options from the top down, in the order in which they are tried.
func choice(options []track) track {
	heights := make([]int, len(options))
	for i := 1; i < len(options); i++ {
		heights[i] = heights[i-1] + max(options[i-1].down+rowGap+options[i].up, 2*bend)
	}
	return branches(options, heights)
}

func repetition(e *written.Expr, room int) track {
	t := layOut(e.Parts[0], room)
	if e.Max > 1 {
		t = loop(t, row())
	}
	if e.Min == 0 {
		t = branches([]track{row(), t}, []int{-max(t.up+rowGap, 2*bend), 0})
	}
	if e.Min > 1 || e.Max > 1 && e.Max != graph.Unbounded {
		t = frame("call", e.Suffix()+" times", t)
	}
	return t
}

// loop has a way back below round, which passes separator.
func loop(round, separator track) track {
	inner, below := max(round.width, separator.width), max(round.down+rowGap+separator.up, 2*bend)
	return track{inner + 3*bend, round.up, below + max(separator.down, 4), func(c *canvas, x, y int) {
		left, right := x+3*bend/2, x+3*bend/2+inner
		c.centre(round, x, y, x+inner+3*bend)
		c.turn(right+bend, y, y+below, -1, -1)
		c.centre(separator, left, y+below, right)
		c.turn(left-bend, y+below, y, 1, 1)
		if separator.width == 0 {
			c.rail("M%d %dl-5 4l5 4", (left+right)/2+2, y+below-4)
		}
	}}
}
