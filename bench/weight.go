package main

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

var otherCheckout = flag.String("release", "", "a checkout of another version, for the suites weight and release")

func init() { suites["weight"] = weight }

const atollModule = "github.com/atoll-peg/atoll"

// userModule is a module of a user's, which imports one checkout.
type userModule struct{ folder string }

// newUserModule has the programs of testdata, and copies of two examples.
func newUserModule(checkout string) (m userModule, err error) {
	if checkout, err = filepath.Abs(checkout); err != nil {
		return m, err
	}
	if m.folder, err = os.MkdirTemp("", "atoll-bench"); err != nil {
		return m, err
	}
	goMod := fmt.Sprintf("module user\n\ngo 1.26.0\n\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", atollModule, checkout)
	return m, errors.Join(
		os.WriteFile(filepath.Join(m.folder, "go.mod"), []byte(goMod), 0o644),
		os.CopyFS(m.folder, os.DirFS("testdata")),
		m.copyExample("outline"), m.copyExample("python"))
}

func (m userModule) copyExample(name string) error {
	examples := os.DirFS("../examples")
	return fs.WalkDir(examples, name, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return errors.Join(err, os.MkdirAll(filepath.Join(m.folder, path), 0o755))
		}
		data, err := fs.ReadFile(examples, path)
		own := strings.ReplaceAll(string(data), atollModule+"/examples", "user")
		return errors.Join(err, os.WriteFile(filepath.Join(m.folder, path), []byte(own), 0o644))
	})
}

func (m userModule) remove() { _ = os.RemoveAll(m.folder) } // it is only a temporary folder

// build returns the program, and the CPU time that building it has taken.
func (m userModule) build(pkg string, flags ...string) (program string, cpu time.Duration, err error) {
	program = filepath.Join(m.folder, filepath.Base(pkg)+".exe")
	command := exec.Command("go", append(append([]string{"build", "-mod=mod", "-o", program}, flags...), "./"+pkg)...)
	command.Dir, command.Stderr = m.folder, os.Stderr
	if err := command.Run(); err != nil {
		return "", 0, err
	}
	return program, command.ProcessState.UserTime() + command.ProcessState.SystemTime(), nil
}

// weigh returns the size of a stripped program, and the time to compile one of its packages again.
func (m userModule) weigh(main, pkg string) (size int64, compiling time.Duration, err error) {
	program, _, err := m.build(main, "-ldflags=-s")
	if err != nil {
		return 0, 0, err
	}
	info, err := os.Stat(program)
	if err != nil {
		return 0, 0, err
	}
	// The flag only defeats the cache.
	_, compiling, err = m.build(pkg, "-ldflags=-s", fmt.Sprintf("-gcflags=user/%s=-D=/%d", pkg, time.Now().UnixNano()))
	return info.Size(), compiling, err
}

// weight measures what Atoll costs a program that imports it, beyond what an empty one costs.
func weight() error {
	for _, checkout := range []string{"..", *otherCheckout} {
		if checkout != "" {
			if err := weighPrograms(checkout); err != nil {
				return err
			}
		}
	}
	return nil
}

func weighPrograms(checkout string) error {
	m, err := newUserModule(checkout)
	defer m.remove()
	if err != nil {
		return err
	}
	emptySize, emptyTime, err := m.weigh("empty", "empty")
	if err != nil {
		return err
	}
	fmt.Println(checkout)
	for _, program := range []struct{ title, main, pkg string }{
		{"the README's outline", "outline", "outline"}, {"a loaded grammar", "loader", "loader"}, {"Python", "python/pyast", "python"},
	} {
		size, compiling, err := m.weigh(program.main, program.pkg)
		if err != nil {
			return err
		}
		if program.main == program.pkg {
			compiling -= emptyTime // which is mostly linking
		}
		fmt.Printf("  %-22s %6.2f s of CPU to compile %6.2f MB\n", program.title, compiling.Seconds(), float64(size-emptySize)/1e6)
	}
	return nil
}
