package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

func init() { suites["json-process"] = func() error { return withAtoll(jsonProcesses) } }

// minifiedRecords returns at least size bytes of JSON with no white space, whose strings are short.
func minifiedRecords(size int) jsonFile {
	random := rand.New(rand.NewPCG(1, 1))
	word := func() string {
		letters := make([]byte, 2+random.IntN(9))
		for i := range letters {
			letters[i] = byte('a' + random.IntN(26))
		}
		return string(letters)
	}
	data := []byte("[")
	for id := 0; len(data) < size; id++ {
		tags := make([]string, random.IntN(4))
		for i := range tags {
			tags[i] = strconv.Quote(word())
		}
		data = fmt.Appendf(data, `{"id":%d,"name":%q,"active":%t,"score":%.2f,"tags":[%s],"place":{"city":%q,"zip":"%05d"},"note":null},`,
			id, word(), random.IntN(2) == 0, 100*random.Float64(), strings.Join(tags, ","), word(), random.IntN(1e5))
	}
	data[len(data)-1] = ']'
	return jsonFile{name: "minified records", text: string(data), data: data}
}

// jsonWithTokens is JSON in the notation's other style, in which tokens skip the white space.
const jsonWithTokens = `
%skip _space
value  <- object / array / string / number / 'true' / 'false' / 'null'
object <- '{' member ** ',' '}'
member <- string ':' value
array  <- '[' value ** ',' ']'
string <- <'"' ([^"\\\x00-\x1f] / '\\' (["\\/bfnrt] / 'u' [0-9a-fA-F]{4}))* '"'>
number <- <'-'? ('0' / [0-9]+) ('.' [0-9]+)? ([eE] [+\-]? [0-9]+)?>
_space <- [ \t\r\n]
`

// jsonProcesses times whole processes on a file of 25 MB, from their start to their exit.
func jsonProcesses(atoll, folder string) error {
	file, path := minifiedRecords(25e6), filepath.Join(folder, "records.json")
	plain, tokens, valid := filepath.Join(folder, "plain.peg"), filepath.Join(folder, "tokens.peg"), filepath.Join(folder, "valid.exe")
	err := errors.Join(os.WriteFile(path, file.data, 0o600), os.WriteFile(plain, []byte(jsonNotation), 0o600),
		os.WriteFile(tokens, []byte(jsonWithTokens), 0o600), exec.Command("go", "build", "-o", valid, "./jsonvalid").Run())
	if err != nil {
		return err
	}
	quiet := []process{
		{"parse --quiet", []string{atoll, "parse", "--quiet", plain, path}},
		{"the same with %skip", []string{atoll, "parse", "--quiet", tokens, path}},
		{"json.Valid", []string{valid, path}},
	}
	inMemory := validating("json.Valid, in memory", func() bool { return json.Valid(file.data) })
	if err := compareProcesses(file, quiet, inMemory); err != nil {
		return err
	}
	return compareProcesses(file, []process{
		{"parse --format json", []string{atoll, "parse", "--format", "json", plain, path}},
		{"the same with %skip", []string{atoll, "parse", "--format", "json", tokens, path}},
	})
}

func compareProcesses(file jsonFile, processes []process, others ...contender) error {
	var contenders []contender
	for _, p := range processes {
		contenders = append(contenders, contender{name: p.name, elsewhere: p.time})
	}
	if _, err := compare(file.name+", whole processes", len(file.data), append(contenders, others...)...); err != nil {
		return err
	}
	for _, p := range processes {
		peak, err := p.peakMemory()
		if err != nil {
			return err
		}
		fmt.Printf("  %-28s at most %4d MB resident, %.1f bytes for each\n", p.name, peak/1e6, float64(peak)/float64(len(file.data)))
	}
	return nil
}

// process is a command whose output is thrown away.
type process struct {
	name      string
	arguments []string
}

func (p process) command() *exec.Cmd {
	cmd := exec.Command(p.arguments[0], p.arguments[1:]...)
	cmd.Stderr = os.Stderr
	return cmd
}

func (p process) time() (time.Duration, error) {
	start := time.Now()
	err := p.command().Run()
	return time.Since(start), err
}

var highWaterMark = regexp.MustCompile(`VmHWM:\s*(\d+)`)

// peakMemory runs the command and watches it, because the peak in its exit status would include
// that of this process. It returns 0 where the system does not say.
func (p process) peakMemory() (peak int, err error) {
	cmd, done := p.command(), make(chan error)
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case err := <-done:
			return peak, err
		case <-time.After(time.Millisecond):
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
			if found := highWaterMark.FindSubmatch(status); found != nil {
				kilobytes, _ := strconv.Atoi(string(found[1]))
				peak = kilobytes << 10
			}
		}
	}
}
