package main

import (
	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/archive"
)

func newRepairCommand() *cobra.Command {
	var flags xmlFlags
	cmd := &cobra.Command{
		Use:   "repair [flags] [FILE]",
		Short: "Print an XML file, broken or not, as well-formed UTF-8",
		Long: `Print an XML file, broken or not, as well-formed UTF-8.

What is intact stays as it is written. Each repair is listed on standard error.
Naming the records helps it to keep damage inside the record that has it.
The XML members of an archive are joined into one document.`,
		Example: `  atoll repair feed.xml > mended.xml
  atoll repair --strict feed.xml > /dev/null   # is it well-formed?`,
		Args: takes(cobra.MaximumNArgs(1)),
	}
	flags.addTo(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		paths := orStdin(args)
		if err := flags.check(cmd, paths); err != nil {
			return err
		}
		merger, count := xmlctx.NewMerger(cmd.OutOrStdout()), 0
		status := flags.inTurn(cmd, paths, true, func(doc archive.Document, notes *repairNotes) error {
			if count++; count == 2 {
				notes.note(": this and any later members are put under one root with the first")
			}
			return merger.Add(doc.Content, flags.options(notes)...)
		})
		if status != statusDone {
			return status
		}
		return merger.Finish()
	}
	return cmd
}
