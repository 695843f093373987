package session

import (
	"cmp"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// Some editors refuse JSON that is nested more than 128 deep. A symbol takes two levels.
const (
	deepestSymbol    = 50
	deepestSelection = 100
)

var symbolKinds = map[string]protocol.SymbolKind{
	"class": protocol.SymbolKindClass, "enum": protocol.SymbolKindEnum, "enumMember": protocol.SymbolKindEnumMember,
	"event": protocol.SymbolKindEvent, "interface": protocol.SymbolKindInterface, "method": protocol.SymbolKindMethod,
	"namespace": protocol.SymbolKindNamespace, "number": protocol.SymbolKindNumber, "operator": protocol.SymbolKindOperator,
	"parameter": protocol.SymbolKindVariable, "property": protocol.SymbolKindProperty, "string": protocol.SymbolKindString,
	"struct": protocol.SymbolKindStruct, "type": protocol.SymbolKindClass, "typeParameter": protocol.SymbolKindTypeParameter,
	"variable": protocol.SymbolKindVariable,
}

// olderKinds stand in for the kinds that came with version 3 of the protocol.
var olderKinds = map[protocol.SymbolKind]protocol.SymbolKind{
	protocol.SymbolKindEnumMember: protocol.SymbolKindConstant, protocol.SymbolKindEvent: protocol.SymbolKindField,
	protocol.SymbolKindStruct: protocol.SymbolKindClass, protocol.SymbolKindTypeParameter: protocol.SymbolKindVariable,
}

func (c client) kindOf(symbol service.Symbol) protocol.SymbolKind {
	kind := symbolKinds[symbol.Kind]
	return cmp.Or(firstKnown(c.symbolKinds, kind, olderKinds[kind], protocol.SymbolKindFunction), c.symbolKinds[0])
}

func outline(r *request) (any, error) {
	symbols := r.analysis.Outline(r.ctx)
	if r.nestsSymbols {
		nested, _ := r.nest(symbols, 0)
		return nested, nil
	}
	flat := make([]protocol.SymbolInformation, len(symbols))
	var path []string
	for i, symbol := range symbols {
		flat[i].Name, flat[i].Kind, flat[i].Location = symbol.Name, r.kindOf(symbol), r.location(service.Place{Span: symbol.Span})
		path = append(path[:symbol.Depth], symbol.Name)
		if symbol.Depth > 0 {
			flat[i].ContainerName = new(path[symbol.Depth-1])
		}
	}
	return flat, nil
}

// nest takes the symbols from the start of a list that are at least at a depth.
func (r *request) nest(symbols []service.Symbol, depth int) (nested []protocol.DocumentSymbol, rest []service.Symbol) {
	for len(symbols) > 0 && symbols[0].Depth >= depth {
		symbol := symbols[0]
		entry := protocol.DocumentSymbol{Name: symbol.Name, Kind: r.kindOf(symbol), Range: r.Text.Range(symbol.Span), SelectionRange: r.Text.Range(symbol.NameSpan)}
		if symbol.Detail != "" {
			entry.Detail = &symbol.Detail
		}
		symbols = symbols[1:]
		if depth+1 < deepestSymbol {
			entry.Children, symbols = r.nest(symbols, depth+1)
		}
		nested = append(nested, entry)
	}
	return nested, symbols
}

func folds(r *request) (any, error) {
	ranges := []protocol.FoldingRange{}
	for _, fold := range r.analysis.Folds(r.ctx) {
		if lines := r.Text.Range(fold.Span); lines.Start.Line < lines.End.Line {
			kind := protocol.FoldingRangeKind(firstKnown(r.foldKinds, fold.Kind))
			ranges = append(ranges, protocol.FoldingRange{StartLine: lines.Start.Line, EndLine: lines.End.Line, Kind: kind})
		}
	}
	order := func(a, b protocol.FoldingRange) int {
		return cmp.Or(cmp.Compare(a.StartLine, b.StartLine), cmp.Compare(b.EndLine, a.EndLine))
	}
	slices.SortStableFunc(ranges, order)
	ranges = slices.CompactFunc(ranges, func(a, b protocol.FoldingRange) bool { return order(a, b) == 0 })
	if len(ranges) > r.mostFolds {
		// The longest are the most use, and come before those inside them.
		slices.SortStableFunc(ranges, func(a, b protocol.FoldingRange) int { return cmp.Compare(b.EndLine-b.StartLine, a.EndLine-a.StartLine) })
		ranges = ranges[:r.mostFolds]
		slices.SortFunc(ranges, order)
	}
	return ranges, nil
}

func selections(r *request) (any, error) {
	answers := make([]protocol.SelectionRange, len(r.params.Positions))
	for i, at := range r.params.Positions {
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		offset := r.Text.Offset(protocol.Position(at))
		spans := []peg.Span{{End: r.Text.Len()}}
		for _, span := range append(r.analysis.Enclosing(offset), service.WordAt(r.Text, offset)) {
			outer := spans[len(spans)-1]
			if span != outer && span.Start < span.End && outer.Start <= span.Start && span.Start <= offset && offset <= span.End && span.End <= outer.End {
				spans = append(spans, span)
			}
		}
		var inner *protocol.SelectionRange
		for _, span := range slices.Delete(spans, 1, max(len(spans)-deepestSelection+1, 1)) {
			inner = &protocol.SelectionRange{Range: r.Text.Range(span), Parent: inner}
		}
		answers[i] = *inner
	}
	return answers, nil
}
