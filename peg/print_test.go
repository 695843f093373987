package peg_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

var listOfWords = peg.MustCompile(peg.Named("list", c.SepBy(peg.Named("word", c.Ident()), c.Lit(","))))

func ExampleGrammar_WriteOutline() {
	_ = listOfWords.WriteOutline(os.Stdout, "reef,lagoon")
	// Output:
	// list
	//   word "reef"
	//   word "lagoon"
}

type fullDisk struct{ writes int }

var errDiskIsFull = errors.New("the disk is full")

func (d *fullDisk) Write([]byte) (int, error) {
	d.writes++
	return 0, errDiskIsFull
}

func TestPrintingStopsAtTheWritersFirstError(t *testing.T) {
	var disk fullDisk
	require.ErrorIs(t, listOfWords.WriteJSON(&disk, strings.Repeat("a,", 10_000)+"z"), errDiskIsFull)
	require.Equal(t, 1, disk.writes)
}

func TestNothingIsPrintedForRejectedInput(t *testing.T) {
	var disk fullDisk
	require.ErrorAs(t, listOfWords.WriteJSON(&disk, "a,"), new(*peg.Error))
	require.Zero(t, disk.writes)
}
