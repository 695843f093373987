package xmlctx_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
)

// damageCase comes from a file in testdata/damage, whose lines are:
//
//	== KIND        the kind of damage in the cases that follow, or "none"
//	with: OPTIONS  flags of the command, between commas, for the next input; the record is "i" unless this names one
//	in: INPUT      with escapes as in a Go string
//	intact: JSON   a record with no repairs
//	mended: JSON   a record with repairs, without those
type damageCase struct {
	place, kind, option, input string
	records                    []string
	mended                     []int
}

func readCases(t *testing.T) (cases []damageCase) {
	t.Helper()
	paths, err := filepath.Glob("testdata/damage/*.txt")
	require.NoError(t, err)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		kind, option := "", ""
		for n, line := range strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n") {
			place := filepath.Base(path) + ":" + strconv.Itoa(n+1)
			switch key, value, _ := strings.Cut(line, " "); key {
			case "", "#":
			case "==":
				kind = value
			case "with:":
				option = value
			case "in:":
				input, err := strconv.Unquote(`"` + strings.ReplaceAll(value, `"`, `\"`) + `"`)
				require.NoError(t, err, place)
				cases, option = append(cases, damageCase{place: place, kind: kind, option: option, input: input, mended: []int{}}), ""
			default:
				require.Contains(t, []string{"intact:", "mended:"}, key, place)
				last := &cases[len(cases)-1]
				if key == "mended:" {
					last.mended = append(last.mended, len(last.records))
				}
				last.records = append(last.records, value)
			}
		}
	}
	return cases
}

func (c damageCase) options() (options []xmlctx.Option) {
	if !strings.Contains(c.option, "record=") {
		options = append(options, byI)
	}
	for option := range strings.FieldsFuncSeq(c.option, func(r rune) bool { return r == ',' }) {
		flag, name, _ := strings.Cut(strings.TrimSpace(option), "=")
		options = append(options, map[string]xmlctx.Option{
			"record": xmlctx.WithRecord(name), "raw": xmlctx.WithRaw(name), "leaf": xmlctx.WithLeaf(name),
			"text": xmlctx.WithText(name), "html": xmlctx.WithHTML(name),
			"markdown": xmlctx.WithMarkdown(), "sgml": xmlctx.WithSGML(), "keep-space": xmlctx.WithKeepSpace(), "namespaces": xmlctx.WithNamespaces(),
		}[flag])
	}
	return options
}

func wordingOf(kind *fault.Kind) *regexp.Regexp {
	return regexp.MustCompile("^" + strings.NewReplacer(`\$1`, ".*", `\$2`, ".*").Replace(regexp.QuoteMeta(kind.Problem+"; "+kind.Remedy)) + "$")
}

func TestKindsOfDamage(t *testing.T) {
	cases, kinds := readCases(t), map[string]*fault.Kind{}
	for _, kind := range fault.All {
		kinds[kind.Name] = kind
		assert.True(t, slices.ContainsFunc(cases, func(c damageCase) bool { return c.kind == kind.Name }), "%s has no case", kind.Name)
	}
	for _, c := range cases {
		t.Run(c.kind+" at "+c.place, func(t *testing.T) {
			got := extract(t, c.input, c.options()...)
			requireRecords(t, got, c.records...)
			assert.Equal(t, c.mended, got.repaired())
			repairs := slices.Concat(append(got.repairs, got.outside)...)
			if c.kind == "none" {
				assert.Empty(t, repairs)
			} else {
				require.Contains(t, kinds, c.kind)
				if kinds[c.kind] == fault.DroppedTags { // which only Mend reports
					_, repairs, _ = mend(c.input, c.options()...)
				}
				wording := wordingOf(kinds[c.kind])
				assert.True(t, slices.ContainsFunc(repairs, func(r xmlctx.Repair) bool { return wording.MatchString(r.Message) }), "%v", repairs)
			}
			checkMended(t, c.input, c.options()...)
		})
	}
}

// checkMended checks that whatever is written as XML is well-formed.
func checkMended(t *testing.T, input string, options ...xmlctx.Option) {
	t.Helper()
	output, _, err := mend(input, options...)
	require.NoError(t, err)
	assert.NoError(t, wellFormed(output), output)
	_, _, err = mend(output, append(options, xmlctx.WithStrict())...)
	assert.NoError(t, err, output)
	checkDecoders(t, input, options...)
}
