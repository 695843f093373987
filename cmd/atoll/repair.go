package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/xmlctx"
)

func newRepairCommand() *cobra.Command {
	var flags xmlFlags
	cmd := &cobra.Command{
		Use:   "repair [flags] [FILE]",
		Short: "Print an XML file, broken or not, as well-formed UTF-8",
		Long: `Print an XML file, broken or not, as well-formed UTF-8.

What is intact stays as it is written. Each repair is listed on standard error.
Naming the records helps it to keep damage inside the record that has it.`,
		Example: `  atoll repair feed.xml > mended.xml
  atoll repair --strict feed.xml > /dev/null   # is it well-formed?`,
		Args: takes(cobra.MaximumNArgs(1)),
	}
	flags.addTo(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := flags.check(cmd); err != nil {
			return err
		}
		paths := orStdin(args)
		file, err := openInput(cmd, paths[0])
		if err != nil {
			return err
		}
		defer file.Close() //nolint:errcheck // it is only read

		bar := newProgress(cmd, paths, flags.quiet)
		notes := &repairNotes{flags: &flags, file: inputName(paths[0]), say: func(line string) {
			bar.clear()
			_, _ = io.WriteString(cmd.ErrOrStderr(), line) // there is nowhere left to report to
		}}
		out := &watchedWriter{w: cmd.OutOrStdout()}
		err = xmlctx.Mend(out, watchedReader{file, func(n int) { bar.add(n); bar.draw() }}, flags.options(notes.file, notes)...)
		bar.clear()
		notes.finish()
		if err != nil && !out.failed {
			return xmlFailure(cmd, notes.file, err)
		}
		return err
	}
	return cmd
}

// watchedWriter tells an error in writing from one in reading.
type watchedWriter struct {
	w      io.Writer
	failed bool
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.w.Write(p)
	w.failed = w.failed || err != nil
	return n, err
}
