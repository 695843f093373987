package lsp_test

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/textproto"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg/lsp"
)

// This file is an editor for the tests. It shares no code with the server.

type object = map[string]any

type message struct {
	ID     any
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *failure
}

type failure struct {
	Code    int
	Message string
}

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type span struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

func (s span) String() string {
	return fmt.Sprintf("%d:%d-%d:%d", s.Start.Line, s.Start.Character, s.End.Line, s.End.Character)
}

type location struct {
	URI   string
	Range span
}

func (l location) String() string { return path.Base(l.URI) + " " + l.Range.String() }

type diagnostic struct {
	Range              span
	Severity           int
	Code, Message      string
	Source             string
	Tags               []int
	RelatedInformation []struct {
		Location location
		Message  string
	}
}

type textEdit struct {
	Range   span
	NewText string
}

type workspaceEdit struct{ Changes map[string][]textEdit }

type editor struct {
	t       require.TestingT
	in      *io.PipeWriter
	out     *textproto.Reader
	ended   chan error
	count   int
	waiting []message // received, and not yet asked for
	legend  []string
	offers  object
}

// connect starts a session, and does not initialize it.
func connect(t *testing.T, server *lsp.Server) *editor {
	fromEditor, in := io.Pipe()
	out, toEditor := io.Pipe()
	e := &editor{t: t, in: in, out: textproto.NewReader(bufio.NewReader(out)), ended: make(chan error, 1)}
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		e.ended <- server.Serve(ctx, fromEditor, toEditor)
		_ = toEditor.Close()
	}()
	t.Cleanup(func() {
		stop()
		_, _ = in.Close(), out.Close()
	})
	return e
}

// offering returns the params of initialize, with capabilities that are given by their paths.
func offering(capabilities object) object {
	all := object{}
	for path, value := range capabilities {
		keys, inner := strings.Split(path, "."), all
		for _, key := range keys[:len(keys)-1] {
			next, exists := inner[key].(object)
			if !exists {
				next = object{}
			}
			inner[key], inner = next, next
		}
		inner[keys[len(keys)-1]] = value
	}
	return object{"capabilities": all}
}

var modern = offering(object{
	"textDocument.codeAction.codeActionLiteralSupport.codeActionKind.valueSet": []string{"quickfix"},
	"textDocument.codeAction.isPreferredSupport":                               true,
	"textDocument.completion.completionItem.documentationFormat":               []string{"plaintext"},
	"textDocument.documentSymbol.hierarchicalDocumentSymbolSupport":            true,
	"textDocument.hover.contentFormat":                                         []string{"markdown"},
	"textDocument.publishDiagnostics.relatedInformation":                       true,
	"textDocument.publishDiagnostics.tagSupport.valueSet":                      []int{1, 2},
	"workspace.semanticTokens.refreshSupport":                                  true,
})

func start(t *testing.T, server *lsp.Server, params object) *editor {
	e := connect(t, server)
	reply := e.call("initialize", params)
	e.offers = decoded[struct{ Capabilities object }](e, reply.Result).Capabilities
	e.legend = decoded[struct {
		Capabilities struct {
			SemanticTokensProvider struct{ Legend struct{ TokenTypes []string } }
		}
	}](e, reply.Result).Capabilities.SemanticTokensProvider.Legend.TokenTypes
	e.notify("initialized", object{})
	return e
}

func loaded(t *testing.T, grammar string, options ...lsp.Option) *lsp.Server {
	server, err := lsp.Load(grammar, options...)
	require.NoError(t, err)
	return server
}

func steps(t *testing.T, options ...lsp.Option) *editor {
	return start(t, loaded(t, "testdata/steps.peg", options...), modern)
}

// editorFor serves a grammar that is given as text.
func editorFor(t *testing.T, grammar string) *editor {
	return start(t, loaded(t, save(t, t.TempDir(), "g.peg", grammar)), modern)
}

func save(t *testing.T, folder, name, text string) string {
	name = filepath.Join(folder, name)
	require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o777))
	// In one step, since a server may be watching.
	require.NoError(t, os.WriteFile(name+".new", []byte(text), 0o666))
	require.NoError(t, os.Rename(name+".new", name))
	return name
}

func uriOf(name string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(name), "/")}).String()
}

func decoded[T any](e *editor, data []byte) (value T) {
	require.NoError(e.t, json.Unmarshal(data, &value), "%s", data)
	return value
}

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func (e *editor) write(bytes string) {
	_, err := io.WriteString(e.in, bytes)
	require.NoError(e.t, err)
}

func (e *editor) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	require.NoError(e.t, err)
	e.write(framed(string(body)))
}

