// Package view shows a grammar, and a parse with it, as one HTML page.
//
// The page has a railroad diagram for each rule, linked to the others, and the input beside its
// tree. It needs no network and no other file. The text of the grammar and of the input stays text
// in it. It works for grammars written in Go as for those in the notation.
package view

import (
	"cmp"
	"crypto/sha256"
	_ "embed" // for the parts of the page
	"encoding/base64"
	"html/template"
	"io"
	"net/url"
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/written"
)

// Option changes what a page shows.
type Option func(*config)

type config struct {
	title string
	rules []peg.Matcher
	parse *parse
}

// WithTitle names the page. The default is the name of the first rule.
func WithTitle(title string) Option { return func(c *config) { c.title = title } }

// WithRules draws these rules too, whether the start leads to them or not, and in this order after it.
func WithRules(rules ...peg.Matcher) Option {
	return func(c *config) { c.rules = append(c.rules, rules...) }
}

// WithParse shows an input with what [peg.Grammar.Tree] returned for it: its tree, its errors, or both.
func WithParse(name, input string, tree *peg.Node, err error) Option {
	return func(c *config) { c.parse = &parse{name, input, tree, err} }
}

// Write writes the page for the grammar that start leads to; start may be a compiled [peg.Grammar].
// It fails if w does, or with the error that [peg.Compile] has for a grammar that cannot run.
func Write(w io.Writer, start peg.Matcher, options ...Option) error {
	c := config{rules: []peg.Matcher{start}}
	for _, option := range options {
		option(&c)
	}
	g, err := graph.Resolve(&graph.Node{Kind: graph.Choice, Kids: graph.OfEach(c.rules...)})
	if err != nil {
		return err
	}
	rules := written.New(analysis.Analyse(g)).Rules(g.Root.Kids...)
	p := page{
		Title: report.Escape(cmp.Or(c.title, rules[0].Name)), Rules: rules,
		Style: template.CSS(style), Script: template.JS(script),
		Policy: "default-src 'none'; style-src " + digest(style) + "; script-src " + digest(script),
	}
	if c.parse != nil {
		p.Input = c.parse.render(rules)
	}
	return pageTemplate().Execute(w, p)
}

// page is what the template shows.
type page struct {
	Title  string
	Policy string // lets the page run its own style and script, and load nothing
	Style  template.CSS
	Script template.JS
	Rules  []*written.Rule
	Input  *shownInput
}

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed page.js
	script string
)

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{"anchor": anchor, "diagram": diagram}).Parse(markup))
})

// digest is of the text as a browser reads it, which turns CRLF into LF.
func digest(text string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(text, "\r\n", "\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// anchor returns the id of a rule's diagram, in characters that mean the same in HTML and in a URL.
func anchor(rule *written.Rule) string {
	return "rule-" + strings.NewReplacer("%", "~", "+", "~20", "~", "~7E").Replace(url.QueryEscape(rule.Name))
}
