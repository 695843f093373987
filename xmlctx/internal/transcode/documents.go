package transcode

import (
	"bytes"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// splitter yields the bytes of one document of a stream, and ends where the next one starts.
type splitter struct {
	peeker
	atNext bool

	signs   []sign
	repeat  []byte // a declaration that would change nothing
	ofxUpTo int    // the offset before which an OFX header starts another document
	size    int    // of the document so far
	mark    int    // the size of its byte-order mark
	cleared int    // how much of held is known to belong to it
	closer  string // of the section that it is in
	recent  []byte // its last bytes
}

// sign is the start of a document, or of a section in which no document starts.
type sign struct {
	text   string
	closer string
	key    int // the index of its "?" or "!", which is what the search looks for
}

func documentStarts(texts ...string) (signs []sign) {
	for _, text := range texts {
		signs = append(signs, sign{text: text, key: strings.IndexByte(text, '?')})
	}
	return signs
}

// The signs to look for in a document in UTF-16, and in one whose ASCII characters are single bytes.
var (
	inUTF16 = documentStarts(utf8Mark+"<?xml ", "<?xml ", "\xff\xfe<\x00?\x00x\x00m\x00l\x00", "\xfe\xff\x00<\x00?\x00x\x00m\x00l")
	inBytes = slices.Concat(
		[]sign{{"<![CDATA[", "]]>", 1}, {"<!--", "-->", 1}},
		inUTF16,
		documentStarts("<?xml\n", "<?xml\r", "<?xml\t", "<?XML ", "\x00<\x00?\x00x\x00m\x00l\x00 ", "<\x00?\x00x\x00m\x00l\x00 \x00"),
	)
)

const (
	ofxSign     = ofxStart + "100"
	longestSign = len(ofxSign)
	recentSize  = 128
	// ofxReach is how much junk may come before the first OFX header.
	ofxReach = 4 << 10
)

// begin starts a document, whose first bytes have shown an encoding or not. Plain says that it needs no decoding.
func (s *splitter) begin(shown encoding.Encoding, header string, plain bool) {
	*s = splitter{peeker: s.peeker, recent: s.recent[:0]}
	if strings.HasPrefix(header, ofxStart) {
		s.ofxUpTo = math.MaxInt
	} else if header == "" {
		s.ofxUpTo = ofxReach
	}
	switch {
	case shown == nil:
		s.signs = inBytes
	case shown == unicode.UTF8:
		s.signs, s.mark = inBytes, len(utf8Mark)
	case unitSize(shown) == 2:
		s.signs = inUTF16
	}
	if plain && header != "" {
		s.repeat = []byte(header)
	}
}

func (s *splitter) Read(p []byte) (int, error) {
	for s.cleared == 0 && len(p) > 0 {
		switch {
		case s.atNext:
			return 0, io.EOF
		case len(s.held) == 0 && s.err != nil:
			return 0, s.err
		case len(s.held) == 0: // most input goes straight to the caller
			if n := s.readInto(p); n > 0 {
				return n, nil
			}
		default:
			if s.cleared = s.take(s.held); s.cleared > 0 || s.atNext {
				break
			}
			if len(p) <= len(s.held) {
				s.peek(len(s.held) + 1)
			} else if n := s.readInto(p); n > 0 {
				return n, nil
			}
		}
	}
	n := copy(p, s.held[:s.cleared])
	s.held, s.cleared = s.held[n:], s.cleared-n
	return n, nil
}

// unread takes back the last bytes that Read has given.
func (s *splitter) unread(data []byte) {
	s.held, s.cleared = slices.Concat(data, s.held), s.cleared+len(data)
}

// readInto reads on after what is held, and holds what is not sure to belong to the document.
func (s *splitter) readInto(p []byte) int {
	held := copy(p, s.held)
	read := p[:held+s.readSource(p[held:])]
	n := s.take(read)
	s.held = append(s.held[:0], read[n:]...)
	return n
}

// take returns how much of data is sure to belong to the document.
func (s *splitter) take(data []byte) int {
	n := s.search(data)
	s.size = min(s.size, math.MaxInt/2) + n
	if len(s.recent) > recentSize {
		s.recent = s.recent[:copy(s.recent, s.recent[len(s.recent)-recentSize:])]
	}
	s.recent = append(s.recent, data[max(n-recentSize, 0):n]...)
	return n
}

func (s *splitter) search(data []byte) int {
	if s.signs == nil {
		return len(data)
	}
	if header := s.ofxHeader(data); header >= 0 {
		n := s.searchSigns(data[:header], true)
		s.atNext = true
		return n
	}
	return s.searchSigns(data, s.err != nil)
}

func (s *splitter) ofxHeader(data []byte) int {
	from := min(max(s.mark+1-s.size, 0), len(data))
	to := max(min(len(data), s.ofxUpTo-s.size), from)
	found := bytes.Index(data[from:to], []byte(ofxSign))
	if found < 0 {
		return -1
	}
	return from + found
}

// searchSigns holds back what may be the first bytes of a sign, unless data is all there is.
func (s *splitter) searchSigns(data []byte, whole bool) int {
	question, bang := -1, -1
	for i, from := 0, 0; ; {
		if s.closer != "" {
			end := indexOfCloser(data[i:], s.closer)
			if end < 0 {
				return s.beforeUnfinished(data, i, whole)
			}
			i, s.closer = i+end+len(s.closer), ""
			from = i
		}
		question, bang = nextByte(data, '?', i, question), nextByte(data, '!', i, bang)
		if i = min(question, bang); i == len(data) {
			return s.beforeUnfinished(data, from, whole)
		}
		found, start := s.signAt(data, i)
		i++
		switch {
		case found == nil:
		case found.closer != "":
			i, s.closer = start+len(found.text), found.closer
		case s.startsDocument(data, start):
			s.atNext = true
			return start
		}
	}
}

// indexOfCloser goes by the rarest byte: comments are full of hyphens, and CDATA of tags.
func indexOfCloser(data []byte, closer string) int {
	if closer == "]]>" {
		return bytes.Index(data, []byte("]]>"))
	}
	for i := nextByte(data, '>', 0, -1); i < len(data); i = nextByte(data, '>', i+1, -1) {
		if i >= 2 && data[i-1] == '-' && data[i-2] == '-' {
			return i - 2
		}
	}
	return -1
}

// nextByte returns the first b from i on, or the end. Last is its previous result.
func nextByte(data []byte, b byte, i, last int) int {
	if last >= i {
		return last
	}
	if found := bytes.IndexByte(data[i:], b); found >= 0 {
		return i + found
	}
	return len(data)
}

func (s *splitter) signAt(data []byte, key int) (_ *sign, start int) {
	for i := 0; i < len(s.signs) && key > 0 && (data[key-1] == '<' || data[key-1] == 0); i++ {
		found := &s.signs[i]
		if start = key - found.key; start >= 0 && len(data)-start >= len(found.text) && string(data[start:][:len(found.text)]) == found.text {
			return found, start
		}
	}
	return nil, 0
}

func (s *splitter) beforeUnfinished(data []byte, from int, whole bool) int {
	for i := max(len(data)-longestSign, from); i < len(data) && !whole; i++ {
		if strings.IndexByte("<O]-\x00\xef\xfe\xff", data[i]) < 0 { // with which all of them start
			continue
		}
		begins := func(text string) bool { return len(data)-i < len(text) && text[:len(data)-i] == string(data[i:]) }
		if begins(s.closer) || begins(ofxSign) || slices.ContainsFunc(s.signs, func(s sign) bool { return begins(s.text) }) {
			return i
		}
	}
	return len(data)
}

var (
	lastStartTag = regexp.MustCompile(`<([A-Za-z_][^\s<>/]*)(?:\s[^<>]*[^/<>])?>\s*$`)
	inErrorPages = map[string]bool{"br": true, "hr": true, "p": true, "pre": true, "body": true, "html": true}
)

// startsDocument tells the next document from this one's own start, and from one that is the value of an element.
func (s *splitter) startsDocument(data []byte, start int) bool {
	if s.size+start <= s.mark || s.repeat != nil && bytes.HasPrefix(data[start:], s.repeat) {
		return false
	}
	before := slices.Concat(s.recent, data[max(start-recentSize, 0):start])
	before = before[max(len(before)-recentSize, 0):]
	if before = before[max(bytes.LastIndexByte(before, '<'), 0):]; bytes.HasPrefix(before, []byte("</")) {
		return true
	}
	tag := lastStartTag.FindSubmatch(before)
	return tag == nil || inErrorPages[strings.ToLower(string(tag[1]))]
}
