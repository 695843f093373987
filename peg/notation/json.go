package notation

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// WriteJSON writes a value as one line of JSON. An object has "#rule", and then its labels.
func WriteJSON(w io.Writer, value Value) error { return Annotations{}.WriteJSON(w, value) }

// Annotations is what to write about each object, besides its labels.
type Annotations struct {
	Input    string               // that the value was read from
	Places   bool                 // adds "#line" and "#column"
	Comments map[*Object]Comments // adds "#before" and "#after"; see [AttachComments]
}

// WriteJSON is the function [WriteJSON], with the annotations.
func (a Annotations) WriteJSON(w io.Writer, value Value) error {
	places := context.NewLocator(a.Input)
	// A stack, because left recursion nests without limit.
	type level struct {
		value Value
		next  int
	}
	out := bufio.NewWriter(w)
	for path := []level{{value: value}}; len(path) > 0; {
		top := &path[len(path)-1]
		part := out.AvailableBuffer()
		if object, _ := top.value.(*Object); object != nil && top.next == 0 {
			part = a.appendHead(part, object, places)
		}
		part, inner, hasInner := appendPart(part, top.value, top.next)
		if _, err := out.Write(part); err != nil {
			return err
		}
		top.next++
		if hasInner {
			path = append(path, level{value: inner})
		} else {
			path = path[:len(path)-1]
		}
	}
	if err := out.WriteByte('\n'); err != nil {
		return err
	}
	return out.Flush()
}

// appendHead appends the start of an object, up to its first label.
func (a Annotations) appendHead(part []byte, object *Object, places *context.Locator) []byte {
	part = report.AppendJSONString(append(part, `{"#rule":`...), object.Rule)
	if a.Places {
		at := places.At(object.Span.Start)
		part = fmt.Appendf(part, `,"#line":%d,"#column":%d`, at.Line, at.Column)
	}
	comments := a.Comments[object]
	return a.appendTexts(a.appendTexts(part, `,"#before":[`, comments.Before), `,"#after":[`, comments.After)
}

func (a Annotations) appendTexts(part []byte, opening string, texts []peg.Span) []byte {
	if len(texts) == 0 {
		return part
	}
	part = append(part, opening...)
	for _, text := range texts {
		part = append(report.AppendJSONString(part, a.Input[text.Start:text.End]), ',')
	}
	return append(part[:len(part)-1], ']')
}

// appendPart appends what stands before the i-th inner value, or else the end of the value.
func appendPart(part []byte, value Value, i int) (_ []byte, inner Value, hasInner bool) {
	switch v := value.(type) {
	case Text:
		return report.AppendJSONString(part, string(v)), nil, false
	case Int:
		return strconv.AppendInt(part, int64(v), 10), nil, false
	case Float:
		return appendFloat(part, float64(v)), nil, false
	case Bool:
		return strconv.AppendBool(part, bool(v)), nil, false
	case List:
		if i == 0 {
			part = append(part, '[')
		} else if i < len(v) {
			part = append(part, ',')
		}
		if i == len(v) {
			return append(part, ']'), nil, false
		}
		return part, v[i], true
	case *Object:
		if v == nil {
			break
		}
		if i == len(v.Fields) {
			return append(part, '}'), nil, false
		}
		return append(report.AppendJSONString(append(part, ','), v.Fields[i].Label), ':'), v.Fields[i].Value, true
	}
	return append(part, "null"...), nil, false
}

// appendFloat writes 25 as 25.0, so that a reader with two types of number keeps them apart.
func appendFloat(part []byte, number float64) []byte {
	switch size := math.Abs(number); {
	case math.IsNaN(size) || math.IsInf(size, 0):
		return append(part, "null"...) // JSON has neither, and no parse gives them.
	case size >= 1e21 || size != 0 && size < 1e-6:
		return strconv.AppendFloat(part, number, 'e', -1, 64)
	case size == math.Trunc(size):
		return strconv.AppendFloat(part, number, 'f', 1, 64)
	default:
		return strconv.AppendFloat(part, number, 'f', -1, 64)
	}
}
