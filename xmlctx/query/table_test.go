package query_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/query"
)

// tableOf returns the names, and then the rows.
func tableOf(t *testing.T, input string) (rows [][]string, failure error) {
	t.Helper()
	var table query.Table
	for record, err := range xmlctx.Records(strings.NewReader(input), xmlctx.WithRecord("i")) {
		require.NoError(t, err)
		failure = table.Add(record)
	}
	rows = append(rows, table.Names())
	for cells, err := range table.Rows() {
		require.NoError(t, err)
		rows = append(rows, slices.Clone(cells))
	}
	require.NoError(t, table.Close())
	return rows, failure
}

func TestColumnsAreFieldsThatGiveTheirValues(t *testing.T) {
	const input = `<r><i k="1" xmlns="urn:x"><none/><g><a>x</a></g><g><a/></g><g><a>z</a></g></i><i>own<m u="2">a <b>b</b></m></i></r>`
	rows, err := tableOf(t, input)
	require.NoError(t, err)
	assert.Empty(t, cmp.Diff([][]string{
		{"@k", "g/a", "#text", "m/@u", "m", "m/b"},
		{"1", "x |  | z", "", "", "", ""},
		{"", "", "own", "2", "a b", "b"},
	}, rows))

	q, err := query.Compile(query.Fields(rows[0]...))
	require.NoError(t, err)
	for row, err := range q.Rows(strings.NewReader(input), xmlctx.WithRecord("i")) {
		require.NoError(t, err)
		rows = rows[1:]
		assert.Equal(t, rows[0], row.Cells())
	}
}

func TestALargeTableWaitsInAFileThatIsRemoved(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	value := strings.Repeat("x", 1000)
	rows, err := tableOf(t, "<r>"+strings.Repeat("<i><a>"+value+"</a></i>", 2500)+"<i><late>1</late></i></r>")
	require.NoError(t, err)
	require.Len(t, rows, 2502)
	assert.Equal(t, [][]string{{value, ""}, {"", "1"}}, rows[2500:])
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Empty(t, left)
}

func TestTooManyPathsAreAnError(t *testing.T) {
	var wide strings.Builder
	for n := range 70_000 {
		fmt.Fprintf(&wide, "<e%d>1</e%[1]d>", n)
	}
	rows, err := tableOf(t, "<r><i><a>1</a></i><i>"+wide.String()+"</i></r>")
	assert.ErrorIs(t, err, peg.ErrTooLarge)
	assert.Equal(t, [][]string{{"a"}, {"1"}}, rows)
}

func TestOnlyFormulasAreGuarded(t *testing.T) {
	for _, cell := range []string{"+5", "-1,50", "-5%", "-5 %", "-1 234,50", "+1,234.5", "-.5e-3", "a=b"} {
		assert.NotContains(t, string(query.CSV{}.AppendLine(nil, []string{cell})), "'")
	}
	for _, cell := range []string{"=1", "-1+A1", "+49 30 1234", "@a", " =1", "\t1", "-", "-1\n=A1"} {
		assert.Contains(t, string(query.CSV{}.AppendLine(nil, []string{cell})), "'"+cell)
		assert.NotContains(t, string(query.CSV{Verbatim: true}.AppendLine(nil, []string{cell})), "'")
	}
}
