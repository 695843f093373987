// Command atoll extracts records from broken XML, and runs and inspects PEG grammars.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set by the release script. Otherwise it comes from the module's build information.
var version string

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// The exit statuses.
const (
	statusDone     = 0
	statusRejected = 1 // the input was rejected, or findings were reported
	statusTrouble  = 2 // wrong usage, a bad grammar or an I/O error
)

// exitStatus ends a command that has already said why.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	out := newOutput(stdout)
	root := newRootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(out)
	root.SetErr(afterOutput{out, stderr})

	err := root.Execute()
	if writeErr := out.Flush(); isClosedPipe(writeErr) {
		return statusDone
	} else if writeErr != nil {
		err = fmt.Errorf("cannot write the output: %w", writeErr)
	}
	if status, said := errors.AsType[exitStatus](err); said {
		return int(status)
	}
	if err != nil {
		complain(root, err)
		return statusTrouble
	}
	return statusDone
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "atoll",
		Short: "Extract records from broken XML, and run and inspect PEG grammars",
		Long: `Extract records from broken XML, and run and inspect PEG grammars.

A file named - is standard input. The exit status is 0 when the work is done, 1 when the input
was rejected or there are findings, and 2 for wrong usage, a bad grammar or an I/O error.`,
		Example: `  atoll extract --record item feed.xml
  atoll parse tasks.peg plan.txt
  atoll check tasks.peg
  atoll fmt --grammar tasks.peg plan.txt
  atoll view tasks.peg plan.txt > plan.html
  source <(atoll completion bash)`,
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(newExtractCommand(), newOutlineCommand(), newRepairCommand())
	root.AddCommand(newParseCommand(), newFindCommand(), newCheckCommand(), newFmtCommand(), newTestCommand(), newGenCommand(), newTraceCommand(), newViewCommand())
	root.AddCommand(newLSPCommand())
	return root
}

// The help lists the commands by how often they are used.
func init() { cobra.EnableCommandSorting = false }

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nusage: %s\nRun '%s --help' for more", err, cmd.UseLine(), cmd.CommandPath())
}

// takes checks a command's arguments, and shows its usage when they are wrong.
func takes(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return usageError(cmd, err)
		}
		return nil
	}
}

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}
