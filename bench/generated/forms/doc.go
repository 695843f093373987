// Package forms is what atoll gen makes of forms.peg.
package forms

//go:generate go run -C ../../.. ./cmd/atoll gen -o bench/generated/forms/forms.go bench/generated/forms/forms.peg
