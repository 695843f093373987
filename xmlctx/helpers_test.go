package xmlctx_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	_ "github.com/atoll-peg/atoll/internal/pegtest/seeded"
	"github.com/atoll-peg/atoll/xmlctx"
)

// outcome is all that Records gives for a document.
type outcome struct {
	records []string // as JSON, without repairs
	repairs [][]xmlctx.Repair
	outside []xmlctx.Repair
	err     string
}

func extractFrom(r io.Reader, options ...xmlctx.Option) (o outcome) {
	outside := xmlctx.WithRepairs(func(r xmlctx.Repair) { o.outside = append(o.outside, r) })
	for record, err := range xmlctx.Records(r, append(options[:len(options):len(options)], outside)...) {
		if err != nil {
			o.err = err.Error()
			break
		}
		o.repairs, record.Repairs = append(o.repairs, record.Repairs), nil
		o.records = append(o.records, string(record.AppendJSON(nil)))
	}
	return o
}

// extract also checks that the result does not depend on how the input arrives.
func extract(t require.TestingT, input string, options ...xmlctx.Option) outcome {
	whole := extractFrom(strings.NewReader(input), options...)
	if len(input) < 4096 {
		trickled := extractFrom(iotest.OneByteReader(strings.NewReader(input)), options...)
		require.ElementsMatch(t, whole.outside, trickled.outside, "input %q, a byte at a time", input)
		trickled.outside = whole.outside
		require.Equal(t, whole, trickled, "input %q, a byte at a time", input)
	}
	return whole
}

// repaired returns the indexes of the records with repairs.
func (o outcome) repaired() []int {
	indexes := []int{}
	for i, repairs := range o.repairs {
		if len(repairs) > 0 {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

var byI = xmlctx.WithRecord("i")

func mend(input string, options ...xmlctx.Option) (output string, repairs []xmlctx.Repair, err error) {
	var out bytes.Buffer
	note := xmlctx.WithRepairs(func(r xmlctx.Repair) { repairs = append(repairs, r) })
	err = xmlctx.Mend(&out, strings.NewReader(input), append(options[:len(options):len(options)], note)...)
	return out.String(), repairs, err
}

func wellFormed(input string) error {
	return xmlctx.Mend(io.Discard, strings.NewReader(input), xmlctx.WithStrict())
}

// checkInvariants is what must hold for any input at all.
func checkInvariants(t require.TestingT, input string, options ...xmlctx.Option) {
	got, fault := extract(t, input, append(options[:len(options):len(options)], byI)...), wellFormed(input)
	for _, record := range got.records {
		require.True(t, json.Valid([]byte(record)), "input %q gives %s", input, record)
	}
	for _, named := range [][]xmlctx.Option{options, append(options[:len(options):len(options)], byI)} {
		output, repairs, err := mend(input, named...)
		if err != nil {
			require.Error(t, fault, "input %q gives %v", input, err)
			continue
		}
		require.NoError(t, wellFormed(output), "input %q gives %q", input, output)
		if len(options) == 0 {
			require.Equal(t, fault == nil, len(repairs) == 0, "input %q has the fault %v and the repairs %v", input, fault, repairs)
		}
		decoder := xml.NewTokenDecoder(xmlctx.NewTokenReader(strings.NewReader(input), named...))
		for err == nil {
			_, err = decoder.Token()
		}
		require.ErrorIs(t, err, io.EOF, "input %q gives %v", input, err)
	}
}

func lines(parts ...string) string { return strings.Join(parts, "\n") }

func requireRecords(t *testing.T, got outcome, want ...string) {
	t.Helper()
	require.Empty(t, got.err)
	require.Equal(t, want, got.records)
}

func onlyRecord(t *testing.T, input string) (only *xmlctx.Record) {
	t.Helper()
	for record, err := range xmlctx.Records(strings.NewReader(input), byI) {
		require.NoError(t, err)
		require.Nil(t, only)
		only = record
	}
	return only
}
