package pegtest

import (
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
)

// Walk writes a tree as ‹name|text›. A label is called name:, trivia ~name and water ≈.
func Walk(root *peg.Node) string {
	var walk strings.Builder
	at := 0
	for n, entering := range root.Walk() {
		edge, mark := n.Span.End, "›"
		if entering {
			edge, mark = n.Span.Start, opener(n.Kind, n.Name)
		}
		walk.WriteString(root.Text[at:edge] + mark)
		at = edge
	}
	return walk.String()
}

func opener(kind peg.NodeKind, name string) string {
	switch kind {
	case peg.LabelNode:
		name += ":"
	case peg.TriviaNode:
		name = "~" + name
	case peg.WaterNode:
		name = "≈"
	default:
	}
	return fmt.Sprintf("‹%s|", name)
}

var marks = regexp.MustCompile(`‹[^|]*\||›`)

// TextOf returns a walk without its nodes.
func TextOf(walk string) string { return marks.ReplaceAllString(walk, "") }

// Events writes events as Walk does a tree. It checks their spans, and that each end fits its start.
func Events(t require.TestingT, events iter.Seq2[peg.Event, error]) (string, error) {
	var walk strings.Builder
	var open []peg.Event
	at, last := 0, ""
	for e, err := range events {
		want := peg.Event{Kind: e.Kind, Node: e.Node, Name: e.Name, Span: peg.Span{Start: at, End: at}}
		switch {
		case err != nil:
			return walk.String(), err
		case e.Kind == peg.OpenEvent:
			open = append(open, e)
			walk.WriteString(opener(e.Node, e.Name))
		case e.Kind == peg.CloseEvent:
			want, open = open[len(open)-1], open[:len(open)-1]
			want.Kind, want.Span.End = peg.CloseEvent, at
			walk.WriteString("›")
		default:
			at += len(e.Text)
			want = peg.Event{Kind: peg.TextEvent, Node: peg.TextNode, Text: e.Text, Span: peg.Span{Start: want.Span.Start, End: at}}
			walk.WriteString(e.Text)
			if e.Text == "" || utf8.RuneCountInString(last+e.Text) != utf8.RuneCountInString(last)+utf8.RuneCountInString(e.Text) {
				require.Fail(t, "a text is empty, or a part of a character")
			}
			last = e.Text
		}
		if e != want {
			require.Equal(t, want, e)
		}
	}
	return walk.String(), nil
}

// EventsSoFar returns the walk that has been given when the parse first asks for more than a prefix.
func EventsSoFar[T any](t require.TestingT, g *peg.Grammar[T], prefix string, options ...peg.Option) string {
	paused := false
	events := g.Events(io.MultiReader(strings.NewReader(prefix), pause{&paused}), options...)
	walk, _ := Events(t, func(yield func(peg.Event, error) bool) {
		events(func(e peg.Event, err error) bool { return !paused && yield(e, err) })
	})
	return walk
}

type pause struct{ hasCome *bool }

func (p pause) Read([]byte) (int, error) {
	*p.hasCome = true
	return 0, iotest.ErrTimeout
}
