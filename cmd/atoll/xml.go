package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx"
)

// xmlFlags is the flags of every command that reads XML.
type xmlFlags struct {
	records, raw, leaf, empty  []string
	text, html                 []string
	strict, quiet, verbose     bool
	sgml, namespaces, markdown bool
	// skipsAuxiliary says to read only the main content of an office file.
	skipsAuxiliary          bool
	unmatched               unmatchedNames
	encoding                string
	maxRecord, maxExpansion sizeFlag
	maxDepth                uint
}

func (f *xmlFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.maxRecord, f.maxExpansion = xmlctx.DefaultMaxRecord, xmlctx.DefaultMaxExpansion
	flags.VarP((*pathsFlag)(&f.records), "record", "r", "the `NAME` of the records, or a path such as channel/item or /dblp/* (default: the likeliest element)")
	flags.StringSliceVar(&f.raw, "raw", nil, "read the content of `NAME` as text, markup and all")
	flags.StringSliceVar(&f.text, "text", nil, "make the content of `NAME` a string: all its text, in reading order")
	flags.StringSliceVar(&f.html, "html", nil, "make the content of `NAME` a string of HTML, however it is written")
	flags.StringSliceVar(&f.leaf, "leaf", nil, "a hint that `NAME` holds only text")
	flags.StringSliceVar(&f.empty, "empty", nil, "a hint that `NAME` holds nothing")
	flags.BoolVar(&f.sgml, "sgml", false, "let leaves omit their end tags, as in OFX")
	flags.BoolVar(&f.namespaces, "namespaces", false, "apply Namespaces in XML 1.0 too")
	flags.BoolVar(&f.markdown, "markdown", false, "outside records, read fenced and inline code as text")
	flags.BoolVar(&f.strict, "strict", false, "repair nothing: stop at the first fault, and exit 1")
	flags.StringVar(&f.encoding, "encoding", "", "read the input in the encoding `NAME`, whatever it says")
	flags.Var(&f.maxRecord, "max-record", "limit on the size of a record")
	flags.Var(&f.maxExpansion, "max-expansion", "limit on what entities add to a record")
	flags.UintVar(&f.maxDepth, "max-depth", xmlctx.DefaultMaxDepth, "limit on nested elements")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print no repairs or notes, but only errors and warnings about a query or a flag")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, fmt.Sprintf("list every repair, and not only the first %d of a file", shownRepairs))
}

// check finds wrong usage before any file is read.
func (f *xmlFlags) check(cmd *cobra.Command, paths []string) error {
	if first := slices.Index(paths, stdinArg); first >= 0 && slices.Contains(paths[first+1:], stdinArg) {
		return usageError(cmd, errors.New("standard input can be read only once"))
	}
	for _, path := range f.records {
		if err := checkRecord(path); err != nil {
			return usageError(cmd, err)
		}
	}
	for _, name := range slices.Concat(f.raw, f.text, f.html, f.leaf, f.empty) {
		if !isElementName(name) {
			return usageError(cmd, fmt.Errorf("%q is not the name of an element", name))
		}
	}
	for _, err := range xmlctx.Records(strings.NewReader("<a/>"), xmlctx.WithEncoding(f.encoding)) {
		if errors.Is(err, xmlctx.ErrEncoding) {
			return usageError(cmd, err)
		}
	}
	return nil
}

// isElementName allows what XML forbids but the reader takes, such as "first name".
func isElementName(name string) bool {
	return name != "" && !strings.ContainsAny(name, "<>/") && name == strings.TrimSpace(name)
}

func checkRecord(path string) error {
	steps := strings.Split(path, "/")
	for i, step := range steps {
		switch isLast := i == len(steps)-1; {
		case strings.Contains(step, "["):
			return fmt.Errorf("the record %q has a condition; give that to --where", path)
		case strings.Contains(step, "|"):
			return fmt.Errorf("the record %q is no name; separate several by commas", path)
		case strings.HasPrefix(step, "{") && strings.Contains(path, "}"):
			return fmt.Errorf("the record %q has a namespace; give its name, and test namespace-uri() with --where", path)
		case step == "" && !isLast:
		case !isElementName(step) || step == "." || step == ".." || step[0] == '@':
			return fmt.Errorf("%q is not the name of an element, or a path that ends in one", path)
		}
	}
	return nil
}

