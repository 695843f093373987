package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

func init() { suites["xml-xpath"] = xmlXPath }

// writeRegistry has commands like those of OpenGL's registry, of which each has a parameter with a type.
func writeRegistry(path string, commands int) error {
	var text strings.Builder
	text.WriteString("<commands>\n")
	for n := range commands {
		fmt.Fprintf(&text, "  <command>\n    <proto>void <name>glCommand%d</name></proto>\n", n)
		for p := range 1 + n%6 {
			kind := [...]string{"GLuint", "GLint", "GLfloat", "GLenum", "GLsizei"}[(n+2*p)%5]
			fmt.Fprintf(&text, "    <param group=\"Group%d\"><ptype>%s</ptype> <name>value%[1]d</name></param>\n", p, kind)
		}
		text.WriteString("  </command>\n")
	}
	return os.WriteFile(path, []byte(text.String()+"</commands>\n"), 0o600)
}

// extracting is the CPU time of the command on one core.
func extracting(atoll, name string, args ...string) contender {
	return contender{name: name, elsewhere: func() (time.Duration, error) {
		cmd := exec.Command(atoll, append([]string{"extract"}, args...)...)
		cmd.Stderr, cmd.Env = os.Stderr, append(os.Environ(), "GOMAXPROCS=1")
		if err := cmd.Run(); err != nil {
			return 0, err
		}
		return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), nil
	}}
}

func xmlXPath() error {
	return withAtoll(func(atoll, folder string) error {
		if err := compareConditions(atoll, filepath.Join(folder, "registry.xml")); err != nil {
			return err
		}
		return measureGrowthOfQueries(atoll, folder)
	})
}

// compareConditions prints one short field, so that a condition does not gain by passing fewer records.
func compareConditions(atoll, path string) error {
	if err := writeRegistry(path, 100_000); err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	var contenders []contender
	for _, condition := range []string{"param/ptype", "param/ptype = 'GLenum'", "count(param) > 3"} {
		contenders = append(contenders, extracting(atoll, condition, "--record", "command", "--where", condition, "--field", "proto/name", path))
	}
	_, err = compare("--where", int(info.Size()), contenders...)
	return err
}

func measureGrowthOfQueries(atoll, folder string) error {
	wide := func(n int) string { return "<i><h/><t>x</t>" + strings.Repeat("<a/>", 100*n) + "<b/></i>" }
	for _, job := range []struct {
		field string
		input func(n int) string
		flags []string
	}{
		{"count(a[following-sibling::b])", wide, nil},
		{"count(a/preceding::h[1])", wide, nil},
		{"count(.//a//a)", func(n int) string {
			return "<r>" + strings.Repeat("<i>"+strings.Repeat("<a>", n)+strings.Repeat("</a>", n)+"</i>", 100) + "</r>"
		}, nil},
		{"../t", func(n int) string { return "<i><t>x</t>" + strings.Repeat("<i><i/></i>", 50*n) + "</i>" }, []string{"--nested"}},
	} {
		var contenders []contender
		for _, n := range []int{900, 9000} {
			path := filepath.Join(folder, strconv.Itoa(n)+".xml")
			if err := os.WriteFile(path, []byte(job.input(n)), 0o600); err != nil {
				return err
			}
			contenders = append(contenders, extracting(atoll, job.field, append(job.flags, "--record", "i", "--field", job.field, path)...))
		}
		results, err := measure(contenders...)
		if err != nil {
			return err
		}
		fmt.Printf("%-32s ten times the input takes %4.1f times as long\n", strings.Join(append(job.flags, job.field), " "), float64(results[1].time)/float64(results[0].time))
	}
	return nil
}
