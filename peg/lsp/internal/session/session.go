// Package session talks to one editor on behalf of a language.
//
// One loop takes the messages in order, and keeps the text of each document. It never parses and
// never waits for the editor, so it always sees a cancellation or a newer edit. Each document has a
// queue for its edits, checks and requests, and one more queue writes.
package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
	"github.com/atoll-peg/atoll/peg/lsp/internal/wire"
)

const (
	// pollEvery is how often files are looked at while the editor is silent.
	pollEvery = 500 * time.Millisecond
	// grace is how long the end of a session waits for work that is under way.
	grace = 2 * time.Second
)

// ErrNoShutdown is the error for a session that ended without a shutdown request.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

// Config is what a session serves.
type Config struct {
	Name, Version string
	// Language returns the newest language that works, and what is wrong with any newer one.
	Language func() (service.Language, error)
}

type phase uint8

const (
	starting phase = iota
	serving
	stopped
)

type session struct {
	Config
	ctx       context.Context // of all work
	stopWork  context.CancelFunc
	busy      sync.WaitGroup
	out       *outbox
	phase     phase
	client    client
	language  service.Language
	trouble   string                // why the newest grammar is not the language
	documents map[string]*document  // by keyOf their addresses
	awaited   map[jsonrpc2.ID]*call // by the request to the editor that each waits for
	files     *files
}

// Serve returns when the editor exits, a stream ends or ctx is done.
func Serve(ctx context.Context, config Config, in io.Reader, out io.Writer) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	s := &session{Config: config, out: newOutbox(ctx, out, fail), documents: map[string]*document{}, awaited: map[jsonrpc2.ID]*call{}, files: newFiles()}
	s.ctx, s.stopWork = context.WithCancel(ctx)
	defer s.stopWork()

	err := s.loop(ctx, receive(ctx, in))
	s.stop()
	s.out.flush()
	if err == nil {
		return context.Cause(ctx)
	}
	return err
}

type received struct {
	message jsonrpc2.Message
	err     error
}

func receive(ctx context.Context, in io.Reader) <-chan received {
	messages := make(chan received)
	go func() {
		for reader, more := wire.NewReader(in), true; more; {
			message, err := reader.Read()
			_, isBad := errors.AsType[*wire.BadMessage](err)
			select {
			case messages <- received{message, err}:
				more = err == nil || isBad
			case <-ctx.Done():
				return
			}
		}
	}()
	return messages
}

func (s *session) loop(ctx context.Context, messages <-chan received) error {
	poll := time.NewTicker(pollEvery)
	defer poll.Stop()
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-poll.C:
			s.lookAtFiles()
		case next := <-messages:
			if ended, err := s.take(next); ended && err == nil && s.phase != stopped {
				return ErrNoShutdown
			} else if ended {
				return err
			}
		}
	}
}

func (s *session) take(next received) (ended bool, err error) {
	switch bad, isBad := errors.AsType[*wire.BadMessage](next.err); {
	case isBad:
		s.out.send(s.out.ctx, jsonrpc2.NewResponse(bad.ID, nil, bad.Cause))
	case errors.Is(next.err, io.EOF) || errors.Is(next.err, io.ErrUnexpectedEOF):
		return true, nil
	case next.err != nil:
		return true, fmt.Errorf("cannot read from the editor: %w", next.err)
	}
	switch message := next.message.(type) {
	case *jsonrpc2.Call:
		s.request(message)
	case *jsonrpc2.Response:
		s.answered(message)
	case *jsonrpc2.Notification:
		if message.Method() == protocol.MethodExit {
			return true, nil
		}
		if err := s.notice(message); err != nil {
			s.out.logError(fmt.Sprintf("%s: %v", message.Method(), err))
		}
	}
	return false, nil
}

func (s *session) request(message *jsonrpc2.Call) {
	ctx, cancel := context.WithCancel(s.ctx)
	call, method := s.out.begin(message.ID(), cancel), message.Method()
	switch feature, isFeature := features[method]; {
	case s.phase == starting && method == protocol.MethodInitialize:
		call.reply(s.initialize(message.Params()))
	case s.phase == starting:
		call.reply(nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize"))
	case s.phase == stopped:
		call.reply(nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has shut down"))
	case method == protocol.MethodInitialize:
		call.reply(nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized"))
	case method == protocol.MethodShutdown:
		s.stop()
		call.reply(nil, nil)
	case method == protocol.MethodWorkspaceExecuteCommand && s.client.needsCommands():
		if err := s.execute(call, message.Params()); err != nil {
			call.reply(nil, err)
		}
	case !isFeature:
		call.reply(nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "unknown method %.100q", method))
	default:
		if err := s.ask(ctx, call, feature, message.Params()); err != nil {
			call.reply(nil, err)
		}
	}
}

func (s *session) notice(message *jsonrpc2.Notification) error {
	if s.phase != serving {
		return nil
	}
	switch params := message.Params(); message.Method() {
	case protocol.MethodCancelRequest:
		s.out.cancel(wire.IDIn(params))
	case protocol.MethodTextDocumentDidOpen:
		return s.open(params)
	case protocol.MethodTextDocumentDidChange:
		return s.change(params)
	case protocol.MethodTextDocumentDidClose:
		return s.close(params)
	case protocol.MethodTextDocumentDidSave, protocol.MethodWorkspaceDidChangeWatchedFiles:
		s.lookAtFiles()
	case protocol.MethodWorkspaceDidChangeWorkspaceFolders:
		return s.changeFolders(params)
	}
	return nil
}

// stop lets the work that is under way finish, within limits, and answers every request.
func (s *session) stop() {
	if s.phase == stopped {
		return
	}
	s.phase = stopped
	idle := make(chan struct{})
	go func() {
		s.busy.Wait()
		close(idle)
	}()
	select {
	case <-idle:
	case <-s.ctx.Done():
	case <-time.After(grace):
	}
	s.out.flush() // before the diagnostics in it are no longer wanted
	s.stopWork()
	s.out.cancelRunning()
}