func (f *xmlFlags) options(notes *repairNotes) []xmlctx.Option {
	options := []xmlctx.Option{
		xmlctx.WithFile(notes.file), xmlctx.WithEncoding(f.encoding), xmlctx.WithRepairs(notes.add),
		xmlctx.WithRecord(f.records...), xmlctx.WithRaw(f.raw...), xmlctx.WithLeaf(f.leaf...), xmlctx.WithEmpty(f.empty...),
		xmlctx.WithUnmatched(notes.noteUnmatched), xmlctx.WithText(f.text...), xmlctx.WithHTML(f.html...),
		xmlctx.WithMaxRecord(int(f.maxRecord)), xmlctx.WithMaxExpansion(int(f.maxExpansion)),
		xmlctx.WithMaxDepth(int(min(f.maxDepth, math.MaxInt))),
	}
	if f.strict {
		options = append(options, xmlctx.WithStrict())
	}
	if f.sgml {
		options = append(options, xmlctx.WithSGML())
	}
	if f.markdown {
		options = append(options, xmlctx.WithMarkdown())
	}
	if f.namespaces {
		options = append(options, xmlctx.WithNamespaces())
	}
	return options
}

var xmlOptionsAsFlags = strings.NewReplacer(
	"(xmlctx.WithMaxRecord)", "(--max-record)", "(xmlctx.WithMaxDepth)", "(--max-depth)", "(xmlctx.WithMaxExpansion)", "(--max-expansion)")

// xmlFailure prints why a file could not be read to its end, and returns the status for that.
func xmlFailure(cmd *cobra.Command, name string, err error) exitStatus {
	status := exitStatus(statusRejected)
	if placed, ok := errors.AsType[*peg.Error](err); ok {
		placed.Cause = errors.New(xmlOptionsAsFlags.Replace(placed.Message()))
	} else if _, none := errors.AsType[*xmlctx.NoRecordsError](err); none || errors.Is(err, xmlctx.ErrNotXML) {
		err = fmt.Errorf("%s: %w", name, err)
	} else if status = statusTrouble; !strings.Contains(err.Error(), name) {
		err = fmt.Errorf("%s: %w", name, err)
	}
	complain(cmd, err)
	return status
}

// shownRepairs keeps a file that is broken throughout from flooding the terminal.
const shownRepairs = 100

// repairNotes words the repairs of one file that no record carries.
type repairNotes struct {
	flags *xmlFlags
	file  string
	say   func(line string)
	count int
	// losses is the last that are not listed. Those found at the end of a file are about all of it.
	losses    []xmlctx.Repair
	saidSGML  bool
	unmatched []string
}

func (n *repairNotes) add(repair xmlctx.Repair) {
	if n.count++; n.count <= shownRepairs || n.flags.verbose {
		n.note(":" + repair.String())
	} else if repair.Kind == xmlctx.DataLoss {
		const shownLosses = 3
		n.losses = append(n.losses[max(len(n.losses)-shownLosses+1, 0):], repair)
	}
}

func (n *repairNotes) note(afterName string) {
	if !n.flags.quiet {
		n.warn(afterName)
	}
}

func (n *repairNotes) warn(afterName string) { n.say(report.Escape(n.file+afterName) + "\n") }

func (n *repairNotes) suggestSGML(record *xmlctx.Record) {
	if len(record.Repairs) > 0 && !n.flags.sgml && !n.saidSGML && record.Name() == "STMTTRN" {
		n.saidSGML = true
		n.note(": this looks like OFX, whose leaves need no end tags (--sgml)")
	}
}

func (n *repairNotes) finish() {
	for _, loss := range n.losses {
		n.note(":" + loss.String())
	}
	if more := n.count - shownRepairs - len(n.losses); more > 0 && !n.flags.verbose {
		n.note(fmt.Sprintf(": %d more repairs are not listed (--verbose)", more))
	}
}
