package view_test

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// browser is a headless Chromium, spoken to in the DevTools protocol over two pipes.
type browser struct {
	t        *testing.T
	commands *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
	loaded   bool
	problems []string // exceptions, dialogs, refusals by the page's policy and requests
}

type object = map[string]any

func startBrowser(t *testing.T) *browser {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" || runtime.GOOS == "windows" {
		t.Skip("needs chromium on PATH, and a system that can pass it pipes")
	}
	// Its helper processes may still write there for a moment after it has ended, which t.TempDir would report.
	profile, err := os.MkdirTemp("", "atoll-chromium")
	require.NoError(t, err)
	cmd := exec.Command(path, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--remote-debugging-pipe", "--window-size=1280,900", "--user-data-dir="+profile)
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // it does not start as root otherwise
	}
	itsInput, commands, err := os.Pipe()
	require.NoError(t, err)
	replies, itsOutput, err := os.Pipe()
	require.NoError(t, err)
	cmd.ExtraFiles = []*os.File{itsInput, itsOutput}
	require.NoError(t, cmd.Start())
	_, _ = itsInput.Close(), itsOutput.Close()
	require.NoError(t, replies.SetReadDeadline(time.Now().Add(3*time.Minute)))
	t.Cleanup(func() {
		_ = commands.Close() // which ends it
		impatience := time.AfterFunc(10*time.Second, func() { _ = cmd.Process.Kill() })
		_, _, _, _ = cmd.Wait(), impatience.Stop(), replies.Close(), os.RemoveAll(profile)
	})

	b := &browser{t: t, commands: commands, replies: bufio.NewReader(replies)}
	target := call[struct{ TargetID string }](b, "Target.createTarget", object{"url": "about:blank"})
	b.session = call[struct{ SessionID string }](b, "Target.attachToTarget", object{"targetId": target.TargetID, "flatten": true}).SessionID
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		call[struct{}](b, domain+".enable", object{})
	}
	return b
}

func call[R any](b *browser, method string, params object) (result R) {
	b.t.Helper()
	b.lastID++
	command := object{"id": b.lastID, "method": method, "params": params}
	if b.session != "" {
		command["sessionId"] = b.session
	}
	data, err := json.Marshal(command)
	require.NoError(b.t, err)
	_, err = b.commands.Write(append(data, 0))
	require.NoError(b.t, err)
	for {
		if id, reply := b.receive(); id == b.lastID {
			require.NoError(b.t, json.Unmarshal(reply, &result))
			return result
		}
	}
}

func (b *browser) receive() (id int, result json.RawMessage) {
	data, err := b.replies.ReadBytes(0)
	require.NoError(b.t, err)
	var message struct {
		ID                    int
		Method                string
		Result, Error, Params json.RawMessage
	}
	require.NoError(b.t, json.Unmarshal(data[:len(data)-1], &message))
	require.Empty(b.t, string(message.Error))
	switch message.Method {
	case "Page.loadEventFired":
		b.loaded = true
	case "Network.requestWillBeSent":
		if !bytes.Contains(message.Params, []byte(`"type":"Document"`)) {
			b.problems = append(b.problems, string(data))
		}
	case "Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening":
		b.problems = append(b.problems, string(data))
	}
	return message.ID, message.Result
}

// open shows a page for the rest of a test, which fails if the page does anything wrong.
func (b *browser) open(t *testing.T, page string) {
	b.t, b.problems, b.loaded = t, nil, false
	path := filepath.Join(t.TempDir(), "page.html")
	require.NoError(t, os.WriteFile(path, []byte(page), 0o600))
	call[struct{}](b, "Page.navigate", object{"url": (&url.URL{Scheme: "file", Path: path}).String()})
	for !b.loaded {
		b.receive()
	}
	t.Cleanup(func() { require.Empty(t, b.problems) })
}

// eval returns the value of a script, once the page has been drawn.
func eval[V any](b *browser, format string, args ...any) V {
	b.t.Helper()
	script := "new Promise(drawn => requestAnimationFrame(() => setTimeout(drawn))).then(() => " + fmt.Sprintf(format, args...) + ")"
	reply := call[struct {
		Result           struct{ Value V }
		ExceptionDetails json.RawMessage
	}](b, "Runtime.evaluate", object{"expression": script, "returnByValue": true, "awaitPromise": true})
	require.Empty(b.t, string(reply.ExceptionDetails))
	return reply.Result.Value
}

// mouse sends events to the middle of the first element that a selector finds.
func (b *browser) mouse(selector string, events ...string) {
	at := eval[[2]float64](b, `{
		const element = document.querySelector(%q);
		element.scrollIntoView({block: "nearest"});
		const box = element.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	}`, selector)
	for _, event := range events {
		params := object{"type": event, "x": at[0], "y": at[1]}
		if event != "mouseMoved" {
			params["button"], params["clickCount"] = "left", 1
		}
		call[struct{}](b, "Input.dispatchMouseEvent", params)
	}
}

func (b *browser) point(selector string) { b.mouse(selector, "mouseMoved") }
func (b *browser) click(selector string) {
	b.mouse(selector, "mouseMoved", "mousePressed", "mouseReleased")
}

func (b *browser) press(key string) {
	call[struct{}](b, "Input.dispatchKeyEvent", object{"type": "keyDown", "key": key})
}

func (b *browser) texts(selector string) []string {
	return eval[[]string](b, `[...document.querySelectorAll(%q)].map(element => element.textContent)`, selector)
}

func (b *browser) markedText() string {
	return eval[string](b, `[...CSS.highlights.get("node") ?? []].join()`)
}
