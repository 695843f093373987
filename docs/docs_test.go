package docs_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

var repository = os.DirFS("..")

// filesEnding returns the text of each file of the repository with a suffix, by its path.
func filesEnding(t *testing.T, suffix string) map[string]string {
	t.Helper()
	files := map[string]string{}
	require.NoError(t, fs.WalkDir(repository, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		if err == nil && strings.HasSuffix(name, suffix) {
			var text []byte
			text, err = fs.ReadFile(repository, name)
			files[name] = strings.ReplaceAll(string(text), "\r\n", "\n")
		}
		return err
	}))
	require.NotEmpty(t, files)
	return files
}

func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }

var (
	fenced  = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	inline  = regexp.MustCompile("`[^`\n]*`")
	link    = regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`)
	heading = regexp.MustCompile(`(?m)^#+ (.*)$`)
	slugger = strings.NewReplacer(" ", "-", ",", "")
)

func TestSnippetsCompile(t *testing.T) {
	var all strings.Builder
	for _, source := range filesEnding(t, ".go") {
		all.WriteString(squeezed(source))
	}
	for page, text := range filesEnding(t, ".md") {
		for _, block := range fenced.FindAllStringSubmatch(text, -1) {
			switch language, code := block[1], block[2]; language {
			case "go":
				found := strings.Contains(all.String(), squeezed(code))
				assert.True(t, found, "%s: no Go file has\n%s", page, code)
			case "peg":
				rules, err := notation.Parse(page, code)
				require.NoError(t, err)
				_, err = peg.Compile(rules.Start())
				assert.NoError(t, err)
			}
		}
	}
}

var (
	snippetWithOutput = regexp.MustCompile("(?m)^```go\n(?:[^`].*\n|\n)*```\n\n```text\n([^$](?:[^`].*\n|\n)*)```$")
	commentMark       = regexp.MustCompile(`(?m)^\s*//`)
)

// The output of commands is checked by TestManual, in cmd/atoll.
func TestOutputBelowASnippetIsThatOfAnExample(t *testing.T) {
	var all strings.Builder
	for _, source := range filesEnding(t, "_test.go") {
		all.WriteString(squeezed(commentMark.ReplaceAllString(source, "")))
	}
	for page, text := range filesEnding(t, ".md") {
		for _, block := range snippetWithOutput.FindAllStringSubmatch(text, -1) {
			found := strings.Contains(all.String(), "Output: "+squeezed(block[1]))
			assert.True(t, found, "%s: no example prints\n%s", page, block[1])
		}
	}
}

func TestLinksResolve(t *testing.T) {
	pages := filesEnding(t, ".md")
	for page, text := range pages {
		for _, found := range link.FindAllStringSubmatch(inline.ReplaceAllString(fenced.ReplaceAllString(text, ""), ""), -1) {
			target, anchor := page, found[2]
			if found[1] != "" {
				target = path.Join(path.Dir(page), found[1])
			}
			_, err := fs.Stat(repository, target)
			assert.NoError(t, err, page)

			anchors := []string{""}
			for _, title := range heading.FindAllStringSubmatch(pages[target], -1) {
				anchors = append(anchors, slugger.Replace(strings.ToLower(title[1])))
			}
			assert.Contains(t, anchors, anchor, "%s links to %s", page, target)
		}
	}
}
