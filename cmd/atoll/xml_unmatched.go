package main

import (
	"io"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/report"
)

// unmatchedNames is the flags, such as "--html body", whose names no document so far has had.
type unmatchedNames struct {
	lock       sync.Mutex
	flags      []string
	hasReadOne bool
}

func (n *repairNotes) noteUnmatched(option, name string) {
	n.unmatched = append(n.unmatched, "--"+option+" "+name)
}

// add is for a document that has been read to its end.
func (u *unmatchedNames) add(flags []string) {
	u.lock.Lock()
	defer u.lock.Unlock()
	if u.hasReadOne {
		flags = slices.DeleteFunc(flags, func(flag string) bool { return !slices.Contains(u.flags, flag) })
	}
	u.flags, u.hasReadOne = flags, true
}

func (u *unmatchedNames) warn(cmd *cobra.Command) {
	u.lock.Lock()
	defer u.lock.Unlock()
	for _, flag := range u.flags {
		_, _ = io.WriteString(cmd.ErrOrStderr(), "atoll: "+report.Escape(flag)+" matches nothing in the input\n") // there is nowhere left to report to
	}
}
