package lint_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/examples/calculator"
	"github.com/atoll-peg/atoll/examples/config"
	"github.com/atoll-peg/atoll/examples/emails"
	"github.com/atoll-peg/atoll/examples/items"
	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/examples/tasks"
	"github.com/atoll-peg/atoll/examples/typedef"
	"github.com/atoll-peg/atoll/peg/lint"
)

func TestTheExampleGrammarsAreSound(t *testing.T) {
	assert.NoError(t, lint.Check(calculator.Grammar))
	assert.NoError(t, lint.Check(emails.Grammar))
	assert.NoError(t, lint.Check(items.Grammar))
	assert.NoError(t, lint.Check(json.Grammar))
	assert.NoError(t, lint.Check(tasks.Grammar))
	assert.NoError(t, lint.Check(typedef.Grammar))
	assert.NoError(t, lint.Check(python.Module))
	assert.NoError(t, lint.Check(config.Grammar))
	assert.NoError(t, lint.Check(java.Grammar))
	assert.NoError(t, lint.Check(java.Islands))
}