func (e *editor) notify(method string, params any) {
	e.send(object{"method": method, "params": params})
}

func (e *editor) request(method string, params any) int {
	e.count++
	e.send(object{"id": e.count, "method": method, "params": params})
	return e.count
}

func (e *editor) call(method string, params any) message { return e.reply(e.request(method, params)) }

func (e *editor) reply(id int) message {
	return e.await(func(m message) bool { return m.Method == "" && m.ID == float64(id) })
}

// await returns the first message of a kind that has not been returned yet.
func (e *editor) await(wanted func(message) bool) message {
	for i := 0; ; i++ {
		if i == len(e.waiting) {
			header, err := e.out.ReadMIMEHeader()
			require.NoError(e.t, err)
			length, err := strconv.Atoi(header.Get("Content-Length"))
			require.NoError(e.t, err)
			body := make([]byte, length)
			_, err = io.ReadFull(e.out.R, body)
			require.NoError(e.t, err)
			e.waiting = append(e.waiting, decoded[message](e, body))
		}
		if m := e.waiting[i]; wanted(m) {
			e.waiting = slices.Delete(e.waiting, i, i+1)
			return m
		}
	}
}

// told returns the text of the next window/showMessage or window/logMessage.
func (e *editor) told(method string) string {
	return decoded[struct{ Message string }](e, e.await(func(m message) bool { return m.Method == "window/"+method }).Params).Message
}

type file struct {
	*editor
	uri, text string
	version   int
}

func (e *editor) open(text string) *file {
	e.count++
	return e.openAs(fmt.Sprintf("untitled:%d", e.count), text)
}

func (e *editor) openAs(uri, text string) *file {
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "languageId": "x", "version": 1, "text": text}})
	return &file{e, uri, text, 1}
}

func (f *file) close() {
	f.notify("textDocument/didClose", object{"textDocument": object{"uri": f.uri}})
}

func (f *file) change(changes ...object) {
	f.version++
	f.notify("textDocument/didChange", object{"textDocument": object{"uri": f.uri, "version": f.version}, "contentChanges": changes})
}

func (f *file) edit(where span, text string) {
	f.text = applied(f.text, []textEdit{{where, text}})
	f.change(object{"range": where, "text": text})
}

func (f *file) replace(text string) {
	f.text = text
	f.change(object{"text": text})
}

// offsets returns the offset of every position of a text, by line and UTF-16 unit.
func offsets(text string) [][]int {
	lines := [][]int{nil}
	for i, r := range text {
		last := len(lines) - 1
		if r == '\n' && strings.HasSuffix(text[:i], "\r") {
			continue
		}
		lines[last] = append(lines[last], slices.Repeat([]int{i}, utf16.RuneLen(r))...)
		if r == '\n' || r == '\r' {
			lines = append(lines, nil)
		}
	}
	lines[len(lines)-1] = append(lines[len(lines)-1], len(text))
	return lines
}

func applied(text string, edits []textEdit) string {
	at := offsets(text)
	for _, edit := range slices.Backward(edits) {
		text = text[:at[edit.Range.Start.Line][edit.Range.Start.Character]] + edit.NewText + text[at[edit.Range.End.Line][edit.Range.End.Character]:]
	}
	return text
}

func (f *file) slice(s span) string {
	at := offsets(f.text)
	return f.text[at[s.Start.Line][s.Start.Character]:at[s.End.Line][s.End.Character]]
}

// at returns the position of the bar in a piece of the text.
func (f *file) at(piece string) object {
	before, after, _ := strings.Cut(piece, "|")
	offset := strings.Index(f.text, before+after)
	require.GreaterOrEqual(f.t, offset, 0, piece)
	lines := offsets(f.text[:offset+len(before)])
	return object{"position": position{len(lines) - 1, len(lines[len(lines)-1]) - 1}}
}

func (f *file) params(parts ...object) object {
	params := object{"textDocument": object{"uri": f.uri}}
	for _, part := range parts {
		maps.Copy(params, part)
	}
	return params
}

func ask[T any](f *file, method string, parts ...object) T {
	reply := f.call("textDocument/"+method, f.params(parts...))
	require.Nil(f.t, reply.Error)
	return decoded[T](f.editor, reply.Result)
}

func (f *file) refusal(method string, parts ...object) string {
	reply := f.call("textDocument/"+method, f.params(parts...))
	require.NotNil(f.t, reply.Error, "%s", reply.Result)
	require.Equal(f.t, -32803, reply.Error.Code, reply.Error.Message)
	return reply.Error.Message
}

type published struct {
	URI         string
	Version     int
	Diagnostics []diagnostic
}

