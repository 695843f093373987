//go:build cgo

package main

import (
	"bytes"
	"slices"
	"time"

	sitter "github.com/tree-sitter/go-tree-sitter"
	sitterjson "github.com/tree-sitter/tree-sitter-json/bindings/go"
	sitterpython "github.com/tree-sitter/tree-sitter-python/bindings/go"
)

func init() { peerEdits = treeSitterEdits }

const (
	// mostPeerEdits is enough for a median, and each may take seconds.
	mostPeerEdits = 41
	// peerChunk is how much text tree-sitter gets at a time. Its binding copies whatever it is given.
	peerChunk = 1024
)

// treeSitterEdits reads Starlark with the grammar for Python. It does not count the time to change the text.
func treeSitterEdits(language, text string, changes []change) (times []time.Duration, err error) {
	parser, grammar := sitter.NewParser(), sitterpython.Language()
	defer parser.Close()
	if language == "JSON" {
		grammar = sitterjson.Language()
	}
	if err := parser.SetLanguage(sitter.NewLanguage(grammar)); err != nil {
		return nil, err
	}
	data := []byte(text)
	read := func(offset int, _ sitter.Point) []byte {
		return data[min(offset, len(data)):min(offset+peerChunk, len(data))]
	}
	point := func(offset int) sitter.Point {
		return sitter.Point{Row: uint(bytes.Count(data[:offset], []byte("\n"))), Column: uint(offset - bytes.LastIndexByte(data[:offset], '\n') - 1)}
	}
	tree := parser.ParseWithOptions(read, nil, nil)
	reparse := func(e change) time.Duration {
		oldEnd, newEnd := e.at+len(e.removed), e.at+len(e.typed)
		edit := sitter.InputEdit{StartByte: uint(e.at), OldEndByte: uint(oldEnd), NewEndByte: uint(newEnd), StartPosition: point(e.at), OldEndPosition: point(oldEnd)}
		data = slices.Replace(data, e.at, oldEnd, []byte(e.typed)...)
		edit.NewEndPosition = point(newEnd)
		start, old := time.Now(), tree
		old.Edit(&edit)
		tree = parser.ParseWithOptions(read, old, nil)
		elapsed := time.Since(start)
		old.Close()
		return elapsed
	}
	for _, e := range changes[:min(len(changes), mostPeerEdits)] {
		times = append(times, reparse(e))
		reparse(e.undone())
	}
	tree.Close()
	return times, nil
}
