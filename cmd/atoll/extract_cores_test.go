package main

import (
	"fmt"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
)

// largeFeed has many batches of records, with damage in and between them if that is wanted.
func largeFeed(damaged bool) string {
	var feed strings.Builder
	for n := range 8000 {
		fmt.Fprintf(&feed, "<i k='%d'><a>Nuts &amp; bolts of every size, in boxes of a hundred</a><b>%[1]d</b></i>\n", n)
		if damaged && n%700 == 699 {
			feed.WriteString([]string{"<i><a>R&D<b>1</b></i>", "</x>", "<i><a>1</a>", "& <y>"}[n/700%4])
		}
	}
	return "<r>" + feed.String() + "</r>"
}

func TestASecondCoreChangesNoByte(t *testing.T) {
	inFolder(t, map[string]string{"clean.xml": largeFeed(false), "damaged.xml": largeFeed(true)})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	on := func(cores int, line string) outcome {
		runtime.GOMAXPROCS(cores)
		var both strings.Builder // so that the order of results and messages counts
		status := run(strings.Fields(line), strings.NewReader(""), &both, &both)
		return outcome{status: status, stdout: both.String()}
	}
	for _, args := range []string{
		"clean.xml", "damaged.xml", "-r i --strict damaged.xml", "-r i --intact-only damaged.xml", "-r none clean.xml",
		"-r i --format csv damaged.xml", "-r i --format csv --field a,z --where b>4000 damaged.xml", "-r i damaged.xml clean.xml",
	} {
		want := on(1, "extract "+args)
		assert.NotEmpty(t, want.stdout, args)
		assert.Equal(t, want, on(4, "extract "+args), args)
	}
}

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, syscall.EPIPE }

func TestAClosedPipeLeavesNoGoroutine(t *testing.T) {
	inFolder(t, map[string]string{"large.xml": strings.Repeat(largeFeed(false), 4)})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	synctest.Test(t, func(t *testing.T) { // which fails if one is left
		var stderr strings.Builder
		assert.Equal(t, statusDone, run(strings.Fields("extract -r i large.xml"), strings.NewReader(""), closedPipe{}, &stderr))
		assert.Empty(t, stderr.String())
	})
}
