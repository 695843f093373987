//nolint:unused // Generated code is the caller.
package support

import "strings"

// The kinds of gap that trivia leaves before a position.
const (
	noGap = iota
	gapInLine
	gapOverLines
)

func (p *parser) touchesLast(pos int) bool { return p.trivia.End != pos || pos == 0 }

// gapBefore remembers the last trivia that it has searched, since every level of a deep nesting may ask about it.
func (p *parser) gapBefore(pos int) uint64 {
	if p.touchesLast(pos) {
		return noGap
	}
	if p.trivia != p.scannedTrivia {
		p.scannedTrivia, p.scannedGap = p.trivia, gapInLine
		if strings.ContainsAny(p.in[p.trivia.Start:pos], "\r\n") {
			p.scannedGap = gapOverLines
		}
	}
	return p.scannedGap
}
