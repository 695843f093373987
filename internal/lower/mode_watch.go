package lower

// This file is how a mode follows the rounds of a loop.

// Progress is how far a loop has got.
type Progress struct {
	Pos, Rounds int
	Values      int // how many it has on the stack, with that of the item before a list
}

// Watch is called when a loop starts. It may move the loop on, and returns nil if it has no interest in this one.
type Watch func(s *State, at Progress) (Watcher, Progress)

// Watcher follows one run of a loop.
type Watcher interface {
	// Before comes before each round. With the step Jumped, it returns where the loop has got to.
	Before(s *State, at Progress) (Progress, Step)
	// KeepsValue comes after each round that counts.
	KeepsValue(s *State) bool
	// End comes last. If a round has failed the whole loop, the position is where that began.
	End(s *State, at Progress, matched bool)
}

// Step is what a watcher has a loop do next.
type Step uint8

// The steps.
const (
	GoOn     Step = iota
	OneRound      // match the next round on its own, and not as part of a run of characters
	Jumped        // ask again, from where the watcher has moved to
	Leave
)

// Add adds a watch. Those that were added earlier come first, and end last.
func (r *Loop) Add(watch Watch) {
	outer := r.watch
	if outer == nil {
		r.watch = watch
		return
	}
	r.watch = func(s *State, at Progress) (Watcher, Progress) {
		first, at := outer(s, at)
		second, at := watch(s, at)
		switch {
		case first == nil:
			return second, at
		case second == nil:
			return first, at
		default:
			return &twoWatchers{first, second}, at
		}
	}
}

type twoWatchers struct{ first, second Watcher }

func (w *twoWatchers) Before(s *State, at Progress) (Progress, Step) {
	at, step := w.first.Before(s, at)
	if step >= Jumped {
		return at, step
	}
	at, other := w.second.Before(s, at)
	return at, max(step, other)
}

func (w *twoWatchers) KeepsValue(s *State) bool {
	return w.first.KeepsValue(s) && w.second.KeepsValue(s)
}

func (w *twoWatchers) End(s *State, at Progress, matched bool) {
	w.second.End(s, at, matched)
	w.first.End(s, at, matched)
}

// WithoutRuns has the loop match each round on its own.
func (r *Loop) WithoutRuns() { r.run = nil }
