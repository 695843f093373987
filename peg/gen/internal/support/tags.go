//nolint:unused // Generated code is the caller.
package support

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The characters of XML 1.0. No run of these is remembered, so they need no numbers.
var (
	xmlNameStart = classOf(0, "::AZ__az\u00C0\u00D6\u00D8\u00F6\u00F8\u02FF\u0370\u037D\u037F\u1FFF\u200C\u200D"+
		"\u2070\u218F\u2C00\u2FEF\u3001\uD7FF\uF900\uFDCF\uFDF0\uFFFD\U00010000\U000EFFFF")
	xmlNamePart = classOf(0, "-.0:AZ__az\u00B7\u00B7\u00C0\u00D6\u00D8\u00F6\u00F8\u037D\u037F\u1FFF\u200C\u200D\u203F\u2040"+
		"\u2070\u218F\u2C00\u2FEF\u3001\uD7FF\uF900\uFDCF\uFDF0\uFFFD\U00010000\U000EFFFF")
	xmlCharacter  = classOf(0, "\t\n\r\r \uD7FF\uE000\uFFFD\U00010000\U0010FFFF")
	xmlSpace      = bytesIn("\t\n\r\r  ")
	xmlPlainValue = bytesIn(" !#%(;=\x7f")
)

// xmlTag is a start tag or an empty one. If it has a fault, end is where, and want says what should be there.
type xmlTag struct {
	name, want string
	end        int
	isEmpty    bool
}

// validCharacter is character, except that it refuses a byte which is not UTF-8.
func (p *parser) validCharacter(c *class, pos int) int {
	end := p.character(c, pos)
	if end == pos+1 && p.in[pos] >= utf8.RuneSelf {
		return failed
	}
	return end
}

func (p *parser) xmlNameEnd(pos int) int {
	for next := p.validCharacter(&xmlNameStart, pos); next >= 0; next = p.validCharacter(&xmlNamePart, pos) {
		pos = next
		for pos < len(p.in) && xmlNamePart.sure[p.in[pos]] != 0 {
			pos++
		}
	}
	return pos
}

func (p *parser) skipXMLSpace(pos int) int {
	for pos < len(p.in) && xmlSpace[p.in[pos]] != 0 {
		pos++
	}
	return pos
}

func (p *parser) readTag(start int) xmlTag {
	if p.accept("<", start) < 0 {
		return xmlTag{want: `"<"`, end: start}
	}
	pos := p.xmlNameEnd(start + 1)
	tag, attributes := xmlTag{name: p.in[start+1 : pos]}, make([]string, 0, 8)
	if tag.name == "" {
		return xmlTag{want: "a name", end: pos}
	}
	for {
		next := p.skipXMLSpace(pos)
		tag.isEmpty = p.accept("/>", next) >= 0
		if tag.end = max(p.accept(">", next), p.accept("/>", next)); tag.end >= 0 {
			break
		}
		nameEnd := p.xmlNameEnd(next)
		if next == pos || nameEnd == next {
			return xmlTag{want: "an attribute or the end of the tag", end: next}
		}
		attributes = append(attributes, p.in[next:nameEnd])
		if pos, tag.want = p.readAttributeValue(nameEnd); tag.want != "" {
			return xmlTag{want: tag.want, end: pos}
		}
	}
	if len(attributes) > 1 {
		slices.Sort(attributes)
		if len(slices.Compact(attributes)) < len(attributes) {
			return xmlTag{want: "each attribute once", end: pos}
		}
	}
	return tag
}

// readAttributeValue starts after the name of the attribute.
func (p *parser) readAttributeValue(pos int) (end int, want string) {
	if pos = p.skipXMLSpace(pos); p.accept("=", pos) < 0 {
		return pos, `"="`
	}
	if pos = p.skipXMLSpace(pos + 1); p.accept(`"`, pos) < 0 && p.accept("'", pos) < 0 {
		return pos, "a quoted value"
	}
	quote := p.in[pos]
	pos = skipBytes(p.in, pos+1, &xmlPlainValue)
	end = pos
	for end < len(p.in) && p.in[end] != quote && p.in[end] != '<' {
		end++
	}
	if end == len(p.in) || p.in[end] != quote {
		return end, "the closing quote"
	}
	for pos < end {
		next := p.validCharacter(&xmlCharacter, pos)
		if p.in[pos] == '&' {
			if next = pos + referenceSize(p.in[pos:end]); next == pos {
				return pos, "a reference such as &amp;"
			}
		}
		if next < 0 {
			return pos, "a character that XML allows"
		}
		pos = next
	}
	return end + 1, ""
}

// referenceSize returns 0 unless text starts with a reference that needs no DTD.
func referenceSize(text string) int {
	name, _, closed := strings.Cut(text[1:], ";")
	digits, isNumber := strings.CutPrefix(name, "#")
	base := 10
	if hexadecimal, found := strings.CutPrefix(digits, "x"); found {
		digits, base = hexadecimal, 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	if closed && (isNumber && err == nil && xmlCharacter.has(rune(code)) || slices.Contains([]string{"lt", "gt", "amp", "quot", "apos"}, name)) {
		return len("&;") + len(name)
	}
	return 0
}

func (p *parser) openTag(pos int) int {
	tag := p.readTag(pos)
	if tag.want != "" || tag.isEmpty {
		return failed
	}
	p.props[tagsProperty] = pushed(&p.texts, p.props[tagsProperty], tag.name)
	return tag.end
}

func (p *parser) emptyTag(pos int) int {
	if tag := p.readTag(pos); tag.isEmpty {
		return tag.end
	}
	return failed
}

func (p *parser) closeTag(pos int) int {
	open := p.props[tagsProperty]
	if pos = p.accept("</", pos); pos < 0 || open == 0 {
		return failed
	}
	if pos = p.accept(topOf(&p.texts, open), pos); pos >= 0 {
		pos = p.accept(">", p.skipXMLSpace(pos))
	}
	if pos >= 0 {
		p.props[tagsProperty] = p.texts.cells[open].below
	}
	return pos
}
