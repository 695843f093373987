package gen_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/gen"
)

func TestAnAuthorsOwnCheck(t *testing.T) {
	p := newProgram(t)
	name := p.add("testdata/checker/ports.peg", func(start peg.Matcher, name string) ([]byte, error) {
		return gen.Options{Package: name, Comments: true, Places: true}.Source(start)
	})
	checker, err := os.ReadFile("testdata/checker/checker.go")
	require.NoError(t, err)
	p.write(name+"/neighbour.go", append([]byte("package "+name), checker[len("package ports"):]...))
	fmt.Fprintf(&p.calls, "%s.Check(%q)\n", name, "group a:\n  # public\n  web = 80\n  db = 99999\n")
	assert.Equal(t, "web # public\nin:4:8: no such port\n{0 43}\n", p.run())
}
