package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/examples/yaml"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit"
)

// place is a value in a file.
type place struct {
	*edit.Editor
	file   string
	holder *peg.Node // the pair, item, flow sequence or document that it is in
	node   *peg.Node // with its anchor and its tag; nil for a key that has no colon
	inFlow bool
}

func (c change) apply(file, text string, document int) (string, error) {
	editor, err := edit.New(yaml.Grammar_(), text, peg.WithFile(file))
	if err != nil {
		return "", err
	}
	documents := slices.Collect(editor.Tree().Labelled("documents"))
	switch {
	case len(documents) == 0 && document == 0:
		editor.Replace(editor.Tree(), c.rest(0, false).text+"\n")
	case document < 0 || document >= len(documents):
		return "", fmt.Errorf("%s has no document %d: there are %d, counted from 0", file, document, len(documents))
	default:
		err = c.follow(place{editor, file, documents[document], documents[document].Child("root"), false})
	}
	if err != nil {
		return "", err
	}
	output, err := editor.Apply()
	// A block scalar at the very end of a file would lose its last line break.
	if lastLine := strings.LastIndexByte(c.text, '\n'); c.isYAML && lastLine >= 0 && strings.HasSuffix(output, c.text[lastLine+1:]) {
		output += lineEnd.FindString(output)
	}
	return output, err
}

var lineEnd = regexp.MustCompile(`\r?\n`)

// rest returns the value with the keys that are missing around it, from a step of the path on.
func (c change) rest(step int, inFlow bool) value {
	v := c.value(nil)
	if c.adds {
		v = v.asItem(inFlow)
	}
	return v.under(c.path[step:], inFlow)
}

// follow goes down the path as far as the file has it, and makes the edit there.
func (c change) follow(at place) error {
	for step, key := range c.path {
		collection := content(at.node)
		if err := c.checkFit(at); err != nil {
			return err
		}
		switch kindOf(collection) {
		case "empty":
			at.set(c.rest(step, at.inFlow))
			return nil
		case "mapping", "flow_mapping":
			at.inFlow = collection.Name == "flow_mapping"
			pairs := at.pairsWith(collection, key)
			switch {
			case len(pairs) > 1:
				return at.refuse(pairs[1], "the key %q is given twice", key)
			case len(pairs) == 1:
				at.holder, at.node = pairs[0], pairs[0].Child("value")
			case at.dottedKey(collection, c.path[step:]) != nil:
				return at.refuse(at.dottedKey(collection, c.path[step:]), `if this key is meant, write its dots as \.`)
			case len(at.pairsWith(collection, "<<")) > 0 && (c.adds || step < len(c.path)-1):
				return at.refuse(collection, "a new key %q would hide all of one that << may bring in", key)
			default:
				return at.append(collection, c.rest(step+1, at.inFlow).after(scalar(key, "")+":"))
			}
		case "sequence", "flow_sequence":
			items := slices.Collect(collection.Labelled("items"))
			index, err := strconv.Atoi(key)
			if err != nil || index < 0 || index >= len(items) {
				return at.refuse(collection, "this sequence has no item %q: there are %d, counted from 0", key, len(items))
			}
			at.holder, at.node, at.inFlow = collection, items[index], collection.Name == "flow_sequence"
			if !at.inFlow {
				at.holder, at.node = items[index], items[index].Child("value")
			}
		default:
			return at.refuse(collection, "this is %s, so it has no key %q", described(collection), key)
		}
	}
	if !c.adds {
		at.set(c.value(content(at.node)))
		return nil
	}
	return c.addTo(at)
}

// checkFit refuses a block for a place in brackets.
func (c change) checkFit(at place) error {
	if n := content(at.node); c.block && strings.HasPrefix(kindOf(n), "flow_") {
		return at.refuse(n, "this is in brackets, so the value must be too: {a: 1} or [1]")
	}
	return nil
}

func (c change) addTo(at place) error {
	if err := c.checkFit(at); err != nil {
		return err
	}
	sequence := content(at.node)
	var last *peg.Node
	if sequence != nil {
		for item := range sequence.Labelled("items") {
			last = item
		}
	}
	switch kindOf(sequence) {
	case "empty":
		at.set(c.rest(len(c.path), at.inFlow))
		return nil
	case "sequence":
		return at.append(sequence, c.value(last.Child("value")).after("-"))
	case "flow_sequence":
		return at.append(sequence, c.value(last).text)
	default:
		return at.refuse(sequence, "this is %s, so no item can be added to it", described(sequence))
	}
}

