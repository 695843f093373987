package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"
)

func init() {
	suites["xml-process"] = withXMLFiles(xmlProcess)
	suites["xml-two-cores"] = withXMLFiles(xmlTwoCores)
	suites["xml-streaming"] = xmlStreaming
}

// withFolder makes a folder that lasts as long as use runs.
func withFolder(use func(folder string) error) error {
	folder, err := os.MkdirTemp("", "atoll-bench")
	if err != nil {
		return err
	}
	return errors.Join(use(folder), os.RemoveAll(folder))
}

// withAtoll builds the command into a folder that lasts as long as use runs.
func withAtoll(use func(atoll, folder string) error) error {
	return withFolder(func(folder string) error {
		atoll := filepath.Join(folder, "atoll.exe")
		build := exec.Command("go", "build", "-o", atoll, "./cmd/atoll")
		build.Dir, build.Stderr = "..", os.Stderr
		if err := build.Run(); err != nil {
			return err
		}
		return use(atoll, folder)
	})
}

// extractRun is the cost of one process. Its peak memory is 0 where the system does not say.
type extractRun struct {
	time, cpu time.Duration
	peakMB    int
}

// lineCounter takes the output of a process, and looks at its memory meanwhile. The peak that
// comes with its exit status would include that of this process, from which it was forked.
type lineCounter struct {
	cmd           *exec.Cmd
	lines, peakKB int
	next          time.Time
}

var peakResident = regexp.MustCompile(`VmHWM:\s*(\d+)`)

func (c *lineCounter) Write(p []byte) (int, error) {
	c.lines += bytes.Count(p, []byte("\n"))
	if time.Now().After(c.next) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", c.cmd.Process.Pid))
		if found := peakResident.FindSubmatch(status); found != nil {
			c.peakKB, _ = strconv.Atoi(string(found[1]))
		}
		c.next = time.Now().Add(10 * time.Millisecond)
	}
	return len(p), nil
}

func extractCommand(atoll, record, path string, cores int) *exec.Cmd {
	cmd := exec.Command(atoll, "extract", "--record", record, path)
	cmd.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores))
	return cmd
}

// extract runs the command on one core, and checks the number of records.
func extract(atoll, record, path string, want int) (extractRun, error) {
	return countRecords(extractCommand(atoll, record, path, 1), want)
}

func countRecords(cmd *exec.Cmd, want int) (extractRun, error) {
	out := &lineCounter{cmd: cmd}
	cmd.Stdout = out
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return extractRun{}, err
	}
	if out.lines != want {
		return extractRun{}, fmt.Errorf("got %d records, want %d", out.lines, want)
	}
	return extractRun{time.Since(start), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), out.peakKB * 1024 / 1e6}, nil
}

// processSize is large enough that starting a process is a small part of its time.
const processSize = 64 << 20

// enlarged returns the file with its records repeated up to processSize, and how many it then has.
func (f *xmlFile) enlarged() (data []byte, records int) {
	// Repeating the stretch that holds the records would unbalance the tags around them.
	first, copies := f.records[0].start, 0
	data = slices.Clone(f.data[:first])
	for ; len(data)+len(f.data) < processSize; copies++ {
		for _, record := range f.records {
			data = append(append(data, f.data[record.start:record.end]...), '\n')
		}
	}
	return append(data, f.data[first:]...), (copies + 1) * len(f.records)
}

func xmlProcess(files []xmlFile) error {
	return withAtoll(func(atoll, folder string) error {
		return eachXMLFile(files, func(f *xmlFile) (int, []contender) {
			data, records := f.enlarged()
			path := filepath.Join(folder, "large.xml")
			written := os.WriteFile(path, data, 0o600)
			return len(data), []contender{{name: "atoll extract", elsewhere: func() (time.Duration, error) {
				run, err := extract(atoll, f.record, path, records)
				return run.time, errors.Join(written, err)
			}}, tokenLoop(data)}
		})
	})
}

// xmlTwoCores is xmlProcess with a second core. Reading the output takes time from the same two
// cores, and xmlwf prints nothing, so the command also runs with its output thrown away.
func xmlTwoCores(files []xmlFile) error {
	xmlwf, err := exec.LookPath("xmlwf")
	if err != nil {
		fmt.Println("skipped xmlwf: it is not installed")
	}
	return withAtoll(func(atoll, folder string) error {
		return eachXMLFile(files, func(f *xmlFile) (int, []contender) {
			data, records := f.enlarged()
			path := filepath.Join(folder, "large.xml")
			written := os.WriteFile(path, data, 0o600)
			contenders := []contender{
				{name: "atoll extract, into a pipe", elsewhere: func() (time.Duration, error) {
					run, err := countRecords(extractCommand(atoll, f.record, path, 2), records)
					return run.time, errors.Join(written, err)
				}},
				{name: "the same, output discarded", elsewhere: func() (time.Duration, error) {
					return timeCommand(extractCommand(atoll, f.record, path, 2))
				}},
				tokenLoop(data),
			}
			if xmlwf != "" {
				contenders = append(contenders, contender{name: "xmlwf", elsewhere: func() (time.Duration, error) {
					return timeCommand(exec.Command(xmlwf, path))
				}})
			}
			return len(data), contenders
		})
	})
}

func timeCommand(cmd *exec.Cmd) (time.Duration, error) {
	start := time.Now()
	err := cmd.Run()
	return time.Since(start), err
}

func writeFeed(path string, size int, endTag string) (records int, err error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	// A bufio.Writer keeps its first error for Flush.
	w := bufio.NewWriter(file)
	written, _ := w.WriteString("<feed>\n")
	for ; written < size; records++ {
		n, _ := fmt.Fprintf(w, `  <item id="%d">
    <title>Item number %[1]d</title>
    <offer><price currency="EUR">%[1]d.50</price><stock>12</stock></offer>
    <description>Nuts &amp; bolts of every size, in boxes of a hundred.</description>
  %s
`, records, endTag)
		written += max(n, 1)
	}
	_, _ = w.WriteString("</feed>\n")
	return records, errors.Join(w.Flush(), file.Close())
}

func xmlStreaming() error {
	return withAtoll(func(atoll, folder string) error {
		path := filepath.Join(folder, "feed.xml")
		for _, feed := range [][2]string{{"clean", "</item>"}, {"every record unclosed", ""}} {
			var runs [2]extractRun
			for i, size := range []int{20e6, 200e6} {
				records, err := writeFeed(path, size, feed[1])
				if err == nil {
					runs[i], err = extract(atoll, "item", path, records)
				}
				if err != nil {
					return err
				}
				fmt.Printf("%-22s %3d MB: %5.2f s of CPU, at most %3d MB resident\n", feed[0], size/1e6, runs[i].cpu.Seconds(), runs[i].peakMB)
			}
			fmt.Printf("%-22s ten times the input takes %.1f times as long\n", feed[0], float64(runs[1].cpu)/float64(runs[0].cpu))
		}
		return nil
	})
}
