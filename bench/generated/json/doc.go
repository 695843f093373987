// Package json is what atoll gen makes of json.peg.
package json

//go:generate go run -C ../../.. ./cmd/atoll gen -o bench/generated/json/json.go bench/generated/json/json.peg
