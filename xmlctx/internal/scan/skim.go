package scan

// NextTag finds the first start or end tag from i on that begins before limit, without reading its
// attributes. It returns the tag's position, its name, and the end of that name. If there is none
// the name is empty, and at is where to go on with a longer limit.
func (sc *Scanner) NextTag(i, limit int) (at int, name string, end int) {
	s := sc.Src
	for {
		if at = sc.find("<", i, limit); at < 0 {
			return max(min(limit, len(s)), i), "", 0
		}
		start := at + 1
		switch sc.at(start) {
		case '/':
			start++
		case '!', '?':
			i = sc.skipSection(at)
			continue
		}
		end = sc.looseNameEnd(start)
		if b := sc.at(end); end > start && (b == '>' || b == '/' || b == '<' || b == '=' || IsSpace(b)) {
			return at, s[start:end], end
		}
		i = end
	}
}

// skipSection returns the end of the section at i, or of its opener if it has no plain end.
func (sc *Scanner) skipSection(i int) int {
	for _, section := range [...][2]string{{commentOpener, commentCloser}, {cdataOpener, cdataCloser}, {"<?", "?>"}} {
		if opener, closer := section[0], section[1]; sc.Has(i, opener) {
			if end := sc.plainCloser(i+len(opener), opener, closer); end >= 0 {
				return end + len(closer)
			}
			break
		}
	}
	return i + 1
}

// IsEmptyTag reports whether the tag whose name ends at i ends in "/>".
func (sc *Scanner) IsEmptyTag(i int) bool {
	for quote, first := byte(0), -1; ; i++ {
		switch b := sc.at(i); {
		case b == '<' || i >= len(sc.Src): // a quote was lost
			return first >= 0 && sc.Src[first-1] == '/'
		case b == '>' && quote == 0:
			return sc.Src[i-1] == '/'
		case b == '>' && first < 0:
			first = i
		case b == quote:
			quote = 0
		case quote == 0 && (b == '"' || b == '\''):
			quote = b
		}
	}
}
