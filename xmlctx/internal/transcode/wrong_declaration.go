package transcode

import (
	"bufio"
	"io"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
)

// declarationJudge passes ASCII on, and judges a declared legacy encoding by the other bytes.
// A file that is saved again as UTF-8 often keeps its old declaration.
type declarationJudge struct {
	in        *bufio.Reader
	declared  encoding.Encoding
	label     string
	owner     *Reader
	inherited bool // the declaration is that of an earlier document, so it counts for less

	previous byte
	seen     []rune // the characters that the bytes so far would be in UTF-8
	evidence int

	decoded io.Reader
	final   bool // decoded is all the rest, and not only a stretch that proved nothing
}

func (j *declarationJudge) Read(p []byte) (int, error) {
	for {
		if j.decoded != nil {
			n, err := j.decoded.Read(p)
			if j.final || !isEnd(err) {
				return n, err
			}
			j.decoded, j.previous = nil, 0
			if n > 0 {
				return n, nil
			}
		}
		if _, err := j.in.Peek(1); err != nil || len(p) == 0 {
			return 0, err
		}
		ahead, _ := j.in.Peek(min(j.in.Buffered(), len(p)))
		if wide := slices.IndexFunc(ahead, func(b byte) bool { return b >= utf8.RuneSelf }); wide > 0 {
			ahead = ahead[:wide]
		} else if wide == 0 {
			j.judge()
			continue
		}
		j.previous = ahead[len(ahead)-1]
		return j.in.Read(p[:len(ahead)])
	}
}

// convincing is the evidence that overrules a declaration. A pair of bytes that may be chance gives 1.
const convincing = 3

// judge reads no further than it takes to be sure.
func (j *declarationJudge) judge() {
	j.final = true
	if j.declared == ascii {
		j.owner.note(fault.WrongEncoding, false, j.label, "UTF-8")
		j.decoded = j.in
		return
	}
	if j.inherited {
		j.owner.endGuess()
	}
	end := 0 // of the bytes that are valid either way
	for previous := j.previous; end+utf8.UTFMax < j.in.Size() && j.evidence < convincing; {
		ahead, _ := j.in.Peek(end + 1)
		for size := end + 2; len(ahead) == size-1 && !utf8.FullRune(ahead[end:]); size++ {
			ahead, _ = j.in.Peek(size)
		}
		r, size := utf8.DecodeRune(ahead[end:])
		if size == 0 {
			break
		}
		if r == utf8.RuneError && size == 1 {
			j.decoded = j.asDeclared(j.in)
			return
		}
		if size > 1 {
			ahead, _ = j.in.Peek(end + size + 1)
			j.weigh(r, previous, ahead[end], ahead[min(end+size, len(ahead)-1)])
		}
		previous, end = ahead[end+size-1], end+size
	}
	j.decide(end)
}

// decide is for bytes that are valid either way, up to end.
func (j *declarationJudge) decide(end int) {
	_, singleBytes := j.declared.(*charmap.Charmap)
	switch {
	case j.evidence >= convincing:
		kind := fault.DoubtedEncoding
		if j.inherited {
			kind = fault.UnstatedEncoding
		}
		j.owner.note(kind, true, j.label, "UTF-8")
		j.decoded = j.in
	case j.inherited:
		j.owner.note(fault.UnstatedEncoding, true, j.label, j.label)
		j.decoded = j.asDeclared(j.in)
	case singleBytes:
		j.final, j.decoded = false, j.asDeclared(io.LimitReader(j.in, int64(end)))
	default:
		j.decoded = j.asDeclared(j.in)
	}
}

// weigh adds the evidence of one character of UTF-8, by its first byte and those around it.
func (j *declarationJudge) weigh(r rune, previous, first, next byte) {
	table, singleBytes := j.declared.(*charmap.Charmap)
	isLower := func(b byte) bool { return 'a' <= b && b <= 'z' }
	switch {
	case singleBytes && first <= 0xC5 && (isLower(previous) || isLower(next)) && unicode.IsUpper(table.DecodeByte(first)),
		singleBytes && first == 0xC2 && table.DecodeByte(first) == 'Â' && (previous < 'A' || previous > 'Z'),
		singleBytes && (0x2010 <= r && r <= 0x2122 || 0x1F300 <= r && r <= 0x1FAFF):
		j.evidence += convincing // "cafÃ©", "Â£5" and "â€™" are nobody's spelling
	case j.inherited && (r >= 0x800 || r < 0x250 && (isLower(previous) || isLower(next))):
		j.evidence += convincing
	case slices.Contains(j.seen, r):
	case singleBytes && r >= 0x250 && isLower(previous|0x20): // no Latin word goes on in another script: "NESCAFÉ®"
	case r >= 0x800:
		j.seen, j.evidence = append(j.seen, r), j.evidence+2
	case singleBytes || j.inherited: // two bytes of an East Asian encoding are often valid UTF-8
		j.seen, j.evidence = append(j.seen, r), j.evidence+1
	}
}

func (j *declarationJudge) asDeclared(in io.Reader) io.Reader {
	if superset, has := windowsSupersets[j.declared]; has {
		return &supersetWatch{decode(in, superset), j, superset}
	}
	return decode(in, j.declared)
}

// supersetWatch notes the first character that only the Windows form of the declared encoding has.
type supersetWatch struct {
	io.Reader
	judge    *declarationJudge
	superset encoding.Encoding // nil once that is done
}

func (w *supersetWatch) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	table, _ := w.judge.declared.(*charmap.Charmap)
	for i := 0; i < n && w.superset != nil; i++ {
		if p[i] <= 0xC3 { // up to U+00FF
			continue
		}
		r, size := utf8.DecodeRune(p[i:n])
		if _, has := table.EncodeRune(r); !has && size > 1 {
			owner, name := w.judge.owner, "Windows-1252"
			if w.superset == charmap.Windows1254 {
				name = "Windows-1254"
			}
			owner.notes = append(owner.notes, Note{Fault: fault.DoubtedEncoding.At(owner.offset+i, w.judge.label, name)})
			w.superset = nil
		}
	}
	return n, err
}
