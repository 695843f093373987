package session

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// params is those of every message about a document. Unlike the library's types, it shows what is
// missing, and it leaves out what the server has no use for, so that a fault there does no harm.
type params struct {
	TextDocument struct {
		URI     string
		Version int32
		Text    *string
	}
	ContentChanges []struct {
		Range *textRange
		Text  *string
	}
	Position  *position
	Positions []position
	Range     *textRange
	NewName   *string
	Options   struct {
		TabSize      int
		InsertSpaces *bool
	}
	Context struct {
		IncludeDeclaration bool
		Only               []protocol.CodeActionKind
	}
}

// position takes any numbers, since some editors write the largest that they have for the end of a line.
type position protocol.Position

func (p *position) UnmarshalJSON(data []byte) error {
	var given struct{ Line, Character *float64 }
	if json.Unmarshal(data, &given) != nil || given.Line == nil || given.Character == nil {
		return errors.New("want a position with the numbers line and character")
	}
	clamped := func(number float64) uint32 { return uint32(min(max(number, 0), math.MaxInt32)) }
	p.Line, p.Character = clamped(*given.Line), clamped(*given.Character)
	return nil
}

type textRange protocol.Range

func (r *textRange) UnmarshalJSON(data []byte) error {
	var given struct{ Start, End *position }
	if json.Unmarshal(data, &given) != nil || given.Start == nil || given.End == nil {
		return errors.New("want a range with the positions start and end")
	}
	r.Start, r.End = protocol.Position(*given.Start), protocol.Position(*given.End)
	return nil
}

func decode[P any](raw []byte, params *P) error {
	if len(raw) == 0 {
		return badParams("there are none")
	}
	if err := json.Unmarshal(raw, params); err != nil {
		return badParams(describeJSON(err))
	}
	return nil
}

// describeJSON speaks of the message, and not of the Go types that it is read into.
func describeJSON(err error) string {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Sprintf("got %s for %q", mismatch.Value, cmp.Or(mismatch.Field, "params"))
	}
	return err.Error()
}

func badParams(why string) error {
	return jsonrpc2.NewError(jsonrpc2.InvalidParams, "bad params: "+why)
}
