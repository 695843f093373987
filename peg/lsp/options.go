package lsp

import (
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
	"github.com/atoll-peg/atoll/peg/lsp/internal/language"
	"github.com/atoll-peg/atoll/peg/notation"
)

// Option changes what a server offers.
type Option func(*config)

type config struct {
	name, version string
	wishes        language.Wishes
	checks        []Check
	parsing       []peg.Option
	loading       []notation.Option
	formatting    []format.Option
	start         string
}

const defaultName = "atoll"

func newConfig(options []Option) *config {
	c := &config{name: defaultName, wishes: language.Wishes{Outline: map[string]string{}, Highlight: map[string]string{}}}
	for _, option := range options {
		option(c)
	}
	return c
}

// WithName sets what the server calls itself, and so the source of its diagnostics. The default is "atoll".
func WithName(name, version string) Option {
	return func(c *config) { c.name, c.version = name, version }
}

// WithOutline lists the nodes of a rule in the outline, as %outline does. A symbol is called by the text
// of the label namedBy, or else of the nearest node of that rule inside it, or else by its first line.
// An empty namedBy means a label or a child called name.
func WithOutline(rule, namedBy string) Option {
	return func(c *config) { c.wishes.Outline[rule] = namedBy }
}

// WithHighlight colours the nodes of a rule, as %highlight does. The type is one of the
// protocol's semantic token types, such as "function", "type" or "variable".
func WithHighlight(rule, tokenType string) Option {
	return func(c *config) { c.wishes.Highlight[rule] = tokenType }
}

// WithCheck adds diagnostics of your own to those of the grammar. It may be repeated.
func WithCheck(check Check) Option {
	return func(c *config) { c.checks = append(c.checks, check) }
}

// WithParseOptions parses every file with these options, such as [peg.WithSetup] for names that need no declaration.
func WithParseOptions(options ...peg.Option) Option {
	return func(c *config) { c.parsing = append(c.parsing, options...) }
}

// WithFormatOptions adjusts how files are formatted, as %format directives do. An indent among them overrules the editor's.
func WithFormatOptions(options ...format.Option) Option {
	return func(c *config) { c.formatting = append(c.formatting, options...) }
}

// WithLoadOptions has [Load] pass these to [notation.Load]. Files that come from [notation.WithFS] are read only once.
func WithLoadOptions(options ...notation.Option) Option {
	return func(c *config) { c.loading = append(c.loading, options...) }
}

// WithStart has [Load] start at this rule, and not at the first.
func WithStart(rule string) Option { return func(c *config) { c.start = rule } }
