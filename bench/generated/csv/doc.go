// Package csv is what atoll gen makes of csv.peg.
package csv

//go:generate go run -C ../../.. ./cmd/atoll gen -o bench/generated/csv/csv.go bench/generated/csv/csv.peg
