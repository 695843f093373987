package session

import (
	"go.lsp.dev/protocol"
)

// lookAtFiles notices changes to the grammar, and to the files that documents depend on.
func (s *session) lookAtFiles() {
	if s.phase != serving {
		return
	}
	s.reload()
	for _, d := range s.documents {
		if d.workspace.disk.Changed() {
			s.recheck(d)
		}
	}
}

// reload moves every document to the newest grammar that works.
func (s *session) reload() {
	language, err := s.Language()
	trouble := ""
	if err != nil {
		trouble = err.Error()
	}
	switch {
	case trouble == s.trouble:
	case trouble != "":
		s.out.show(protocol.MessageTypeError, "The grammar cannot be loaded, so the last good one stays in use.\n"+trouble)
	default:
		s.out.show(protocol.MessageTypeInfo, "The grammar loads again.")
	}
	s.trouble = trouble
	if language == s.language {
		return
	}
	s.language = language
	for _, d := range s.documents {
		s.serve(d)
		s.recheck(d)
	}
	if s.client.refreshesColours {
		s.out.ask(protocol.MethodWorkspaceSemanticTokensRefresh, nil)
	}
	if s.client.refreshesFolds {
		s.out.ask(protocol.MethodWorkspaceFoldingRangeRefresh, nil)
	}
}
