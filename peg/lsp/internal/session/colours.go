package session

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg"
)

// similarTypes stand in for the types of token that an editor does not have. With neither, the text gets no colour.
var similarTypes = map[string]string{
	"class": "type", "enum": "type", "interface": "type", "struct": "type", "typeParameter": "type", "namespace": "type",
	"enumMember": "variable", "event": "variable", "label": "variable", "parameter": "variable", "property": "variable",
	"decorator": "macro", "macro": "function", "method": "function", "modifier": "keyword", "regexp": "string",
}

func allColours(r *request) (any, error) { return r.tokens(peg.Span{End: r.Text.Len()}), nil }

func coloursInRange(r *request) (any, error) { return r.tokens(r.span()), nil }

// tokens returns a token for each line of each colour, since few editors take one of several lines.
func (r *request) tokens(within peg.Span) *protocol.SemanticTokens {
	tokens, colours := &protocol.SemanticTokens{Data: []uint32{}}, r.analysis.Colours(r.ctx, within)
	if len(colours) == 0 {
		return tokens
	}
	base := min(colours[0].Span.Start, within.Start)
	text := r.Text.Slice(peg.Span{Start: base, End: colours[len(colours)-1].Span.End})
	// Positions are counted on from the token before, or for the first looked up.
	var last protocol.Position
	lastStart := -1
	add := func(start, end int, kind uint32) {
		at := r.Text.After(last, text[max(lastStart, base)-base:start-base])
		if lastStart < 0 {
			at = r.Text.Position(start)
		}
		step := at.Character
		if at.Line == last.Line {
			step -= last.Character
		}
		length := r.Text.After(protocol.Position{}, text[start-base:end-base]).Character
		tokens.Data, last, lastStart = append(tokens.Data, at.Line-last.Line, step, length, kind, 0), at, start
	}
	for _, colour := range colours {
		kind := slices.Index(r.tokenTypes, firstKnown(r.tokenTypes, colour.Type, similarTypes[colour.Type]))
		for start := colour.Span.Start; kind >= 0 && start < colour.Span.End; {
			end := colour.Span.End
			if line := strings.IndexAny(text[start-base:end-base], "\r\n"); line >= 0 {
				end = start + line
			}
			if start < end && start < within.End && within.Start < end {
				add(start, end, uint32(kind))
			}
			start = end + 1
		}
	}
	return tokens
}
