// Package pipeline reads a small language of build stages. All of it is generated from pipeline.peg,
// which docs/tutorial.md builds step by step.
package pipeline

//go:generate go run github.com/atoll-peg/atoll/cmd/atoll gen -o pipeline.go pipeline.peg
