package main

import (
	"flag"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"
)

var (
	rounds    = flag.Int("rounds", 7, "how often each contender is timed")
	roundTime = flag.Duration("time", 100*time.Millisecond, "the least time for one round")
)

// contender is one way to do a piece of work. Set run, or elsewhere for one that has its own process.
type contender struct {
	name      string
	run       func() error
	elsewhere func() (time.Duration, error)
}

// result is the cost of one run of a contender: the median round's time, and the last one's memory.
type result struct {
	time               time.Duration
	bytes, allocations uint64
}

// measure times the contenders in turn, round after round, so that noise falls on all alike.
func measure(contenders ...contender) ([]result, error) {
	times, results := make([][]time.Duration, len(contenders)), make([]result, len(contenders))
	for range max(*rounds, 1) {
		for i, c := range contenders {
			var err error
			if results[i].time < *roundTime && c.run != nil {
				c.warmUp()
			}
			if results[i], err = c.round(); err != nil {
				return nil, fmt.Errorf("%s: %w", c.name, err)
			}
			times[i] = append(times[i], results[i].time)
		}
	}
	for i := range results {
		slices.Sort(times[i])
		results[i].time = times[i][len(times[i])/2]
	}
	return results, nil
}

// warmUp takes back the memory that the runtime has returned to the system while others had their turn.
func (c contender) warmUp() {
	for start := time.Now(); c.run() == nil && time.Since(start) < *roundTime/2; {
		continue
	}
}

func (c contender) round() (result, error) {
	if c.elsewhere != nil {
		elapsed, err := c.elsewhere()
		return result{time: elapsed}, err
	}
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	start, runs := time.Now(), uint64(0)
	for batch := uint64(1); runs == 0 || time.Since(start) < *roundTime; batch = runs/4 + 1 {
		for range batch {
			if err := c.run(); err != nil {
				return result{}, err
			}
		}
		runs += batch
	}
	elapsed := time.Since(start)
	runtime.ReadMemStats(&after)
	return result{elapsed / time.Duration(runs), (after.TotalAlloc - before.TotalAlloc) / runs, (after.Mallocs - before.Mallocs) / runs}, nil
}

// compare measures work on size bytes and prints a row for each contender. It returns how many
// times as fast the first is as each.
func compare(title string, size int, contenders ...contender) (ratios []float64, err error) {
	results, err := measure(contenders...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", title, err)
	}
	fmt.Printf("%s (%d bytes)\n", title, size)
	for i, r := range results {
		ratios = append(ratios, float64(r.time)/float64(results[0].time))
		fmt.Printf("  %-28s %9.1f MB/s %7.2fx the time", contenders[i].name, float64(size)/1e6/r.time.Seconds(), ratios[i])
		if contenders[i].elsewhere == nil {
			fmt.Printf(" %11d B %9d allocs", r.bytes, r.allocations)
		}
		fmt.Println()
	}
	return ratios, nil
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}
