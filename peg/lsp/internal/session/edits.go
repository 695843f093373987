package session

import (
	"cmp"
	"encoding/json"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// edit puts a text in each place. It names the versions that it is for, if the editor can check them.
func (v view) edit(places []service.Place, text string) *protocol.WorkspaceEdit {
	changes := map[uri.URI][]protocol.TextEdit{}
	var files []*service.File
	for _, place := range places {
		at := v.location(place)
		if changes[at.URI] == nil {
			files = append(files, cmp.Or(place.File, &v.File))
		}
		changes[at.URI] = append(changes[at.URI], protocol.TextEdit{Range: at.Range, NewText: text})
	}
	if !v.takesVersions {
		return &protocol.WorkspaceEdit{Changes: changes}
	}
	versioned := new(protocol.WorkspaceEdit)
	for _, file := range files {
		change := new(protocol.TextDocumentEdit)
		change.TextDocument.URI, change.TextDocument.Version = uriOf(file), file.Version
		for _, edit := range changes[uriOf(file)] {
			change.Edits = append(change.Edits, &edit)
		}
		versioned.DocumentChanges = append(versioned.DocumentChanges, change)
	}
	return versioned
}

// fixCommand stands in for a quick fix, in an editor that takes only commands. Its one argument is a fixArgument.
const fixCommand = "atoll.applyFix"

type fixArgument struct {
	URI     string    `json:"uri"`
	Version int32     `json:"version"`
	Range   textRange `json:"range"`
	Text    string    `json:"text"`
}

func (c client) needsCommands() bool { return !c.takesActions && c.appliesEdits }

// execute has the editor make a quick fix, and replies when that has.
func (s *session) execute(c *call, raw []byte) error {
	var params struct {
		Command   string
		Arguments []fixArgument
	}
	if err := decode(raw, &params); err != nil {
		return err
	}
	if params.Command != fixCommand || len(params.Arguments) != 1 {
		return badParams("want the command " + fixCommand + " of a code action, with its argument")
	}
	fix := params.Arguments[0]
	d := s.documents[keyOf(fix.URI)]
	if d == nil || *d.file.Version != fix.Version {
		return service.Refuse("the file has changed since this fix was offered")
	}
	edit := s.viewOf(d).edit([]service.Place{{Span: d.file.Text.Span(protocol.Range(fix.Range))}}, fix.Text)
	encoded, err := protocol.Marshal(&protocol.ApplyWorkspaceEditParams{Edit: *edit})
	if err != nil {
		return err
	}
	c.run()
	s.awaited[s.out.ask(protocol.MethodWorkspaceApplyEdit, encoded)] = c
	return nil
}

// answered ends the command that has waited for a response, if there is one.
func (s *session) answered(response *jsonrpc2.Response) {
	c := s.awaited[response.ID()]
	if c == nil {
		return
	}
	delete(s.awaited, response.ID())
	var result struct {
		Applied       bool
		FailureReason string
	}
	switch err := cmp.Or(response.Err(), json.Unmarshal(response.Result(), &result)); {
	case err != nil:
		c.reply(nil, service.Refuse("the editor has not made the fix: %v", err))
	case !result.Applied:
		c.reply(nil, service.Refuse("the editor has not made the fix: %s", cmp.Or(result.FailureReason, "it gave no reason")))
	default:
		c.reply(nil, nil)
	}
}
