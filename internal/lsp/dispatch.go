package lsp

import (
	"context"
	"errors"
	"strings"

	"github.com/qtrans/qtrans/internal/support"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// The library's own chain of handlers is not used, for two reasons. It lets edits overtake each other. And it derives
// contexts from those of messages, which are recycled while the derived ones still watch them.

// A codec knows the protocol's unions. The library gives its own only with that chain.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error) { return protocol.Marshal(v) }

func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// handler takes messages in order. A panic is an error, and that of a notification is logged, or it would end the connection.
func (s *server) handler() jsonrpc2.Handler {
	handle := protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler)
	return func(ctx context.Context, message *jsonrpc2.Request) (result any, err error) {
		isCall, expected := message.IsCall(), running
		if message.Method() == protocol.MethodInitialize {
			expected = starting
		}
		err = support.Safely(func() (err error) {
			switch {
			case s.state != expected && message.Method() != protocol.MethodExit:
				err = s.refusal()
			case message.Method() == protocol.MethodCancelRequest:
				err = s.cancel(message.Params())
			case isCall:
				own, end := s.begin(message.ID(), func() { jsonrpc2.Async(ctx) })
				defer end()
				result, err = handle(own, message)
			case !strings.HasPrefix(message.Method(), "$/"):
				_, err = handle(s.ctx, message)
			}
			return err
		})
		switch {
		case isCall && errors.Is(err, context.Canceled):
			return nil, protocol.ErrRequestCancelled
		case isCall:
			return result, err
		case err != nil && !errors.Is(err, jsonrpc2.ErrMethodNotFound) && s.state == running:
			s.log(err)
		}
		return nil, nil
	}
}

func (s *server) refusal() error {
	if s.state == starting {
		return jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "the server has not been initialised")
	}
	return jsonrpc2.ErrInvalidRequest
}

// log can fail only with the connection.
func (s *server) log(err error) {
	_ = s.client.LogMessage(s.ctx, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: err.Error()})
}

type admitKey struct{}

// begin returns the context of a request. It holds the function that lets the next message in.
func (s *server) begin(id jsonrpc2.ID, admitNext func()) (_ context.Context, end func()) {
	ctx, cancel := context.WithCancel(context.WithValue(s.ctx, admitKey{}, admitNext))
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requests[id] = cancel
	return ctx, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.requests, id)
		cancel()
	}
}

// admitNext is called once a request has its document, which later edits then cannot change.
func admitNext(ctx context.Context) { ctx.Value(admitKey{}).(func())() }

func (s *server) cancel(params jsonrpc2.RawMessage) error {
	var named protocol.CancelParams
	if err := protocol.Unmarshal(params, &named); err != nil {
		return err
	}
	var id jsonrpc2.ID
	switch written := named.ID.(type) {
	case protocol.Integer:
		id = jsonrpc2.NewNumberID(int64(written))
	case protocol.String:
		id = jsonrpc2.NewStringID(string(written))
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if cancel := s.requests[id]; cancel != nil {
		cancel()
	}
	return nil
}
