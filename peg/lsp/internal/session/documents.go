package session

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg/lsp/internal/buffer"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// document is an open file.
type document struct {
	// These belong to the session's loop, and are the newest.
	file     service.File
	identity string
	check    *check

	workspace *workspace
	work      queue
	served    service.Document // only the jobs of work use it
}

func (s *session) documentOf(raw []byte) (d *document, p params, err error) {
	if err := decode(raw, &p); err != nil {
		return nil, p, err
	}
	if p.TextDocument.URI == "" {
		return nil, p, badParams("want textDocument.uri")
	}
	if d = s.documents[keyOf(p.TextDocument.URI)]; d == nil {
		return nil, p, badParams(fmt.Sprintf("%.200q is not open", p.TextDocument.URI))
	}
	return d, p, nil
}

func (s *session) open(raw []byte) error {
	var p params
	if err := decode(raw, &p); err != nil {
		return err
	}
	item := p.TextDocument
	if item.URI == "" || item.Text == nil {
		return badParams("want textDocument.uri and textDocument.text")
	}
	s.reload()
	if earlier := s.documents[keyOf(item.URI)]; earlier != nil {
		earlier.check.stop()
	}
	path, identity := s.files.locate(item.URI)
	d := &document{
		file:     service.File{URI: item.URI, Path: path, Version: new(item.Version), Text: buffer.New(*item.Text, s.client.encoding)},
		identity: identity, workspace: &workspace{files: s.files}, work: queue{busy: &s.busy},
	}
	s.documents[keyOf(item.URI)] = d
	s.serve(d)
	s.changed(d)
	return nil
}

// serve hands a document to the language afresh.
func (s *session) serve(d *document) {
	language, file := s.language, d.file
	d.work.add(func() { d.served = language.Open(file, d.workspace) })
}

func (s *session) change(raw []byte) error {
	d, p, err := s.documentOf(raw)
	if err != nil {
		return err
	}
	for _, change := range p.ContentChanges {
		if change.Text == nil {
			return badParams("want the text of each change")
		}
	}
	s.reload()
	edits := make([]buffer.Edit, len(p.ContentChanges))
	for i, change := range p.ContentChanges {
		d.file.Text, edits[i] = d.file.Text.Change((*protocol.Range)(change.Range), *change.Text)
	}
	d.file.Version = new(p.TextDocument.Version)
	language, file := s.language, d.file
	d.work.add(func() {
		for _, edit := range edits {
			if d.served.Edit(edit.Span, edit.Text) != nil {
				d.served = language.Open(file, d.workspace)
				return
			}
		}
	})
	s.changed(d)
	return nil
}

func (s *session) changed(d *document) {
	s.files.set(d.identity, &d.file)
	s.recheck(d)
	s.recheckReadersOf(d)
}

func (s *session) close(raw []byte) error {
	d, _, err := s.documentOf(raw)
	if err != nil {
		return err
	}
	d.check.stop()
	delete(s.documents, keyOf(d.file.URI))
	s.files.set(d.identity, nil)
	for _, other := range s.documents {
		if other.identity == d.identity { // It is still open through a link.
			s.files.set(other.identity, &other.file)
		}
	}
	s.out.notify(context.Background(), protocol.MethodTextDocumentPublishDiagnostics,
		&protocol.PublishDiagnosticsParams{URI: uriOf(&d.file), Diagnostics: []protocol.Diagnostic{}})
	s.recheckReadersOf(d)
	return nil
}

func (s *session) recheckReadersOf(changed *document) {
	for _, d := range s.documents {
		if d != changed && d.workspace.dependsOn(changed.identity) {
			s.recheck(d)
		}
	}
}
