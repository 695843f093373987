package session

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/lsp/internal/buffer"
)

// client is what an editor can do.
type client struct {
	encoding                         buffer.Encoding
	nestsSymbols                     bool
	markdownHover, markdownItems     bool
	refreshesColours, refreshesFolds bool
}

// capabilities is read loosely, because an editor whose language has one kind of table sends [] for {}.
type capabilities map[string]any

func (c capabilities) at(path string) any {
	var value any = map[string]any(c)
	for key := range strings.SplitSeq(path, ".") {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	return value
}

func (c capabilities) has(path string) bool { return c.at(path) == true }

func (c capabilities) lists(path, item string) bool {
	list, _ := c.at(path).([]any)
	return slices.Contains(list, any(item))
}

func (c capabilities) client() client {
	can := client{
		nestsSymbols:     c.has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"),
		markdownHover:    c.lists("textDocument.hover.contentFormat", "markdown"),
		markdownItems:    c.lists("textDocument.completion.completionItem.documentationFormat", "markdown"),
		refreshesColours: c.has("workspace.semanticTokens.refreshSupport"),
		refreshesFolds:   c.has("workspace.foldingRange.refreshSupport"),
	}
	if c.lists("general.positionEncodings", "utf-8") {
		can.encoding = buffer.UTF8
	}
	return can
}

type folder struct{ URI string }

func (s *session) initialize(raw []byte) (*protocol.InitializeResult, error) {
	var params struct {
		Capabilities     any
		RootURI          string
		WorkspaceFolders []folder
	}
	if err := decode(raw, &params); err != nil {
		return nil, err
	}
	offered, _ := params.Capabilities.(map[string]any)
	s.phase, s.client = serving, capabilities(offered).client()
	s.language, _ = s.Language() // any trouble is shown when the files are next looked at
	s.files.encoding = s.client.encoding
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
	return protocol.ServerCapabilities{
		PositionEncoding:          encoding,
		TextDocumentSync:          &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes},
		CompletionProvider:        &protocol.CompletionOptions{TriggerCharacters: s.language.Triggers()},
		HoverProvider:             yes,
		DefinitionProvider:        yes,
		ReferencesProvider:        yes,
		DocumentHighlightProvider: yes,
		DocumentSymbolProvider:    yes,
		CodeActionProvider:        &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}},
		RenameProvider:            &protocol.RenameOptions{PrepareProvider: new(true)},
		FoldingRangeProvider:      yes,
		SelectionRangeProvider:    yes,
		SemanticTokensProvider: &protocol.SemanticTokensOptions{
			Legend: protocol.SemanticTokensLegend{TokenTypes: pegmodel.HighlightTypes, TokenModifiers: []string{}}, Range: yes, Full: yes,
		},
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
		},
	}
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
