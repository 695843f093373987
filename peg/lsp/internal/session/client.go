package session

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/lsp/internal/buffer"
)

// client is what an editor has said that it can do. No answer goes beyond that.
type client struct {
	encoding                         buffer.Encoding
	takesActions, takesPreferred     bool // code actions as literals, and not only commands
	appliesEdits, takesVersions      bool // of workspace edits
	preparesRename                   bool
	takesNotes, fadesUnused          bool // of diagnostics
	nestsSymbols, takesSnippets      bool
	hoverMarkup, itemMarkup          protocol.MarkupKind // "" if it has named none
	symbolKinds                      []protocol.SymbolKind
	itemKinds                        []protocol.CompletionItemKind
	tokenTypes                       []string // the legend
	foldKinds                        []string
	mostFolds                        int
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

func (c capabilities) lists(path string, item any) bool {
	list, _ := c.at(path).([]any)
	return slices.Contains(list, item)
}

// among returns those of some names that a list has, or all if there is no list.
func (c capabilities) among(path string, names ...string) []string {
	if _, isListed := c.at(path).([]any); !isListed {
		return names
	}
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !c.lists(path, name) })
}

// markup returns the first kind in a list that the server can write. The list is in the order of preference.
func (c capabilities) markup(path string) protocol.MarkupKind {
	list, _ := c.at(path).([]any)
	for _, kind := range list {
		switch kind {
		case "markdown":
			return protocol.MarkupKindMarkdown
		case "plaintext":
			return protocol.MarkupKindPlainText
		}
	}
	return ""
}

// kindsAt returns a list of kinds. With none, an editor has those of the protocol's first version, from 1 up to last.
func kindsAt[K ~uint32](c capabilities, path string, last K) (kinds []K) {
	list, _ := c.at(path).([]any)
	for _, item := range list {
		if number, isNumber := item.(float64); isNumber && number >= 1 {
			kinds = append(kinds, K(number))
		}
	}
	if len(kinds) > 0 {
		return kinds
	}
	for kind := K(1); kind <= last; kind++ {
		kinds = append(kinds, kind)
	}
	return kinds
}

// firstKnown returns the first of some wishes that an editor knows, or the zero value.
func firstKnown[K comparable](known []K, wishes ...K) (found K) {
	if i := slices.IndexFunc(wishes, func(wish K) bool { return slices.Contains(known, wish) }); i >= 0 {
		found = wishes[i]
	}
	return found
}

// manyFolds is more than any file has, and fits in 32 bits.
const manyFolds = 1 << 30

func (c capabilities) client() client {
	can := client{
		takesActions:     c.at("textDocument.codeAction.codeActionLiteralSupport") != nil,
		takesPreferred:   c.has("textDocument.codeAction.isPreferredSupport"),
		appliesEdits:     c.has("workspace.applyEdit"),
		takesVersions:    c.has("workspace.workspaceEdit.documentChanges"),
		preparesRename:   c.has("textDocument.rename.prepareSupport"),
		takesNotes:       c.has("textDocument.publishDiagnostics.relatedInformation"),
		fadesUnused:      c.lists("textDocument.publishDiagnostics.tagSupport.valueSet", float64(protocol.DiagnosticTagUnnecessary)),
		nestsSymbols:     c.has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"),
		takesSnippets:    c.has("textDocument.completion.completionItem.snippetSupport"),
		hoverMarkup:      c.markup("textDocument.hover.contentFormat"),
		itemMarkup:       c.markup("textDocument.completion.completionItem.documentationFormat"),
		symbolKinds:      kindsAt(c, "textDocument.documentSymbol.symbolKind.valueSet", protocol.SymbolKindArray),
		itemKinds:        kindsAt(c, "textDocument.completion.completionItemKind.valueSet", protocol.CompletionItemKindReference),
		tokenTypes:       c.among("textDocument.semanticTokens.tokenTypes", pegmodel.HighlightTypes...),
		foldKinds:        c.among("textDocument.foldingRange.foldingRangeKind.valueSet", "comment", "imports"),
		mostFolds:        manyFolds,
		refreshesColours: c.has("workspace.semanticTokens.refreshSupport"),
		refreshesFolds:   c.has("workspace.foldingRange.refreshSupport"),
	}
	if limit, isLimited := c.at("textDocument.foldingRange.rangeLimit").(float64); isLimited && limit > 0 {
		can.mostFolds = int(min(limit, manyFolds))
	}
	if c.lists("general.positionEncodings", "utf-8") {
		can.encoding = buffer.UTF8
	}
	return can
}
