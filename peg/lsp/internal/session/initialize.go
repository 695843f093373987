package session

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/atoll-peg/atoll/peg/lsp/internal/buffer"
)

type folder struct{ URI string }

func (s *session) initialize(raw []byte) (*protocol.InitializeResult, error) {
	var params struct {
		Capabilities      any
		RootURI, RootPath string
		WorkspaceFolders  []folder
	}
	if err := decode(raw, &params); err != nil {
		return nil, err
	}
	offered, _ := params.Capabilities.(map[string]any)
	s.phase, s.client = serving, capabilities(offered).client()
	s.language, _ = s.Language() // any trouble is shown when the files are next looked at
	s.files.encoding = s.client.encoding
	if params.RootURI == "" && params.RootPath != "" {
		params.RootURI = string(uri.File(params.RootPath))
	}
	if len(params.WorkspaceFolders) == 0 {
		params.WorkspaceFolders = []folder{{params.RootURI}}
	}
	s.files.changeFolders(params.WorkspaceFolders, nil)

	result := &protocol.InitializeResult{Capabilities: s.offers(), ServerInfo: protocol.ServerInfo{Name: s.Name}}
	if s.Version != "" {
		result.ServerInfo.Version.Set(s.Version)
	}
	return result, nil
}

func (s *session) offers() protocol.ServerCapabilities {
	const yes = protocol.Boolean(true)
	encoding := protocol.PositionEncodingKindUTF16
	if s.client.encoding == buffer.UTF8 {
		encoding = protocol.PositionEncodingKindUTF8
	}
	offers := protocol.ServerCapabilities{
		PositionEncoding:                encoding,
		TextDocumentSync:                &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes},
		CompletionProvider:              &protocol.CompletionOptions{TriggerCharacters: s.language.Triggers()},
		HoverProvider:                   yes,
		DefinitionProvider:              yes,
		ReferencesProvider:              yes,
		DocumentHighlightProvider:       yes,
		DocumentSymbolProvider:          yes,
		CodeActionProvider:              yes,
		RenameProvider:                  yes,
		DocumentFormattingProvider:      yes,
		DocumentRangeFormattingProvider: yes,
		FoldingRangeProvider:            yes,
		SelectionRangeProvider:          yes,
		SemanticTokensProvider: &protocol.SemanticTokensOptions{
			Legend: protocol.SemanticTokensLegend{TokenTypes: s.client.tokenTypes, TokenModifiers: []string{}}, Range: yes, Full: yes,
		},
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
		},
	}
	if s.client.takesActions {
		offers.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}}
	}
	if s.client.needsCommands() {
		offers.ExecuteCommandProvider = protocol.ExecuteCommandOptions{Commands: []string{fixCommand}}
	}
	if s.client.preparesRename {
		offers.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	return offers
}

func (s *session) changeFolders(raw []byte) error {
	var params struct {
		Event struct{ Added, Removed []folder }
	}
	if err := decode(raw, &params); err != nil {
		return err
	}
	s.files.changeFolders(params.Event.Added, params.Event.Removed)
	return nil
}
