package stops

import "unicode/utf8"

// Sets is the bytes that each kind of run is made of. They are all ASCII.
type Sets struct {
	// rows has, for each low half of a byte, a bit for each high half. The assembly knows that it comes first.
	rows [runs][16]byte
	// stops has, for each byte, a 1 in the byte of each run that it ends.
	stops [256]uint32
}

// NewSets returns the sets of the ASCII bytes for which has is true. It must be false for 0.
func NewSets(has func(Run, byte) bool) *Sets {
	sets := new(Sets)
	for run := range runs {
		for b := range len(sets.stops) {
			if b < utf8.RuneSelf && has(run, byte(b)) {
				sets.rows[run][b%16] |= 1 << (b / 16)
			} else {
				sets.stops[b] |= 1 << (8 * run)
			}
		}
	}
	return sets
}

// classifyPortably fills the bitmaps for a text of whole blocks.
func classifyPortably(sets *Sets, text []byte, into *bitmaps) {
	for t, at := &sets.stops, 0; len(text) >= 8; text, at = text[8:], at+1 {
		found := t[text[0]] | t[text[1]]<<1 | t[text[2]]<<2 | t[text[3]]<<3 | t[text[4]]<<4 | t[text[5]]<<5 | t[text[6]]<<6 | t[text[7]]<<7
		into[Text][at], into[Value][at], into[Name][at] = byte(found), byte(found>>8), byte(found>>16)
	}
}
