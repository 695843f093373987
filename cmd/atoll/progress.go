package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
)

const (
	// Work that is done sooner than this needs no bar.
	progressDelay    = 300 * time.Millisecond
	progressInterval = 100 * time.Millisecond
	progressCells    = 30
	// smallInput is too little to show progress for, however slowly it arrives.
	smallInput = 4 << 20
	// smallPacked is the same for compressed input, of which XML often has a fiftieth of its size.
	smallPacked = smallInput / 64
)

// progress is a bar on standard error. It is safe for concurrent use, since a Read may go on in another goroutine.
type progress struct {
	w      io.Writer // nil if there is no bar
	total  int64     // 0 if it is not known
	done   atomic.Int64
	packed atomic.Bool

	lock  sync.Mutex
	next  time.Time
	shown int // the width of what is on the screen
}

// newProgress shows a bar only on a terminal that the results do not go to.
func newProgress(cmd *cobra.Command, paths []string, quiet bool) *progress {
	p := &progress{next: time.Now().Add(progressDelay)}
	if quiet || !isTerminal(cmd.ErrOrStderr()) || isTerminal(cmd.OutOrStdout()) {
		return p
	}
	p.w = cmd.ErrOrStderr()
	if ordered, ok := p.w.(afterOutput); ok {
		p.w = ordered.messages // the results go elsewhere, and need no flush
	}
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == stdinArg {
			info, err = os.Stdin.Stat()
		}
		if err == nil && !info.Mode().IsRegular() && !info.IsDir() {
			p.total = 0
			break
		} else if err == nil {
			p.total += info.Size()
		}
	}
	return p
}

func (p *progress) add(bytes int) { p.done.Add(int64(bytes)) }

func (p *progress) draw() {
	p.lock.Lock()
	defer p.lock.Unlock()
	done, small := p.done.Load(), int64(smallInput)
	if p.packed.Load() {
		small = smallPacked
	}
	if p.w == nil || max(done, p.total) < small || time.Now().Before(p.next) {
		return
	}
	line := megabytes(done)
	if p.total > 0 {
		share := min(float64(done)/float64(p.total), 1)
		line = fmt.Sprintf("[%-*s] %3.0f%% of %s", progressCells, strings.Repeat("#", int(share*progressCells)), 100*share, megabytes(p.total))
	}
	_, _ = fmt.Fprintf(p.w, "\r%-*s", p.shown, line) // a bar is not worth an error
	p.shown, p.next = max(p.shown, len(line)), time.Now().Add(progressInterval)
}

func megabytes(size int64) string {
	if size < smallInput {
		return fmt.Sprintf("%.1f MB", float64(size)/1e6)
	}
	return fmt.Sprintf("%d MB", size/1e6)
}

func (p *progress) clear() {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.shown > 0 {
		_, _ = fmt.Fprint(p.w, "\r", strings.Repeat(" ", p.shown), "\r")
		p.shown = 0
	}
}
