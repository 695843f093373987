package lower

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/graph"
)

// collectingCharacters is Collect for rounds such as Or(Class, escape), whose value is mostly the text
// of one character. It takes those in runs. For any other repetition it returns nil.
func collectingCharacters[T any](l *Lowerer, n *graph.Node) Func[[]T] {
	first := n.Kids[0]
	for first.Build == nil && (first.Kind == graph.Label || first.Kind == graph.Choice && len(first.Kids) > 0) {
		first = first.Kids[0]
	}
	if !l.Optimises() || l.incremental || isNone[T]() || n.Min > 1 || n.Max != graph.Unbounded || first.Kind != graph.Char || l.Of(n.Kids[0]).Start.Nullable() {
		return nil
	}
	r, run, slot := newLoop[string](l, n), l.runOf(first.Class), bufferSlot[string](l)
	return retype[[]T](func(s *State, pos int) (values []string, end int) {
		buffer := bufferOf[string](s, slot)
		if end = run.skip(s, pos); end > pos && !r.worth.Has(s.Symbol(end)) {
			text := s.in[pos:end]
			return appendCharacters(buffer.room(utf8.RuneCountInString(text))[:0], text), end
		}
		base := len(buffer.stack)
		for {
			buffer.stack = appendCharacters(buffer.stack, s.in[pos:end])
			needed := len(buffer.stack)-base < r.min
			if pos = end; !needed && !r.worth.Has(s.Symbol(pos)) {
				break
			}
			mark := s.Mark()
			v, further := r.round(s, pos)
			if further == Committed || further == Fail && needed {
				buffer.drop(base)
				return nil, Fail
			}
			if further <= pos {
				s.Backtrack(mark)
				break
			}
			buffer.stack, pos, end = append(buffer.stack, v), further, run.skip(s, further)
			s.Poll(end)
		}
		values = buffer.keep(buffer.stack[base:])
		buffer.drop(base)
		return values, end
	})
}

// ascii is outside the heap, so the collector need not follow a pointer to one of its characters.
const ascii = "\x00\x01\x02\x03\x04\x05\x06\a\b\t\n\v\f\r\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f" +
	" !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~\x7f"

func appendCharacters(characters []string, text string) []string {
	for i := 0; i < len(text); {
		if b := text[i]; b < utf8.RuneSelf {
			characters = append(characters, ascii[b:b+1])
			i++
			continue
		}
		_, size := utf8.DecodeRuneInString(text[i:])
		characters = append(characters, text[i:i+size])
		i += size
	}
	return characters
}
