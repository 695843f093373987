package xmlctx_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
	"github.com/atoll-peg/atoll/xmlctx"
)

// outcome is all that Records gives for a document.
type outcome struct {
	records []string // as JSON, without repairs
	repairs [][]xmlctx.Repair
	outside []xmlctx.Repair
	err     string
}

var unreadableName = regexp.MustCompile(`invalid XML name: .*([^ -~]|\\u)|expected (element|attribute) name`)

// isAboutName knows the errors about names that XML allows and encoding/xml does not.
func isAboutName(err error) bool { return unreadableName.MatchString(err.Error()) }

// anything takes any element.
type anything struct {
	Inner    string     `xml:",innerxml"`
	Children []anything `xml:",any"`
}

func extractFrom(r io.Reader, options ...xmlctx.Option) (o outcome) {
	outside := xmlctx.WithRepairs(func(r xmlctx.Repair) { o.outside = append(o.outside, r) })
	for record, err := range xmlctx.Records(r, append(options[:len(options):len(options)], outside)...) {
		if err != nil {
			o.err = err.Error()
			break
		}
		o.repairs, record.Repairs = append(o.repairs, record.Repairs), nil
		if err := record.Decode(new(anything)); err != nil && !isAboutName(err) {
			o.err = "Decode: " + err.Error()
		}
		if markup := string(record.AppendXML(nil)); wellFormed(markup) != nil {
			o.err = "AppendXML: " + markup
		}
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
	require.NotRegexp(t, "Decode|AppendXML", got.err, "input %q", input)
	if fault == nil && len(options) == 0 {
		strict := extractFrom(strings.NewReader(input), byI, xmlctx.WithStrict())
		require.Equal(t, strict.records, got.records, "input %q is well-formed", input)
	}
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
			repairs = slices.DeleteFunc(repairs, func(r xmlctx.Repair) bool { return strings.HasSuffix(r.Message, "read as it stands") })
			require.Equal(t, fault == nil, len(repairs) == 0, "input %q has the fault %v and the repairs %v", input, fault, repairs)
		}
		checkDecoders(t, input, named...)
	}
}

func checkDecoders(t require.TestingT, input string, options ...xmlctx.Option) {
	for _, decoder := range []*xml.Decoder{
		xml.NewTokenDecoder(xmlctx.NewTokenReader(strings.NewReader(input), options...)),
		xmlctx.NewDecoder(strings.NewReader(input), options...),
	} {
		var err error
		for err == nil {
			_, err = decoder.Token()
		}
		if !isAboutName(err) {
			require.ErrorIs(t, err, io.EOF, "input %q gives %v", input, err)
		}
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
