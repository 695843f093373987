package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
	"github.com/atoll-peg/atoll/peg/lsp/internal/wire"
)

// outbox sends messages to the editor, and sees that each request has one reply. It is safe for concurrent use.
type outbox struct {
	ctx     context.Context // once it is done, nothing is written
	fail    func(error)
	out     io.Writer
	writes  queue
	asked   atomic.Int64
	mutex   sync.Mutex
	running map[jsonrpc2.ID]*call
}

func newOutbox(ctx context.Context, out io.Writer, fail func(error)) *outbox {
	return &outbox{ctx: ctx, fail: fail, out: out, writes: queue{busy: new(sync.WaitGroup)}, running: map[jsonrpc2.ID]*call{}}
}

// send writes a message, unless wanted is done by the time that its turn comes.
func (o *outbox) send(wanted context.Context, message jsonrpc2.Message) {
	o.writes.add(func() {
		if wanted.Err() != nil || o.ctx.Err() != nil {
			return
		}
		if err := wire.Write(o.out, message); err != nil {
			o.fail(fmt.Errorf("cannot write to the editor: %w", err))
		}
	})
}

// flush waits until all that has been sent is written.
func (o *outbox) flush() {
	written := make(chan struct{})
	o.writes.add(func() { close(written) })
	select {
	case <-written:
	case <-o.ctx.Done():
	}
}

func (o *outbox) notify(wanted context.Context, method string, params any) {
	encoded, err := protocol.Marshal(params)
	if err != nil {
		o.logError(fmt.Sprintf("cannot send %s: %v", method, err))
		return
	}
	o.send(wanted, jsonrpc2.NewNotification(method, encoded))
}

// ask sends a request, and returns the ID that its response will have.
func (o *outbox) ask(method string, params []byte) jsonrpc2.ID {
	id := jsonrpc2.NewNumberID(o.asked.Add(1))
	o.send(o.ctx, jsonrpc2.NewCall(id, method, params))
	return id
}

func (o *outbox) logError(message string) {
	o.notify(o.ctx, protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: message})
}

func (o *outbox) show(kind protocol.MessageType, message string) {
	o.notify(o.ctx, protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: message})
}

// call is a request of the editor.
type call struct {
	outbox *outbox
	id     jsonrpc2.ID
	stop   func()
	once   sync.Once
}

// begin returns a call, whose work stop ends.
func (o *outbox) begin(id jsonrpc2.ID, stop func()) *call {
	return &call{outbox: o, id: id, stop: stop}
}

// run lets the editor cancel the call.
func (c *call) run() {
	c.outbox.mutex.Lock()
	defer c.outbox.mutex.Unlock()
	c.outbox.running[c.id] = c
}

// reply answers the call, unless that has been done.
func (c *call) reply(result any, err error) {
	c.once.Do(func() {
		o := c.outbox
		var encoded []byte
		if err == nil {
			encoded, err = protocol.Marshal(result)
		}
		if panicked, ok := errors.AsType[*service.Panic](err); ok {
			o.logError(panicked.Message + "\n" + panicked.Stack)
		}
		o.send(o.ctx, jsonrpc2.NewResponse(c.id, encoded, withCode(err)))
		c.stop()
		o.mutex.Lock()
		defer o.mutex.Unlock()
		if o.running[c.id] == c {
			delete(o.running, c.id)
		}
	})
}

func withCode(err error) error {
	_, isRefusal := errors.AsType[service.Refusal](err)
	switch coded, hasCode := errors.AsType[*jsonrpc2.Error](err); {
	case err == nil:
		return nil
	case hasCode:
		return coded
	case isRefusal:
		return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
	case errors.Is(err, context.Canceled):
		return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestCancelled), "the request was cancelled")
	default:
		return jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
	}
}

// cancel answers at once, since the request may be waiting behind other work.
func (o *outbox) cancel(id jsonrpc2.ID) {
	o.mutex.Lock()
	c := o.running[id]
	o.mutex.Unlock()
	if c != nil {
		c.reply(nil, context.Canceled)
	}
}

func (o *outbox) cancelRunning() {
	o.mutex.Lock()
	ids := slices.Collect(maps.Keys(o.running))
	o.mutex.Unlock()
	for _, id := range ids {
		o.cancel(id)
	}
}
