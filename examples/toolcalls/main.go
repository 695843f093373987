// Command toolcalls reads the reply of a language model from standard input, and prints its
// thinking, its prose and the arguments of its tool calls as they arrive.
//
//	toolcalls qwen|hermes|glm
package main

import (
	"embed"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

//go:embed *.peg
var grammars embed.FS

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: toolcalls qwen|hermes|glm")
		os.Exit(2)
	}
	grammar, err := load(os.Args[1])
	if err == nil {
		err = show(os.Stdout, grammar, os.Stdin)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, peg.Describe(err))
		os.Exit(1)
	}
}

func load(format string) (*peg.Grammar[struct{}], error) {
	source, err := grammars.ReadFile(format + ".peg")
	if err != nil {
		return nil, fmt.Errorf("there is no format %q; want qwen, hermes or glm", format)
	}
	rules, err := notation.Parse(format+".peg", string(source))
	if err != nil {
		return nil, err
	}
	return peg.Compile(rules.Start())
}

// shown is what is printed before and after the text of a node. The text of any other node is markup, and is left out.
var shown = map[string]struct{ before, after string }{
	"prose":     {"", ""},
	"thought":   {"[thinking: ", "]"},
	"name":      {"[call ", "]\n"},
	"key":       {"  ", " = "},
	"value":     {"", "\n"},
	"arguments": {"  ", "\n"},
	"ERROR":     {"[broken: ", "]"},
}

func show(out io.Writer, grammar *peg.Grammar[struct{}], reply io.Reader) error {
	inside := 0 // how many of the nodes that are open are shown
	for event, err := range grammar.Events(reply, peg.WithRecovery()) {
		if err != nil {
			return err
		}
		text := ""
		switch marks, isShown := shown[event.Name]; {
		case event.Kind == peg.TextEvent && inside > 0:
			text = strings.Map(harmless, event.Text)
		case event.Kind == peg.OpenEvent && isShown:
			text, inside = marks.before, inside+1
		case event.Kind == peg.CloseEvent && isShown:
			text, inside = marks.after, inside-1
		}
		if _, err := io.WriteString(out, text); err != nil {
			return err
		}
	}
	return nil
}

// harmless keeps a reply from acting on the terminal.
func harmless(r rune) rune {
	if unicode.IsControl(r) && r != '\n' && r != '\t' {
		return unicode.ReplacementChar
	}
	return r
}
