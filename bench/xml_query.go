package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

func init() { suites["xml-query"] = xmlQuery }

const itemsPerAisle = 100

// writeShop writes aisles of items, half of which cost over 50. Loose is how many leaves come before each item.
func writeShop(path string, size, loose int) (items int, err error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	// A bufio.Writer keeps its first error for Flush.
	w, written := bufio.NewWriter(file), 0
	write := func(format string, values ...any) {
		n, _ := fmt.Fprintf(w, format, values...)
		written += max(n, 1)
	}
	for write("<shop>\n<name>Corner</name>\n"); written < size; write("</aisle>\n") {
		write("<aisle>\n  <label>Aisle %d</label>\n", items/itemsPerAisle)
		for price := range itemsPerAisle {
			for n := range loose {
				write("  <note>%d</note>\n", n)
			}
			items++
			write(`  <item id="%d">
    <title>Item number %[1]d</title>
    <offer><price currency="EUR">%d.50</price><stock>12</stock></offer>
    <description>Nuts &amp; bolts of every size, in boxes of a hundred.</description>
  </item>
`, items, price)
		}
	}
	write("</shop>\n")
	return items, errors.Join(w.Flush(), file.Close())
}

// pipeThrough runs the command on one core with a file on a pipe, and checks the number of lines.
func pipeThrough(atoll string, args []string, path string, want int) (extractRun, error) {
	file, err := os.Open(path)
	if err != nil {
		return extractRun{}, err
	}
	cmd := exec.Command(atoll, args...)
	out := &lineCounter{cmd: cmd}
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.Env = bufio.NewReader(file), out, os.Stderr, append(os.Environ(), "GOMAXPROCS=1")
	start := time.Now()
	if err := errors.Join(cmd.Run(), file.Close()); err != nil {
		return extractRun{}, err
	}
	if out.lines != want {
		return extractRun{}, fmt.Errorf("got %d lines, want %d", out.lines, want)
	}
	return extractRun{time.Since(start), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), out.peakKB * 1024 / 1e6}, nil
}

func xmlQuery() error {
	filtered := []string{"extract", "--record", "aisle/item", "--where", "offer/price > 50", "--field", "shop=/shop/name,aisle=../label,title"}
	half := func(items int) int { return items / 2 }
	jobs := []struct {
		title string
		args  []string
		loose int
		lines func(items int) int
	}{
		{"no query", []string{"extract", "--record", "item"}, 0, func(items int) int { return items }},
		{"two ancestors and a filter", filtered, 0, half},
		{"the same, among loose leaves", filtered, 100, half},
		{"CSV that finds its columns", []string{"extract", "--record", "item", "--format", "csv"}, 0, func(items int) int { return items + 1 }},
	}
	return withAtoll(func(atoll, folder string) error {
		path := filepath.Join(folder, "shop.xml")
		for _, job := range jobs {
			for _, size := range []int{20e6, 200e6} {
				items, err := writeShop(path, size, job.loose)
				if err != nil {
					return err
				}
				run, err := pipeThrough(atoll, job.args, path, job.lines(items))
				if err != nil {
					return fmt.Errorf("%s: %w", job.title, err)
				}
				fmt.Printf("%-29s %3d MB on a pipe: %5.2f s of CPU, at most %3d MB resident\n", job.title, size/1e6, run.cpu.Seconds(), run.peakMB)
			}
		}
		return nil
	})
}
