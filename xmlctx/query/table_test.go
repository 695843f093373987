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
	const input = `<r><i k="1" xmlns="urn:x"><none/><g><a>x</a></g><g><a/></g><g><a>z</a></g></i><i><m u="2">a <b>b</b></m></i></r>`
	rows, err := tableOf(t, input)
	require.NoError(t, err)
	assert.Empty(t, cmp.Diff([][]string{
		{"@k", "count(none)", "g/a", "m/@u", "m", "m/b"},
		{"1", "1", "x |  | z", "", "", ""},
		{"", "0", "", "2", "a b", "b"},
	}, rows))

	q, err := query.Compile(query.Fields(rows[0]...))
	require.NoError(t, err)
	for row, err := range q.Rows(strings.NewReader(input), xmlctx.WithRecord("i")) {
		require.NoError(t, err)
		rows = rows[1:]
		assert.Equal(t, rows[0], row.Cells())
	}
}

func TestNothingThatTellsRecordsApartIsLeftOut(t *testing.T) {
	for input, want := range map[string][][]string{
		"<i>Hello <b>you</b> there</i><i>plain</i>":                      {{".", "b"}, {"Hello you there", "you"}, {"plain", ""}},
		"<i>plain</i><i><b>1</b></i>":                                    {{".", "b"}, {"plain", ""}, {"1", "1"}},
		"<i>plain</i><i><n>1</n></i>":                                    {{"#text", "n"}, {"plain", ""}, {"", "1"}},
		"<i><t><b>x</b> <b>y</b></t></i><i><t>z</t></i>":                 {{"t", "t/b"}, {"x y", "x | y"}, {"z", ""}},
		"<i><g><n>1</n><m>2</m></g></i><i><g>none</g></i>":               {{"g", "g/n", "g/m"}, {"1 2", "1", "2"}, {"none", "", ""}},
		"<i><d>4<br/>5</d></i>":                                          {{"d"}, {"4 5"}},
		"<i><s m='why'/></i><i><s/></i><i/>":                             {{"s/@m", "count(s)"}, {"why", "1"}, {"", "1"}, {"", "0"}},
		"<i><a>1</a><null/></i><i><a/><null/></i>":                       {{"a"}, {"1"}, {""}},
		"<i><g><null/><a>1</a></g></i><i><l/></i><i><l><a>2</a></l></i>": {{"g/a", "l/a"}, {"1", ""}, {"", ""}, {"", "2"}},
	} {
		rows, err := tableOf(t, "<r>"+input+"</r>")
		require.NoError(t, err)
		assert.Equal(t, want, rows, input)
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

func TestDelimiters(t *testing.T) {
	cells := []string{"1;5", "x,y", "a\tb", "a,=b", "§", `"`}
	for delimiter, want := range map[rune]string{
		0:    `"1;5","x,y","a` + "\t" + `b","a,=b",§,""""`,
		';':  `"1;5";x,y;a` + "\t" + `b;"a,=b";§;""""`,
		'\t': "1;5\tx,y\t\"a\tb\"\t\"a,=b\"\t§\t" + `""""`,
		'§':  "1;5§x,y§a\tb" + `§"a,=b"§"§"§""""`,
	} {
		assert.Equal(t, want+"\n", string(query.CSV{Delimiter: delimiter}.AppendLine(nil, cells)))
	}
}
