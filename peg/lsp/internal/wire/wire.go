// Package wire reads and writes the frames of the language server protocol.
//
// The streams of the JSON-RPC libraries end at the first bad header. This one finds the next message.
package wire

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.lsp.dev/jsonrpc2"
)

const (
	// MaxMessage bounds the memory that one message can take.
	MaxMessage = 256 << 20
	// maxHeader bounds a line of a header.
	maxHeader = 1024
)

// BadMessage is the error for a message after which the stream can still be read.
type BadMessage struct {
	ID    jsonrpc2.ID // if it has one that can be read
	Cause *jsonrpc2.Error
}

func (b *BadMessage) Error() string { return b.Cause.Message }

// Reader reads messages.
type Reader struct {
	in   *bufio.Reader
	lost bool   // the last header was bad, so what follows may be its body
	held string // a bad line, which may end with the start of the next header
}

// NewReader returns a reader of the messages in a stream.
func NewReader(in io.Reader) *Reader { return &Reader{in: bufio.NewReaderSize(in, 64<<10)} }

// Read returns the next message. Any error but a [*BadMessage] ends the stream.
func (r *Reader) Read() (jsonrpc2.Message, error) {
	length, err := r.header()
	if err != nil {
		return nil, err
	}
	// The buffer grows as the body comes, since the length may be a lie.
	body, err := io.ReadAll(io.LimitReader(r.in, int64(length)))
	if err != nil {
		return nil, err
	} else if len(body) < length {
		return nil, io.ErrUnexpectedEOF
	}
	return decode(body)
}

var (
	field = regexp.MustCompile(`^([\w-]+):\s*(.*?)\s*$`)
	// No JSON has this at the end of a line, because a string cannot hold a line break.
	nextHeader = regexp.MustCompile(`(?i)content-length:\s*\d+\s*$`)
)

// header returns the length of the body that follows.
func (r *Reader) header() (int, error) {
	length, begun := -1, false
	for {
		line, err := r.line()
		if err != nil {
			return 0, err
		}
		if r.lost {
			line = nextHeader.FindString(line)
			r.lost = line == ""
		}
		switch parts := field.FindStringSubmatch(line); {
		case line == "" && !begun:
			continue
		case line == "" && length < 0:
			return 0, r.refuse("the header has no Content-Length")
		case line == "":
			return length, nil
		case parts == nil || len(line) > maxHeader:
			r.held = line
			return 0, r.refuse("got %.40q, want a header such as Content-Length: 123", line)
		case strings.EqualFold(parts[1], "Content-Length"):
			size, err := strconv.ParseUint(parts[2], 10, 64)
			if errors.Is(err, strconv.ErrSyntax) {
				return 0, r.refuse("got the Content-Length %.40q, want a number of bytes", parts[2])
			} else if size > MaxMessage {
				return 0, r.refuse("the message is too large: the limit is %d bytes", MaxMessage)
			}
			length = int(size)
		}
		begun = true
	}
}

func (r *Reader) refuse(format string, args ...any) error {
	r.lost = true
	return &BadMessage{Cause: jsonrpc2.Errorf(jsonrpc2.ParseError, format, args...)}
}

// line returns a line without its line break. Of one that is too long for a header, it returns only the end.
func (r *Reader) line() (string, error) {
	if held := r.held; held != "" {
		r.held = ""
		return held, nil
	}
	var line []byte
	for {
		part, err := r.in.ReadSlice('\n')
		line = append(line, part...)
		line = line[max(len(line)-2*maxHeader, 0):]
		if !errors.Is(err, bufio.ErrBufferFull) {
			return string(bytes.TrimRight(line, "\r\n")), err
		}
	}
}

func decode(body []byte) (jsonrpc2.Message, error) {
	if !json.Valid(body) {
		cause := json.Unmarshal(body, new(struct{}))
		return nil, &BadMessage{Cause: jsonrpc2.Errorf(jsonrpc2.ParseError, "the message is not JSON: %v", cause)}
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		return nil, &BadMessage{IDIn(body), jsonrpc2.NewError(jsonrpc2.InvalidRequest, `want one object with "jsonrpc": "2.0", a "method" and perhaps an "id"`)}
	}
	return message, nil
}

// IDIn returns the member "id" of a JSON object, or an ID that is not valid.
func IDIn(object []byte) jsonrpc2.ID {
	var number struct{ ID *int64 }
	if json.Unmarshal(object, &number) == nil && number.ID != nil {
		return jsonrpc2.NewNumberID(*number.ID)
	}
	var text struct{ ID *string }
	if json.Unmarshal(object, &text) == nil && text.ID != nil {
		return jsonrpc2.NewStringID(*text.ID)
	}
	return jsonrpc2.ID{}
}

// Write writes a message with its header, in one call of out.
func Write(out io.Writer, message jsonrpc2.Message) error {
	body := jsonrpc2.AppendMessage(nil, message)
	_, err := out.Write(append(fmt.Appendf(nil, "Content-Length: %d\r\n\r\n", len(body)), body...))
	return err
}
