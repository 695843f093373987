package around

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhatIsKeptIsBounded(t *testing.T) {
	large := strings.Repeat("x", 100<<10)
	for shape, leaf := range map[string]func(n int) (name, text string){
		"one name":   func(int) (string, string) { return "x", "1" },
		"many names": func(n int) (string, string) { return "x" + strconv.Itoa(n), "1" },
		"large":      func(n int) (string, string) { return "x" + strconv.Itoa(n%200), large[:len(large)*(n%100/99)] },
	} {
		tracker := &Tracker{Options: Options{Content: true}}
		add := func(name, text string) {
			tracker.start(name, nil, -1)
			tracker.addText(text)
			tracker.end()
		}
		tracker.start("root", nil, -1)
		add("title", "first")
		root := tracker.top()
		for n := range 30_000 {
			add(leaf(n))
			if root.size > root.budget || len(root.children) > maxChildren {
				require.Failf(t, "too much is kept", "%s: %d bytes in %d children", shape, root.size, len(root.children))
			}
		}
		latest, _ := leaf(29_999)
		assert.Equal(t, "title", root.children[0].Name, shape)
		assert.Equal(t, latest, root.children[len(root.children)-1].Name, shape)
		assert.False(t, root.Thinned.IsEmpty(), shape)
	}
}
