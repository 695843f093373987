package syntax

import "unicode/utf8"

// Attr is an attribute.
type Attr = struct{ Name, Value string }

// Tag is the outcome of the strict scanner for start tags.
type Tag struct {
	Name  string
	Attrs []Attr
	Empty bool
	End   int    // after the tag, or at its fault
	Want  string // what should be at End; empty if the tag is good
	Fault string // what is wrong at End, if Want cannot say it
}

// Values reads the values of attributes, whose meaning depends on what a DTD has declared.
type Values interface {
	// StrictValue reads from start, which is after a quote, up to the ValueEnd. With a complaint, end is at the fault.
	StrictValue(start int, quote byte) (value string, end int, complaint string)
}

// ValueEnd returns the position of the closing quote, or of the "<" or the end of the window that comes first.
func (w *Window) ValueEnd(i int, quote byte) int {
	for i < len(w.Src) && w.Src[i] != quote && w.Src[i] != '<' {
		i++
	}
	return i
}

// ReadStartTag reads the start tag or empty-element tag whose "<" is at i, and appends to tag.Attrs.
// It fills in tag, because this is a hot path and a Tag is large.
func (w *Window) ReadStartTag(i int, tag *Tag, values Values) bool {
	s := w.Src
	end := NameEnd(s, i+1)
	if end == i+1 {
		return w.refuse(tag, end, "a name")
	}
	tag.Name, tag.Want = s[i+1:end], ""
	for i = end; ; {
		next := w.SkipSpace(i)
		if b := w.At(next); b == '>' {
			tag.Empty, tag.End = false, next+1
			break
		} else if b == '/' && w.At(next+1) == '>' {
			tag.Empty, tag.End = true, next+2
			break
		}
		if end = NameEnd(s, next); next == i || end == next {
			return w.refuse(tag, next, `an attribute or the end of the tag`)
		}
		if !w.attribute(tag, next, end, values) {
			return false
		}
		i = tag.End
	}
	if len(tag.Attrs) > 1 {
		if twice := repeated(tag.Attrs); twice >= 0 {
			w.refuse(tag, i, "each attribute once")
			tag.Fault = "the attribute " + Clip(tag.Attrs[twice].Name) + " is repeated"
			return false
		}
	}
	return true
}

func (w *Window) refuse(tag *Tag, at int, want string) bool {
	w.needCharacter(at)
	tag.End, tag.Want, tag.Fault = at, want, ""
	return false
}

// needCharacter asks for more if the window ends inside the character at i, with which a name might go on.
func (w *Window) needCharacter(i int) {
	w.Starved = w.Starved || !utf8.FullRuneInString(w.Src[min(i, len(w.Src)):])
}

// attribute adds the attribute with a name to tag, and moves tag.End past it.
func (w *Window) attribute(tag *Tag, name, afterName int, values Values) bool {
	i := w.SkipSpace(afterName)
	if w.At(i) != '=' {
		return w.refuse(tag, i, `"="`)
	}
	i = w.SkipSpace(i + 1)
	quote := w.At(i)
	if quote != '"' && quote != '\'' {
		return w.refuse(tag, i, "a quoted value")
	}
	value, end, complaint := values.StrictValue(i+1, quote)
	switch {
	case complaint != "":
		tag.End, tag.Want, tag.Fault = end, "a value", complaint
		return false
	case w.At(end) != quote:
		return w.refuse(tag, end, "the closing quote")
	}
	tag.Attrs, tag.End = append(tag.Attrs, Attr{w.Src[name:afterName], value}), end+1
	return true
}

// ManyAttrs is where a set of names beats comparing each with each.
const ManyAttrs = 16

// repeated returns the index of an attribute with the name of an earlier one, or -1.
func repeated(attrs []Attr) int {
	if len(attrs) > ManyAttrs {
		seen := make(map[string]bool, len(attrs))
		for i, attr := range attrs {
			if seen[attr.Name] {
				return i
			}
			seen[attr.Name] = true
		}
		return -1
	}
	for i := 1; i < len(attrs); i++ {
		for j := range i {
			if attrs[i].Name == attrs[j].Name {
				return i
			}
		}
	}
	return -1
}

// EndTag is the strict scanner for the end tag of one element. It returns its end, or else -1.
func (w *Window) EndTag(i int, name string) int {
	s, after := w.Src, i+2+len(name)
	if after >= len(s) {
		w.Has(i, "</"+name+">")
		return -1
	}
	if s[i] != '<' || s[i+1] != '/' || s[i+2:after] != name {
		return -1
	}
	if after = w.SkipSpace(after); w.At(after) != '>' {
		return -1
	}
	return after + 1
}

// EndTagName returns the name in the well-formed end tag at i, if there is one.
func (w *Window) EndTagName(i int) (name string, end int) {
	if w.Has(i, "</") {
		end = NameEnd(w.Src, i+2)
		closer := w.SkipSpace(end)
		if w.At(closer) == '>' {
			return w.Src[i+2 : end], closer + 1
		}
		w.needCharacter(closer)
	}
	return "", i
}

// PlainEndTag is EndTag for a tag with no space in it.
func PlainEndTag(s string, i int, name string) (end int) {
	if end = i + len("</>") + len(name); end <= len(s) && s[i:i+2] == "</" && s[end-1] == '>' && s[i+2:end-1] == name {
		return end
	}
	return -1
}