// diagnostics returns the next that are published for the file's version.
func (f *file) diagnostics() (found []diagnostic) {
	f.await(func(m message) bool {
		if m.Method != "textDocument/publishDiagnostics" {
			return false
		}
		p := decoded[published](f.editor, m.Params)
		found = p.Diagnostics
		return p.URI == f.uri && p.Version == f.version
	})
	return found
}

// checked returns the first diagnostics that are so many, since a check may be slow enough for others to come before.
func (f *file) checked(count int) []diagnostic {
	for {
		if found := f.diagnostics(); len(found) >= count {
			require.Len(f.t, found, count)
			return found
		}
	}
}

func (f *file) problems() (lines []string) {
	for _, d := range f.diagnostics() {
		lines = append(lines, d.Range.String()+" "+d.Message)
	}
	return lines
}

func texts[T fmt.Stringer](items []T) (all []string) {
	for _, item := range items {
		all = append(all, item.String())
	}
	return all
}

func (f *file) definition(piece string) []string {
	return texts(ask[[]location](f, "definition", f.at(piece)))
}

func (f *file) references(piece string) []string {
	return texts(ask[[]location](f, "references", f.at(piece), object{"context": object{"includeDeclaration": true}}))
}

func (f *file) rename(piece, name string) map[string][]textEdit {
	return ask[workspaceEdit](f, "rename", f.at(piece), object{"newName": name}).Changes
}

func (f *file) hover(piece string) string {
	return ask[struct{ Contents struct{ Value string } }](f, "hover", f.at(piece)).Contents.Value
}

type completionItem struct {
	Label         string
	TextEdit      textEdit
	Documentation struct{ Value string }
}

func (f *file) completions(piece string) (labels []string) {
	for _, item := range ask[struct{ Items []completionItem }](f, "completion", f.at(piece)).Items {
		labels = append(labels, item.Label)
	}
	return labels
}

// fixes returns the text after each quick fix for a line, by its title.
func (f *file) fixes(line int) map[string]string {
	fixed := map[string]string{}
	for _, action := range ask[[]struct {
		Title string
		Edit  workspaceEdit
	}](f, "codeAction", object{"range": span{position{line, 0}, position{line, 0}}, "context": object{"diagnostics": []any{}}}) {
		fixed[action.Title] = applied(f.text, action.Edit.Changes[f.uri])
	}
	return fixed
}

// preferredFix returns the title of the first quick fix for a line.
func (f *file) preferredFix(line int) string {
	actions := ask[[]struct {
		Title       string
		IsPreferred bool
	}](f, "codeAction", object{"range": span{position{line, 0}, position{line, 0}}})
	require.NotEmpty(f.t, actions)
	require.True(f.t, actions[0].IsPreferred)
	return actions[0].Title
}

type symbol struct {
	Name, Detail          string
	Kind                  int
	Range, SelectionRange span
	Children              []symbol
}

func (s symbol) String() string {
	if len(s.Children) == 0 {
		return s.Name
	}
	return fmt.Sprint(s.Name, s.Children)
}

func (f *file) outline() string { return fmt.Sprint(ask[[]symbol](f, "documentSymbol")) }

func (f *file) folds() (all []string) {
	for _, fold := range ask[[]struct {
		StartLine, EndLine int
		Kind               string
	}](f, "foldingRange") {
		all = append(all, strings.TrimSpace(fmt.Sprintf("%d-%d %s", fold.StartLine, fold.EndLine, fold.Kind)))
	}
	return all
}

type selection struct {
	Range  span
	Parent *selection
}

func (f *file) selections(piece string) (all []string) {
	for s := &ask[[]selection](f, "selectionRange", object{"positions": []any{f.at(piece)["position"]}})[0]; s != nil; s = s.Parent {
		all = append(all, f.slice(s.Range))
	}
	return all
}

type token struct {
	span
	kind string
}

func (f *file) tokens(method string, parts ...object) (all []token) {
	var at position
	for numbers := range slices.Chunk(ask[struct{ Data []int }](f, "semanticTokens/"+method, parts...).Data, 5) {
		at.Line += numbers[0]
		if numbers[0] > 0 {
			at.Character = 0
		}
		at.Character += numbers[1]
		all = append(all, token{span{at, position{at.Line, at.Character + numbers[2]}}, f.legend[numbers[3]]})
	}
	return all
}

// colours returns each token as type:text.
func (f *file) colours() string {
	var all []string
	for _, token := range f.tokens("full") {
		all = append(all, token.kind+":"+f.slice(token.span))
	}
	return strings.Join(all, " ")
}
