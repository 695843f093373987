package emails

import (
	"testing"

	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func TestAddresses(t *testing.T) {
	pegtest.Accepts(t, Grammar, "Ask help.desk+eu@example.org, not @all or a@b... (café@mail.example.com).",
		[]Address{{"help.desk+eu", "example.org"}, {"café", "mail.example.com"}})
	pegtest.Accepts(t, Grammar, "None here.", nil)
}
