package main

import (
	"errors"
	"flag"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

var xmlPython = flag.String("xml-python", "/usr/bin/python3", "a Python with expat, and perhaps lxml")

// xmlPeer is a parser in another language. Its command takes a file and a number of seconds, parses
// the file from memory for that long, and prints the seconds for one parse.
type xmlPeer struct {
	name    string
	command []string
}

// Expat runs with no handlers, so it only checks the file. Lxml builds a tree.
var pythonReaders = [][2]string{
	{"expat, no handlers", "from xml.parsers import expat\nread = lambda data: expat.ParserCreate().Parse(data, True)"},
	{"lxml", "from lxml import etree\nread = etree.fromstring"},
}

const pythonTimer = `
import sys, time
data, runs, start = open(sys.argv[1], "rb").read(), 0, time.perf_counter()
while runs == 0 or time.perf_counter() - start < float(sys.argv[2]):
    read(data)
    runs += 1
print((time.perf_counter() - start) / runs)`

// Pugixml builds a tree of the whole file in a copy of it, and checks less than XML demands.
const pugixmlTimer = `
#include <chrono>
#include <fstream>
#include <iostream>
#include <iterator>
#include <string>
#include <pugixml.hpp>
#ifdef __GLIBC__
#include <malloc.h>
#endif

int main(int, char **args) {
#ifdef __GLIBC__
	// Otherwise each parse gives its memory back, and page faults take most of the time.
	mallopt(M_TRIM_THRESHOLD, 1 << 30);
	mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
	std::ifstream file(args[1], std::ios::binary);
	std::string data(std::istreambuf_iterator<char>(file), {});
	std::chrono::duration<double> least(std::stod(args[2])), elapsed;
	pugi::xml_document().load_buffer(data.data(), data.size()); // to warm up, as the contenders in Go do
	auto start = std::chrono::steady_clock::now();
	int runs = 0;
	do {
		pugi::xml_document document;
		if (!document.load_buffer(data.data(), data.size())) return 1;
		runs++;
		elapsed = std::chrono::steady_clock::now() - start;
	} while (elapsed < least);
	std::cout << elapsed.count() / runs << "\n";
}`

// installedXMLPeers says which peers it has to skip. What has to be compiled goes into a folder.
func installedXMLPeers(folder string) (peers []xmlPeer) {
	for _, reader := range pythonReaders {
		if exec.Command(*xmlPython, "-c", reader[1]).Run() == nil {
			peers = append(peers, xmlPeer{reader[0], []string{*xmlPython, "-c", reader[1] + pythonTimer}})
		} else {
			fmt.Printf("skipped %s: %s does not have it\n", reader[0], *xmlPython)
		}
	}
	program := filepath.Join(folder, "pugixml.exe")
	compile := exec.Command("c++", "-O2", "-o", program, "-x", "c++", "-", "-lpugixml")
	compile.Stdin = strings.NewReader(pugixmlTimer)
	if err := compile.Run(); err != nil {
		fmt.Printf("skipped pugixml: it needs c++ and libpugixml-dev (%v)\n", err)
		return peers
	}
	return append(peers, xmlPeer{"pugixml", []string{program}})
}

func (p xmlPeer) on(path string) contender {
	args := slices.Concat(p.command[1:], []string{path, fmt.Sprint(roundTime.Seconds())})
	return contender{name: p.name, elsewhere: func() (time.Duration, error) {
		out, err := exec.Command(p.command[0], args...).Output()
		seconds, parseErr := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
		return time.Duration(seconds * float64(time.Second)), errors.Join(err, parseErr)
	}}
}
