package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var updateManual = flag.Bool("update-manual", false, "write the output of the manual's commands into its pages")

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	prompt      = regexp.MustCompile(`(?m)^\$ `)
	pipedText   = regexp.MustCompile(`^(echo|printf) (?:'([^']*)'|"([^"$\\]*)") \| `)
	grammarName = regexp.MustCompile(`[\w-]+\.peg\b`)
)

// TestManual runs each block of the manual that starts with "$ ", in a folder for its page.
//
//   - "cat FILE" makes the file, of the lines below it. If a command has changed the file, it shows that.
//   - "atoll …" must print the lines below it. It may follow "echo '…' |" or "printf '…' |".
//   - A .peg file that no cat has made is the last block of the language peg, or what it was before if there is no new one.
func TestManual(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	require.NoError(t, err)
	for _, page := range append(pages, "../../README.md") {
		if strings.HasPrefix(filepath.Base(page), "xml") { // TestCookbook has those.
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			path, err := filepath.Abs(page)
			require.NoError(t, err)
			data, err := os.ReadFile(path)
			require.NoError(t, err)
			written := strings.ReplaceAll(string(data), "\r\n", "\n")
			inFolder(t, nil)
			reader := manualReader{t: t, shown: map[string]string{}}
			if got := fencedBlock.ReplaceAllStringFunc(written, reader.block); !*updateManual {
				assert.Equal(t, written, got)
			} else if got != written {
				require.NoError(t, os.WriteFile(path, []byte(got), 0o600))
			}
		})
	}
}

// manualReader does what a page tells its reader to.
type manualReader struct {
	t       *testing.T
	grammar string            // the last one, if no command has named it yet
	shown   map[string]string // what cat has shown of each file
}

// block returns a fenced block with the output that its commands give.
func (r *manualReader) block(block string) string {
	parts := fencedBlock.FindStringSubmatch(block)
	language, text := parts[1], parts[2]
	if language == "peg" {
		r.grammar = text
	}
	if !strings.HasPrefix(text, "$ ") {
		return block
	}
	block = "```" + language + "\n"
	for _, step := range prompt.Split(text, -1)[1:] {
		command, below, _ := strings.Cut(step, "\n")
		block += "$ " + command + "\n" + r.step(command, below)
	}
	return block + "```"
}

func (r *manualReader) step(command, below string) string {
	if name, isCat := strings.CutPrefix(command, "cat "); isCat {
		if data, err := os.ReadFile(name); err == nil && string(data) != r.shown[name] {
			below = string(data)
		}
		r.write(name, below)
		r.shown[name] = below
		return below
	}
	var stdin string
	if piped := pipedText.FindStringSubmatch(command); piped != nil {
		command, stdin = command[len(piped[0]):], piped[2]+piped[3]
		if piped[1] == "echo" {
			stdin += "\n"
		} else {
			var err error
			stdin, err = strconv.Unquote(`"` + strings.ReplaceAll(stdin, `"`, `\"`) + `"`)
			require.NoError(r.t, err, command)
		}
	}
	words := wordsOf(command)
	if words[0] != "atoll" || slices.Contains(words, "|") {
		r.t.Errorf("this test cannot run %s", command)
		return below
	}
	if name := grammarName.FindString(command); name != "" && r.grammar != "" && r.shown[name] == "" {
		r.write(name, r.grammar)
		r.grammar = ""
	}
	var out strings.Builder
	status := run(words[1:], strings.NewReader(stdin), &out, &out)
	assert.NotContains(r.t, out.String(), "atoll: ", "%s exits %d", command, status)
	return out.String()
}

func (r *manualReader) write(name, text string) {
	require.NoError(r.t, os.MkdirAll(filepath.Dir(name), 0o700))
	require.NoError(r.t, os.WriteFile(name, []byte(text), 0o600))
}
