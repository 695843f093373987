package session

import (
	"context"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// feature answers one kind of request about a document.
type feature struct {
	needs  func(params) (missing string)
	answer func(*request) (any, error)
}

var features = map[string]feature{
	protocol.MethodTextDocumentCodeAction:          {aRange, analysed(quickFixes)},
	protocol.MethodTextDocumentCompletion:          {aPosition, completion},
	protocol.MethodTextDocumentDefinition:          {aPosition, analysed(definition)},
	protocol.MethodTextDocumentDocumentHighlight:   {aPosition, analysed(highlights)},
	protocol.MethodTextDocumentDocumentSymbol:      {nothing, analysed(outline)},
	protocol.MethodTextDocumentFoldingRange:        {nothing, analysed(folds)},
	protocol.MethodTextDocumentFormatting:          {nothing, formatAll},
	protocol.MethodTextDocumentHover:               {aPosition, analysed(hover)},
	protocol.MethodTextDocumentPrepareRename:       {aPosition, analysed(prepareRename)},
	protocol.MethodTextDocumentRangeFormatting:     {aRange, formatRange},
	protocol.MethodTextDocumentReferences:          {aPosition, analysed(references)},
	protocol.MethodTextDocumentRename:              {aNewName, analysed(rename)},
	protocol.MethodTextDocumentSelectionRange:      {positions, analysed(selections)},
	protocol.MethodTextDocumentSemanticTokensFull:  {nothing, analysed(allColours)},
	protocol.MethodTextDocumentSemanticTokensRange: {aRange, analysed(coloursInRange)},
}

func nothing(params) string     { return "" }
func aPosition(p params) string { return unless(p.Position != nil, "position") }
func positions(p params) string { return unless(p.Positions != nil, "positions") }
func aRange(p params) string    { return unless(p.Range != nil, "range") }
func aNewName(p params) string {
	return unless(p.Position != nil && p.NewName != nil, "position and newName")
}

func unless(given bool, name string) string {
	if given {
		return ""
	}
	return name
}

// view is one version of a document, and how to speak of it to the editor.
type view struct {
	service.File
	client
	source string // of diagnostics
}

func (s *session) viewOf(d *document) view { return view{d.file, s.client, s.Name} }

// request is about a document as it was when the request came.
type request struct {
	view
	ctx      context.Context
	params   params
	check    *check
	document service.Document
	analysis service.Analysis
}

// ask has a request answered after the edits that came before it.
func (s *session) ask(ctx context.Context, c *call, f feature, raw []byte) error {
	d, p, err := s.documentOf(raw)
	if err != nil {
		return err
	}
	if missing := f.needs(p); missing != "" {
		return badParams("want " + missing)
	}
	s.reload()
	r := &request{view: s.viewOf(d), ctx: ctx, params: p, check: d.check}
	c.run()
	d.work.add(func() {
		if ctx.Err() != nil {
			return
		}
		r.document = d.served
		result, err := service.Guard(func() (any, error) { return f.answer(r) })
		if ctx.Err() != nil {
			err = context.Canceled
		}
		c.reply(result, err)
	})
	return nil
}

func analysed(answer func(*request) (any, error)) func(*request) (any, error) {
	return func(r *request) (result any, err error) {
		if r.analysis, err = r.document.Analyse(r.ctx); err != nil {
			return nil, err
		}
		return answer(r)
	}
}

func (r *request) offset() int { return r.Text.Offset(protocol.Position(*r.params.Position)) }

func (r *request) span() peg.Span { return r.Text.Span(protocol.Range(*r.params.Range)) }

// uriOf keeps the editor's own spelling, by which it finds its buffer.
func uriOf(file *service.File) uri.URI { return uri.URI(file.URI) }

func (v view) location(place service.Place) protocol.Location {
	file := place.File
	if file == nil {
		file = &v.File
	}
	return protocol.Location{URI: uriOf(file), Range: file.Text.Range(place.Span)}
}
