package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/examples/yaml"
	"github.com/atoll-peg/atoll/peg"
)

// change is one argument of the command.
type change struct {
	path   []string
	adds   bool
	text   string
	isYAML bool // or else the text is a string
	block  bool // it is a block mapping or sequence
}

var (
	changeForm = regexp.MustCompile(`(?s)^((?:\\.|[^\\=])+?)(\+?)(:?)=(.*)$`)
	pathStep   = regexp.MustCompile(`(?s)(?:\\.|[^\\.])+`)
	escape     = regexp.MustCompile(`(?s)\\(.)`)
)

func parseChange(written string) (c change, err error) {
	parts := changeForm.FindStringSubmatch(written)
	if parts == nil || !utf8.ValidString(written) {
		return c, fmt.Errorf("got %q, want PATH=TEXT, PATH+=TEXT, PATH:=YAML or PATH+:=YAML, in UTF-8", written)
	}
	c = change{adds: parts[2] != "", isYAML: parts[3] != "", text: parts[4]}
	steps := pathStep.FindAllString(parts[1], -1)
	if strings.Join(steps, ".") != parts[1] {
		return c, fmt.Errorf("the path %q has an empty key", parts[1])
	}
	for _, step := range steps {
		c.path = append(c.path, escape.ReplaceAllString(step, "$1"))
	}
	if !c.isYAML {
		return c, nil
	}
	c.text = strings.TrimRight(c.text, "\r\n")
	stream, err := yaml.Parse(c.text, peg.WithFile("the value of "+parts[1]))
	if err != nil {
		return c, err
	}
	if len(stream.Documents) != 1 || strings.HasPrefix(c.text, "---") {
		return c, fmt.Errorf("got %q for %s, want one value in YAML", c.text, parts[1])
	}
	switch stream.Documents[0].Root.(type) {
	case *yaml.Mapping, *yaml.Sequence:
		c.block = true
	}
	return c, nil
}

// value is some YAML, written as if it began a file.
type value struct {
	text     string
	block    bool
	isString bool
}

// value returns what the change puts in. A string gets the quotes of the node that it is like, if there is one.
func (c change) value(like *peg.Node) value {
	if c.isYAML {
		return value{text: c.text, block: c.block}
	}
	style := ""
	if like != nil {
		style = like.Name
	}
	return value{text: scalar(c.text, style), isString: true}
}

var (
	plainText = regexp.MustCompile(`^(\./|[\pL_/])(:?[\pL\pN_./@+=$()-]| )*$`)
	// Readers of YAML 1.1 take more words for true and false than 1.2 does.
	notAString = regexp.MustCompile(`(?i)^(y|n|yes|no|on|off|true|false|null|_[\d_.e+-]*)$`)
)

// scalar writes a string so that every reader gets it back: 1.20 is not to become 1.2, nor "a # b" to lose its end.
func scalar(text, style string) string {
	switch {
	case style == "single_quoted" && !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }):
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	case style != "double_quoted" && plainText.MatchString(text) && !notAString.MatchString(text) && !strings.HasSuffix(text, " "):
		return text
	default:
		return strconv.Quote(text) // YAML has all of Go's escapes
	}
}

var lineWithText = regexp.MustCompile(`\n([^\r\n])`)

func indented(text string) string { return lineWithText.ReplaceAllString(text, "\n  $1") }

// after returns the value after a key with its colon, or after a dash.
func (v value) after(head string) string {
	switch {
	case !v.block:
		return head + " " + v.text
	case head == "-":
		return "- " + indented(v.text)
	default:
		return head + indented("\n"+v.text)
	}
}

// under returns a value in as many new mappings as there are keys.
func (v value) under(keys []string, inFlow bool) value {
	for i := len(keys) - 1; i >= 0; i-- {
		v = value{text: v.after(scalar(keys[i], "") + ":"), block: !inFlow}
		if inFlow {
			v.text = "{" + v.text + "}"
		}
	}
	return v
}

// asItem returns a sequence of one value.
func (v value) asItem(inFlow bool) value {
	if inFlow {
		return value{text: "[" + v.text + "]"}
	}
	return value{text: v.after("-"), block: true}
}
