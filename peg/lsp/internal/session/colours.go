package session

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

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
		kind := uint32(slices.Index(pegmodel.HighlightTypes, colour.Type))
		for start := colour.Span.Start; start < colour.Span.End; {
			end := colour.Span.End
			if line := strings.IndexAny(text[start-base:end-base], "\r\n"); line >= 0 {
				end = start + line
			}
			if start < end && start < within.End && within.Start < end {
				add(start, end, kind)
			}
			start = end + 1
		}
	}
	return tokens
}
