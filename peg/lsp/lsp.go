// Package lsp makes a language server of a grammar.
//
// [New] serves a compiled grammar, [Load] one in the notation, and [ForNotation] the notation's own
// files. An editor then has diagnostics with quick fixes, completion, navigation and renaming of declared
// names, folding, an outline, colours and formatting. After an edit, only what that affects is parsed again.
//
// A bad message, or a panic in one of your functions, gets an error, and the server goes on.
// docs/editors.md has the features, the limits, and how to set up an editor.
package lsp

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
	"github.com/atoll-peg/atoll/peg/lsp/internal/language"
	"github.com/atoll-peg/atoll/peg/lsp/internal/pegfile"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
	"github.com/atoll-peg/atoll/peg/lsp/internal/session"
)

// ErrNoShutdown is what [Server.Serve] returns if the editor exits, or closes the stream, without
// a shutdown request. The protocol asks a program to exit with status 1 then.
var ErrNoShutdown = session.ErrNoShutdown

// Server is a language server. It is safe for concurrent use, and can serve several editors.
type Server struct{ config session.Config }

// New returns a server for the language of a grammar, with the options that it was compiled with.
// It is an error if an option names a rule that makes no node, or an unknown type of token.
func New[T any](grammar *peg.Grammar[T], options ...Option) (*Server, error) {
	c := newConfig(options)
	if c.start != "" || len(c.loading) > 0 {
		return nil, errors.New("WithStart and WithLoadOptions are only for Load")
	}
	g, err := graph.Resolve(graph.Of(grammar))
	if err != nil {
		return nil, err
	}
	rules, err := language.ReadRules(g, c.wishes, false)
	if err != nil {
		return nil, err
	}
	l, err := languageOf(grammar, grammar, rules, c)
	if err != nil {
		return nil, err
	}
	return c.serverOf(fixed(l)), nil
}

// ForNotation returns a server for .peg files, which reports a version if that is not empty.
func ForNotation(version string) *Server {
	return newConfig([]Option{WithName(defaultName, version)}).serverOf(fixed(pegfile.Language{}))
}

// Serve talks to one editor until it exits, a stream ends or fails, or ctx is done. It returns nil after
// an orderly shutdown. It closes neither stream, and a read of in may still be waiting when it returns.
func (s *Server) Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	if s == nil || s.config.Language == nil {
		return errors.New("a Server must come from New, Load or ForNotation")
	}
	return session.Serve(ctx, s.config, in, out)
}

func (c *config) serverOf(current func() (service.Language, error)) *Server {
	return &Server{session.Config{Name: c.name, Version: c.version, Language: current}}
}

func fixed(l service.Language) func() (service.Language, error) {
	return func() (service.Language, error) { return l, nil }
}

// languageOf takes the grammar whose trees the editor sees, and the one as it was written, which may make fewer nodes.
func languageOf[T, W any](grammar *peg.Grammar[T], written *peg.Grammar[W], rules language.Rules, c *config) (*language.Language, error) {
	if len(c.formatting) > 0 {
		if _, err := format.New(written, c.formatting...); err != nil {
			return nil, err
		}
	}
	options := append(slices.Clone(c.parsing), peg.WithRecovery())
	l := &language.Language{Rules: rules, Parse: func(text string) *peg.Document { return grammar.Document(text, options...) }}
	l.Format = func(ctx context.Context, text string, within peg.Span, indent format.Option) ([]format.Edit, error) {
		formatter, err := format.New(written, append([]format.Option{indent}, c.formatting...)...)
		if err != nil {
			return nil, err
		}
		return formatter.Range(text, within, append(slices.Clone(c.parsing), peg.WithCancel(ctx))...)
	}
	for _, check := range c.checks {
		l.Checks = append(l.Checks, check.problems)
	}
	return l, nil
}
