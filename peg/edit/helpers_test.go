package edit_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit"
	"github.com/atoll-peg/atoll/peg/notation"
)

// language makes an editor, whatever its grammar's values are.
type language func(input string) (*edit.Editor, error)

func languageOf[T any](grammar func() *peg.Grammar[T]) language {
	grammar = sync.OnceValue(grammar)
	return func(input string) (*edit.Editor, error) { return edit.New(grammar(), input) }
}

func written(source string) language {
	return languageOf(func() *peg.Grammar[struct{}] {
		rules, err := notation.Parse("test.peg", source)
		if err != nil {
			panic(err)
		}
		return peg.MustCompile(rules.Start())
	})
}

var jobs = written(`%comment '#'
%skip indent
file  <- LINES(_item)
_item <- job / set / note
job   <- 'job' word BRACKETS('(', word ** ',', ')')? ':' NEWLINE BLOCK(_item)
note  <- 'note' ':' TEXT
set   <- word '=' sum NEWLINE
sum   <- OPERATORS(word / list / text / BRACKETS('(', sum, ')'), LEFT('+'), LEFT('*'))
list  <- BRACKETS('[', (sum ++ ',' ','?)?, ']')
text  <- <'"' [^"]* '"'>
word  <- NAME([a-z]+)`)

// free makes a language with free white space and C's comments of its first rules.
func free(rules string) language {
	return written("%skip _space\n" + rules + `
word   <- NAME([a-z]+)
_space <- [ \t\r\n] / '//' [^\r\n]* / '/*' (!'*/' .)* '*/'`)
}

// change edits the first node of a name that starts with a text. "word a" names one, and so does "list".
type change func(*testing.T, *edit.Editor)

func find(t *testing.T, e *edit.Editor, which string) *peg.Node {
	t.Helper()
	name, text, _ := strings.Cut(which, " ")
	for n := range e.Tree().All() {
		if n.Name == name && strings.HasPrefix(strings.TrimSpace(n.Text), text) {
			return n
		}
	}
	require.Fail(t, "no such node", which)
	return nil
}

func changing(method func(*edit.Editor, *peg.Node, string)) func(which, text string) change {
	return func(which, text string) change {
		return func(t *testing.T, e *edit.Editor) { method(e, find(t, e, which), text) }
	}
}

var (
	put    = changing((*edit.Editor).Replace)
	before = changing((*edit.Editor).InsertBefore)
	after  = changing((*edit.Editor).InsertAfter)
	add    = changing((*edit.Editor).Append)
)

func drop(which string) change {
	return func(t *testing.T, e *edit.Editor) { e.Delete(find(t, e, which)) }
}

// gives checks the output of some changes. An error is wanted as "! " and its text.
func (l language) gives(t *testing.T, input, want string, changes ...change) {
	t.Helper()
	e, err := l(input)
	require.NoError(t, err, input)
	for _, change := range changes {
		change(t, e)
	}
	got, err := e.Apply()
	if err != nil {
		assert.Empty(t, got)
		got = "! " + err.Error()
	}
	assert.Equal(t, want, got, "from %q", input)
}
