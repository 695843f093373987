package report

import "strings"

// shortestKeyword is the length below which nearly any word is one slip away.
const shortestKeyword = 3

// Typo is the furthest word of the input that is nearly a keyword that was tried there.
type Typo struct {
	Keyword    string
	Start, End int
	slips      int
}

// Consider is told that keyword did not match the start of rest, which is at an offset.
func (t *Typo) Consider(keyword, rest string, offset int) {
	if keyword == "" || offset < t.Start {
		return
	}
	word := wordAt(rest)
	if slips, near := Near(word, keyword); near && (t.Keyword == "" || offset > t.Start || slips < t.slips) {
		*t = Typo{keyword, offset, offset + len(word), slips}
	}
}

// Near reports whether word could be a mistyping of wanted, and by how many slips.
// A difference in letter case alone counts as none.
func Near(word, wanted string) (slips int, near bool) {
	allowed := 1
	if len(wanted) > 6 {
		allowed = 2
	}
	if word == wanted || len(word) < 2 || len(word) > len(wanted)+allowed || len(word) < len(wanted)-allowed {
		return 0, false
	}
	slips = distance(strings.ToLower(word), strings.ToLower(wanted))
	return slips, slips <= allowed
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b string) int {
	width := len(b) + 1
	cells := make([]int, 3*width)
	older, above, row := cells[:width], cells[width:2*width], cells[2*width:]
	for j := range above {
		above[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := above[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, above[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, above, row = above, row, older
	}
	return above[len(b)]
}
