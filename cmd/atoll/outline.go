package main

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/archive"
)

func newOutlineCommand() *cobra.Command {
	var flags xmlFlags
	cmd := &cobra.Command{
		Use:   "outline [flags] [FILE...]",
		Short: "Show what XML files hold, and how to extract it",
		Long: `Show what XML files hold, and how to extract it.

Each path of elements and attributes is printed with its count, a sample value and its repairs.
The likely record is marked, and the last line is an extract command to start from.`,
		Example: `  atoll outline export.zip
  atoll outline --verbose feed.xml   # also list each repair
  head -c 10M huge.xml.bz2 | atoll outline`,
	}
	flags.addTo(cmd)
	cmd.Flag("verbose").Usage = "list every repair, and not only their numbers"

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		paths := orStdin(args)
		if err := flags.check(cmd, paths); err != nil {
			return err
		}
		flags.skipsAuxiliary = len(flags.records) == 0
		var outline xmlctx.Outline
		status := flags.inTurn(cmd, paths, flags.strict, func(doc archive.Document, notes *repairNotes) error {
			options := flags.options(notes)
			var loss *xmlctx.Repair
			if !flags.verbose {
				options = append(options, xmlctx.WithRepairs(func(repair xmlctx.Repair) {
					if loss == nil && repair.Kind == xmlctx.DataLoss {
						loss = &repair
					}
				}))
			}
			err := outline.Add(doc.Content, options...)
			if err != nil && loss != nil { // it may be the cause
				notes.add(*loss)
			}
			return err
		})
		if len(outline.Roots) > 0 {
			lines := linesOf(&outline)
			text := append(appendTree(nil, lines), summaryOf(&outline)...)
			if _, err := fmt.Fprintf(cmd.OutOrStdout(), "%s\n%s\n", text, suggestion(cmd, flags.records, &outline, lines, args)); err != nil {
				return err
			}
		}
		return status.asError()
	}
	return cmd
}

// outlineLine is a path in its place.
type outlineLine struct {
	*xmlctx.OutlinePath
	parent   *outlineLine
	depth    int
	isRecord bool
	record   *outlineLine // the outermost one that it is, or is in
}

func isAttr(path *xmlctx.OutlinePath) bool { return strings.HasPrefix(path.Name, "@") }

func linesOf(outline *xmlctx.Outline) (lines []*outlineLine) {
	var add func(parent *outlineLine, paths []*xmlctx.OutlinePath)
	add = func(parent *outlineLine, paths []*xmlctx.OutlinePath) {
		for _, attrs := range []bool{true, false} {
			for _, path := range paths {
				if isAttr(path) != attrs {
					continue
				}
				line := &outlineLine{OutlinePath: path, parent: parent}
				if parent != nil {
					line.depth, line.record = parent.depth+1, parent.record
				}
				if line.isRecord = path.IsRecord && line.record == nil; line.isRecord {
					line.record = line
				}
				lines = append(lines, line)
				add(line, path.Children)
			}
		}
	}
	add(nil, outline.Roots)
	return lines
}

func (l *outlineLine) label() string {
	label := strings.Repeat("  ", l.depth) + report.Escape(l.Name)
	if l.isRecord {
		label += " (record)"
	}
	return label
}

func appendTree(out []byte, lines []*outlineLine) []byte {
	const widestLabel, widestSample = 48, 48
	counts, labels := len("count"), len("path")
	for _, line := range lines {
		counts, labels = max(counts, len(strconv.Itoa(line.Count))), max(labels, min(utf8.RuneCountInString(line.label()), widestLabel))
	}
	out = fmt.Appendf(out, "%*s  %-*s  sample\n", counts, "count", labels, "path")
	for _, line := range lines {
		sample := []rune(strings.Join(strings.Fields(line.Sample), " "))
		if len(sample) > widestSample {
			sample = append(sample[:widestSample-1], '…')
		}
		shown := report.Escape(string(sample))
		if line.Repairs > 0 {
			shown = strings.TrimSpace(shown + "  [" + counted(line.Repairs, "repair") + "]")
		}
		out = append(bytes.TrimRight(fmt.Appendf(out, "%*d  %-*s  %s", counts, line.Count, labels, line.label(), shown), " "), '\n')
	}
	return out
}

func summaryOf(outline *xmlctx.Outline) (summary string) {
	if outline.Unlisted > 0 {
		summary += fmt.Sprintf("Elements and attributes whose paths are too many or too deep to list: %d\n", outline.Unlisted)
	}
	if outline.Repairs > 0 {
		summary += counted(outline.Repairs, "repair") + " in all (--verbose)\n"
	}
	if summary != "" {
		summary = "\n" + summary
	}
	return summary
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func (l *outlineLine) child(names ...string) *xmlctx.OutlinePath {
	for _, name := range names {
		if i := slices.IndexFunc(l.Children, func(path *xmlctx.OutlinePath) bool { return path.Name == name && path.Sample != "" }); i >= 0 {
			return l.Children[i]
		}
	}
	return nil
}
