package grammartest

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/report"
)

// attributes is what the lines below the name of a case say.
type attributes struct {
	// These are tree-sitter's.
	skips, mustFail, failsFast bool
	platforms, languages       []string

	recovers, isQuoted             bool
	isData, hasPlaces, hasComments bool
}

var knownAttributes = []string{":skip", ":error", ":data", ":places", ":comments", ":recover", ":quoted", ":fail-fast", ":platform(NAME)", ":language(NAME)"}

// systems is the values of GOOS.
var systems = strings.Fields("aix android darwin dragonfly freebsd illumos ios js linux netbsd openbsd plan9 solaris wasip1 windows")

func (a *attributes) add(written string) error {
	if name, ok := argumentOf(":platform", written); ok {
		system := strings.Replace(name, "macos", "darwin", 1)
		if !slices.Contains(systems, system) {
			return fmt.Errorf("got the platform %s, want one such as linux, macos or windows", report.Quote(name))
		}
		a.platforms = append(slices.Clip(a.platforms), system)
		return nil
	}
	if name, ok := argumentOf(":language", written); ok {
		a.languages = append(slices.Clip(a.languages), name)
		return nil
	}
	flag := map[string]*bool{
		":skip": &a.skips, ":error": &a.mustFail, ":fail-fast": &a.failsFast,
		":data": &a.isData, ":places": &a.hasPlaces, ":comments": &a.hasComments,
		":recover": &a.recovers, ":quoted": &a.isQuoted,
		":cst": new(bool), // It chooses among tree-sitter's ways to print a tree, and we have one.
	}[written]
	if flag == nil {
		return fmt.Errorf("got the attribute %s, want %s", report.Quote(written), report.List(knownAttributes))
	}
	*flag = true
	a.isData = a.isData || a.hasPlaces || a.hasComments
	return nil
}

func argumentOf(attribute, written string) (argument string, ok bool) {
	argument, opens := strings.CutPrefix(written, attribute+"(")
	argument, closes := strings.CutSuffix(argument, ")")
	return argument, opens && closes && argument != ""
}

func (a attributes) isSkipped(language string) bool {
	allows := func(list []string, name string) bool { return len(list) == 0 || slices.Contains(list, name) }
	return a.skips || !allows(a.platforms, runtime.GOOS) || !allows(a.languages, language)
}
