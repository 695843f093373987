package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

func init() { suites["release"] = besideRelease }

// timedProcess is testdata/timed, running with one checkout.
type timedProcess struct {
	userModule
	command  *exec.Cmd
	requests io.WriteCloser
	replies  *bufio.Reader
}

func startTimed(checkout string) (p timedProcess, err error) {
	if p.userModule, err = newUserModule(checkout); err != nil {
		return p, err
	}
	program, _, err := p.build("timed")
	if err != nil {
		return p, err
	}
	p.command = exec.Command(program)
	p.command.Stderr = os.Stderr
	if p.requests, err = p.command.StdinPipe(); err != nil {
		return p, err
	}
	replies, err := p.command.StdoutPipe()
	p.replies = bufio.NewReader(replies)
	return p, errors.Join(err, p.command.Start())
}

func (p timedProcess) stop() {
	if p.requests != nil {
		_ = p.requests.Close() // Any failure has been reported by now.
		_ = p.command.Wait()
	}
	p.remove()
}

func (p timedProcess) doing(work, folder string) contender {
	return contender{name: work, elsewhere: func() (time.Duration, error) {
		if _, err := fmt.Fprintln(p.requests, work, folder); err != nil {
			return 0, err
		}
		reply, err := p.replies.ReadString('\n')
		if err != nil {
			return 0, err
		}
		return time.ParseDuration(strings.TrimSpace(reply))
	}}
}

// workload is some works of testdata/timed on some texts, as a part of a suite.
type workload struct {
	suite string
	works []string
	texts []string
}

func workloads() (all []workload, err error) {
	files, err := jsonFiles()
	if err != nil {
		return nil, err
	}
	for _, suite := range []string{"json", "json-valid"} {
		for _, file := range files {
			all = append(all, workload{suite, []string{suite}, []string{file.text}})
		}
	}
	modules, _, err := pythonFiles()
	if err != nil {
		return nil, err
	}
	python := workload{suite: "python", works: []string{"python"}}
	for _, module := range modules {
		python.texts = append(python.texts, module.text)
	}
	corpus, err := readJDK()
	if err != nil {
		return nil, err
	}
	return append(all, python, workload{"java", []string{"java-outline", "java-islands", "java-tree"}, corpus.texts}), nil
}

// besideRelease does Atoll's part of four suites with this version and another, in turn.
func besideRelease() error {
	if *otherCheckout == "" || *pythonDir == "" || *jdkSources == "" {
		fmt.Println("skipped: give -release, -python and -jdk")
		return nil
	}
	all, err := workloads()
	if err != nil {
		return err
	}
	ours, oursErr := startTimed("..")
	defer ours.stop()
	theirs, theirsErr := startTimed(*otherCheckout)
	defer theirs.stop()
	if err := errors.Join(oursErr, theirsErr); err != nil {
		return err
	}
	ratios := map[string][]float64{}
	for i, load := range all {
		folder := filepath.Join(ours.folder, "texts", strconv.Itoa(i))
		if err := writeTexts(folder, load.texts); err != nil {
			return err
		}
		for _, work := range load.works {
			r, err := measure(ours.doing(work, folder), theirs.doing(work, folder))
			if err != nil {
				return err
			}
			ratios[load.suite] = append(ratios[load.suite], float64(r[1].time)/float64(r[0].time))
		}
	}
	var means []float64
	for _, suite := range []string{"json", "json-valid", "python", "java"} {
		means = append(means, geometricMean(ratios[suite]))
		fmt.Printf("%-12s %.2f times as fast %.2f\n", suite, geometricMean(ratios[suite]), ratios[suite])
	}
	fmt.Printf("geometric mean: %.3f\n", geometricMean(means))
	return nil
}

func writeTexts(folder string, texts []string) error {
	err := os.MkdirAll(folder, 0o755)
	for i := 0; i < len(texts) && err == nil; i++ {
		err = os.WriteFile(filepath.Join(folder, strconv.Itoa(i)), []byte(texts[i]), 0o644)
	}
	return err
}
