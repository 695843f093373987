package main

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"time"

	gpyparser "github.com/go-python/gpython/parser"
	gpy "github.com/go-python/gpython/py"

	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

var (
	pythonDir = flag.String("python", "", "a folder of Python files, such as the standard library")
	cpython   = flag.String("cpython", "python3", "the command for CPython 3.11")
)

func init() { suites["python"] = pythonTrees }

// treeSitter returns a contender that parses files. It is nil in a build without cgo.
var treeSitter func(files []pythonFile) (contender, error)

type pythonFile struct {
	path, text string
	data       []byte
}

func pythonTrees() error {
	if *pythonDir == "" {
		fmt.Println("skipped: name a folder with -python")
		return nil
	}
	files, statements, err := pythonFiles()
	if err != nil {
		return err
	}
	if counted, err := runCPython("count", files); err != nil {
		return err
	} else if counted != statements {
		return fmt.Errorf("atoll finds %d statements, and CPython %d", statements, counted)
	}

	contenders := []contender{atollOn(files), {name: "CPython ast.parse", elsewhere: func() (time.Duration, error) {
		nanoseconds, err := runCPython("time", files)
		return time.Duration(nanoseconds), err
	}}}
	if treeSitter == nil {
		fmt.Println("tree-sitter is left out: it needs cgo")
	} else {
		peer, err := treeSitter(files)
		if err != nil {
			return err
		}
		contenders = append(contenders, peer)
	}
	if _, err := compare(fmt.Sprintf("%d files, %d statements", len(files), statements), sizeOfPython(files), contenders...); err != nil {
		return err
	}
	if err := besideGpython(files); err != nil {
		return err
	}

	compiled, err := measure(contender{name: "compile", run: func() error { _, err := peg.Compile(python.Module); return err }})
	if err == nil {
		fmt.Printf("compiling the grammar: %.1f ms\n", compiled[0].time.Seconds()*1000)
	}
	return err
}

// pythonFiles returns the files that are valid, and counts their statements.
func pythonFiles() (files []pythonFile, statements int64, err error) {
	rejected := 0
	err = filepath.WalkDir(*pythonDir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "site-packages" && path != *pythonDir {
			return fs.SkipDir
		}
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".py" {
			return err
		}
		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if text, module, err := parsePython(path, data); err != nil {
			rejected++
		} else {
			files, statements = append(files, pythonFile{path, text, data}), statements+countStatements(reflect.ValueOf(module))
		}
		return nil
	})
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("no valid Python files in %s", *pythonDir)
	}
	if rejected > 0 {
		fmt.Printf("%d files with errors are left out\n", rejected)
	}
	return files, statements, err
}

func parsePython(path string, data []byte) (text string, module *ast.Module, err error) {
	if text, err = python.Decode(path, data); err == nil {
		module, err = python.Parse(text)
	}
	return text, module, err
}

func countStatements(v reflect.Value) (count int64) {
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		if v.Type() == reflect.TypeFor[ast.Expr]() {
			return 0
		}
		if v.Type() == reflect.TypeFor[ast.Stmt]() {
			count = 1
		}
		return count + countStatements(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			count += countStatements(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			count += countStatements(v.Field(i))
		}
	default:
	}
	return count
}

// atollOn starts from bytes, as CPython does.
func atollOn(files []pythonFile) contender {
	return contender{name: "atoll", run: func() error {
		for _, file := range files {
			if _, _, err := parsePython(file.path, file.data); err != nil {
				return err
			}
		}
		return nil
	}}
}

// besideGpython uses only the files that gpython can read, since it knows Python 3.4.
func besideGpython(files []pythonFile) error {
	parse := func(file pythonFile) error {
		_, err := gpyparser.ParseString(file.text, gpy.ExecMode)
		return err
	}
	var known []pythonFile
	for _, file := range files {
		if parse(file) == nil {
			known = append(known, file)
		}
	}
	if len(known) == 0 {
		fmt.Println("gpython accepts none of the files")
		return nil
	}
	_, err := compare(fmt.Sprintf("the %d files that gpython accepts", len(known)), sizeOfPython(known), atollOn(known),
		contender{name: "gpython", run: func() error {
			for _, file := range known {
				if err := parse(file); err != nil {
					return err
				}
			}
			return nil
		}})
	return err
}

func sizeOfPython(files []pythonFile) (size int) {
	for _, file := range files {
		size += len(file.data)
	}
	return size
}

// cpythonScript reads the files before it starts the clock. It turns the cycle collector off,
// which makes ast.parse faster.
const cpythonScript = `
import ast, gc, sys, time
sources = [open(path, "rb").read() for path in sys.stdin.read().split("\0")]
if sys.argv[1] == "count":
    print(sum(isinstance(node, ast.stmt) for source in sources for node in ast.walk(ast.parse(source))))
else:
    gc.disable()
    start = time.perf_counter_ns()
    for source in sources:
        ast.parse(source)
    print(time.perf_counter_ns() - start)
`

func runCPython(job string, files []pythonFile) (int64, error) {
	var paths []string
	for _, file := range files {
		paths = append(paths, file.path)
	}
	command := exec.Command(*cpython, "-W", "ignore", "-c", cpythonScript, job)
	command.Stdin, command.Stderr = strings.NewReader(strings.Join(paths, "\x00")), os.Stderr
	out, err := command.Output()
	if err != nil {
		return 0, fmt.Errorf("%s: %w", *cpython, err)
	}
	return strconv.ParseInt(strings.TrimSpace(string(out)), 10, 64)
}
