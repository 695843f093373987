package namespace

import (
	"cmp"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece/piecetest"
)

func TestMend(t *testing.T) {
	for input, want := range map[string]string{
		`<p:a xmlns:p="u" xml:lang="x" p:k="1" k="2"><p:b/></p:a>`: "",
		`<a><b xmlns:dc="u"/><dc:c><dc:d/></dc:c></a>`:             `<a><b xmlns:dc="u"/><dc:c xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:d/></dc:c></a>`,
		`<a xmlns:p="" p:k="1"/>`:                                  `<a xmlns:p="urn:x-undeclared:p" p:k="1"/>`,
		`<xmlns:a b:="1"></xmlns:a>`:                               `<xmlns_a b_="1"></xmlns_a>`,
		`<a xmlns="` + XML + `" xmlns:xmlns="u"><?p:q r?></a>`:     `<a><?p_q r?></a>`,
	} {
		var (
			c      Checker
			out    []piece.Piece
			faulty bool
		)
		for _, pc := range piecetest.Of(input) {
			var faults []fault.Fault
			out, faults = c.Mend(out, &pc)
			faulty = faulty || len(faults) > 0
		}
		assert.Equal(t, cmp.Or(want, input), piecetest.XML(out))
		assert.Equal(t, want != "", faulty, input)
	}
}
