package buffer_test

import (
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"go.lsp.dev/protocol"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/peg/lsp/internal/buffer"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

// place is a position, and its offset in a text with its byte-order mark.
type place struct {
	protocol.Position
	offset int
}

func placesOf(text string, encoding buffer.Encoding) (places []place) {
	var at protocol.Position
	for i, r := range text {
		if r == '\n' && strings.HasSuffix(text[:i], "\r") {
			continue
		}
		places = append(places, place{at, i})
		switch {
		case r == '\n' || r == '\r':
			at = protocol.Position{Line: at.Line + 1}
		case encoding == buffer.UTF8:
			at.Character += uint32(utf8.RuneLen(r))
		default:
			at.Character += uint32(utf16.RuneLen(r))
		}
	}
	return append(places, place{at, len(text)})
}

// offsetOf returns that of the last place that is not after a position.
func offsetOf(places []place, at protocol.Position) (offset int) {
	for _, p := range places {
		if p.Line < at.Line || p.Line == at.Line && p.Character <= at.Character {
			offset = p.offset
		}
	}
	return offset
}

func TestAgainstCounting(t *testing.T) {
	texts := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{"a", "é", "€", "😀", "\n", "\r", "\r\n", "\uFEFF"}), 0, 12), func(s []string) string { return strings.Join(s, "") })
	numbers := rapid.OneOf(rapid.Uint32Range(0, 3), rapid.Uint32Range(0, 12), rapid.Uint32())
	rapid.Check(t, func(t *rapid.T) {
		encoding, text := rapid.SampledFrom([]buffer.Encoding{buffer.UTF16, buffer.UTF8}).Draw(t, "encoding"), texts.Draw(t, "text")
		somewhere := func() protocol.Position {
			return protocol.Position{Line: numbers.Draw(t, "line"), Character: numbers.Draw(t, "character")}
		}
		b := buffer.New(text, encoding)
		for range 3 {
			places, body := placesOf(text, encoding), strings.TrimPrefix(text, "\uFEFF")
			mark := len(text) - len(body)
			require.Equal(t, body, b.String())
			for _, p := range places {
				if p.offset >= mark {
					require.Equal(t, p.Position, b.Position(p.offset-mark))
					require.Equal(t, p.Position, b.After(b.Position(0), body[:p.offset-mark]))
				}
			}
			where, inserted := protocol.Range{Start: somewhere(), End: somewhere()}, texts.Draw(t, "inserted")
			start, end := offsetOf(places, where.Start), offsetOf(places, where.End)
			require.Equal(t, max(start-mark, 0), b.Offset(where.Start))

			var edit buffer.Edit
			text = text[:min(start, end)] + inserted + text[max(start, end):]
			if rapid.Bool().Draw(t, "whole") {
				b, edit = b.Change(nil, text)
			} else {
				b, edit = b.Change(&where, inserted)
			}
			require.Equal(t, b.String(), body[:edit.Span.Start]+edit.Text+body[edit.Span.End:])
		}
	})
}
