package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/peg/lsp"
)

func newLSPCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp [flags] [GRAMMAR]",
		Short: "Serve a grammar's language, or .peg files, to an editor",
		Long: `Serve a grammar's language to an editor, by the language server protocol on standard input and
output: errors with quick fixes, completion, definitions, references, renaming, folding, an outline,
colours and formatting. The grammar is loaded again when its file changes, or one that it imports.

With no grammar it serves .peg files, with their errors, lint findings and help.

An editor starts this command. It exits 0 after a shutdown request, and 1 if the editor leaves without one.`,
		Example: `  atoll lsp tasks.peg
  atoll lsp`,
		Args: takes(cobra.MaximumNArgs(1)),
		RunE: serveEditor,
	}
	cmd.Flags().Bool("stdio", false, "use standard input and output, as it does anyway; editors pass this")
	cmd.Flags().Int("clientProcessId", 0, "ignored; some editors pass this")
	cobra.CheckErr(cmd.Flags().MarkHidden("clientProcessId"))
	return readsGrammar(cmd)
}

func serveEditor(cmd *cobra.Command, args []string) (err error) {
	server, start := lsp.ForNotation(currentVersion()), cmd.Flag(startFlag).Value.String()
	switch {
	case len(args) == 0 && start != "":
		return usageError(cmd, errors.New("--start needs a grammar"))
	case len(args) == 0:
	case args[0] == stdinArg:
		return usageError(cmd, errors.New("standard input is for the editor, so the grammar must be a file"))
	default:
		if server, err = lsp.Load(args[0], lsp.WithStart(start), lsp.WithName("atoll", currentVersion())); err != nil {
			return err
		}
	}
	err = server.Serve(cmd.Context(), cmd.InOrStdin(), unbuffered{cmd.OutOrStdout()})
	if errors.Is(err, lsp.ErrNoShutdown) {
		return reject(cmd, err)
	}
	return err
}

// unbuffered lets each message out at once.
type unbuffered struct{ io.Writer }

func (w unbuffered) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if out, isBuffered := w.Writer.(*output); isBuffered && err == nil {
		err = out.Flush()
	}
	return n, err
}