func (at place) append(collection *peg.Node, entry string) error {
	// The editor knows the syntax, and cannot know that line breaks after a block scalar may be a part of its value.
	rest := at.Tree().Text[collection.TrimmedSpan().End:]
	for n := collection; len(slices.Collect(n.Rules())) > 0 && !strings.HasPrefix(n.Name, "flow_"); {
		children := slices.Collect(n.Rules())
		n = children[len(children)-1]
		switch chomping := n.Child("chomping"); {
		case n.Name != "block_scalar":
		case chomping != nil && chomping.Text == "+":
			return at.refuse(n, "a line after this block scalar could change the line breaks at its end")
		case chomping == nil && rest == "" && !strings.HasSuffix(n.Text, "\n"):
			return at.refuse(n, "a line after this block scalar would add a line break to its value; end the file with one first")
		}
	}
	at.Append(collection, entry)
	return nil
}

// set replaces the value. Its anchor stays. So does a tag such as !Ref if one string takes the place of another, but not !!int.
func (at place) set(v value) {
	properties := ""
	if at.node != nil && at.node.Child("anchor") != nil {
		properties = " " + at.Text(at.node.Child("anchor"))
	}
	old := kindOf(content(at.node))
	if v.isString && (old == "plain" || strings.HasSuffix(old, "_quoted")) && at.node.Child("tag") != nil {
		if tag := at.Text(at.node.Child("tag")); !strings.HasPrefix(tag, "!!") {
			properties += " " + tag
		}
	}
	switch {
	case at.holder.Name == "document" && old == "empty":
		at.Replace(at.node, properties+"\n"+v.text)
	case at.holder.Name == "flow_sequence", at.holder.Name == "document", !v.block && old != "empty" && old != "mapping" && old != "sequence":
		at.Replace(at.node, strings.TrimPrefix(properties+" ", " ")+v.text)
	case at.holder.Name == "item":
		at.Replace(at.holder, v.after("-"+properties))
	default:
		at.replacePair(v.after(at.Text(at.holder.Child("key")) + ":" + properties))
	}
}

// replacePair keeps a comment beside the key on that line, though the value may move from below it or to below it.
func (at place) replacePair(text string) {
	pair := at.holder
	for n := range pair.All() {
		before := pair.Text[:n.Span.Start-pair.Span.Start]
		if at.inFlow || strings.ContainsAny(before, "\r\n") {
			break
		}
		if n.Kind == peg.TriviaNode && n.Name == "comment" {
			if n.Span.Start >= pair.TrimmedSpan().End {
				at.Delete(n)
			}
			keyLine, _, _ := strings.Cut(text, "\n")
			text = keyLine + before[len(strings.TrimRight(before, " \t")):] + n.Text + text[len(keyLine):]
			break
		}
	}
	at.Replace(pair, text)
}

// dottedKey returns a pair whose key is several steps of a path, as app.kubernetes.io/name is.
func (at place) dottedKey(mapping *peg.Node, path []string) *peg.Node {
	for steps := 2; steps <= len(path); steps++ {
		if pairs := at.pairsWith(mapping, strings.Join(path[:steps], ".")); len(pairs) > 0 {
			return pairs[0]
		}
	}
	return nil
}

// pairsWith returns the pairs of a mapping that have a key, however it is quoted.
func (at place) pairsWith(mapping *peg.Node, key string) (found []*peg.Node) {
	for pair := range mapping.Labelled("pairs") {
		written := content(pair.Child("key"))
		text := at.Text(written)
		if strings.HasSuffix(kindOf(written), "_quoted") {
			if stream, err := yaml.Parse(text); err == nil {
				quoted, _ := stream.Documents[0].Root.(yaml.Scalar)
				text = quoted.Value()
			}
		}
		if text == key {
			found = append(found, pair)
		}
	}
	return found
}

// content returns a node without its anchor and its tag.
func content(n *peg.Node) *peg.Node {
	if n != nil && n.Name == "annotated" {
		return n.Child("content")
	}
	return n
}

func kindOf(n *peg.Node) string {
	if n == nil {
		return "empty"
	}
	return n.Name
}

func described(n *peg.Node) string {
	switch n.Name {
	case "alias":
		return "an alias"
	case "mapping", "flow_mapping":
		return "a mapping"
	default:
		return "a scalar"
	}
}

func (at place) refuse(n *peg.Node, format string, args ...any) error {
	return peg.NewError(at.file, at.Tree().Text, n.Span.Start, fmt.Errorf(format, args...))
}
