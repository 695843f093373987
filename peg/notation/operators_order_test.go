package notation_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg/notation"
)

func TestTheLongerLiteralWinsBetweenRowsOfChoices(t *testing.T) {
	grammar := dataOf(t, `%skip _space
e <- OPERATORS(<[a-z]>, RIGHT('<<=' / '='), LEFT('=='), NONE('not' 'in' / '<=' / '<'), LEFT(_or), LEFT('<<' / '>>'), LEFT('|' / 'bitor'))
_or <- '||'
_space <- ' '`)
	for _, operator := range []string{"=", "<<=", "==", "<=", "<", "<<", ">>", "|", "||"} {
		value, err := grammar.Parse("a " + operator + " b")
		require.NoError(t, err, operator)
		application, _ := value.(*notation.Object)
		assert.Equal(t, notation.Text(operator), application.Get("op"))
	}
}
