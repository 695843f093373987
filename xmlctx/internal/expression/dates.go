package expression

import (
	"regexp"
	"strings"
)

// This file finds dates that would give a wrong answer if they were compared as text.

// dateForm is how a date is written.
type dateForm uint8

const (
	noDate      dateForm = iota
	dashedDate           // 2024-01-05
	slashedDate          // 2024/01/05
	dottedDate           // 2024.01.05
	digitsDate           // 20240105
	numbersDate          // 5.1.2024 and others, whose order is not that of their texts
	wordsDate            // 5 Jan 2024
)

var (
	inNumbers = regexp.MustCompile(`^(\d\d?[-./]\d\d?[-./]\d{4}|\d\d?/\d\d?/\d\d|\d{4}[-./]\d\d?[-./]\d\d?)(\D|$)`)
	inWords   = regexp.MustCompile(`(?i)^(\pL+,? +)?(\d\d?\w*\.?[ -])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?[ -].*\d\d`)
)

func hasDigits(text string, start, end int) bool {
	return end <= len(text) && strings.TrimLeft(text[start:end], "0123456789") == ""
}

func formOfDate(text string) dateForm {
	const shortest, longest = len("1/1/24"), 48
	if len(text) < shortest || len(text) > longest {
		return noDate
	}
	if separator := strings.IndexByte("-/.", text[4]); separator >= 0 && hasDigits(text, 0, 4) && hasDigits(text, 5, 7) {
		if len(text) == len("2024-01") && text[4] == '-' || hasDigits(text, 8, 10) && text[7] == text[4] {
			return dashedDate + dateForm(separator)
		}
	}
	switch {
	case hasDigits(text, 0, 8):
		isDay := "19" <= text[:2] && text[:2] <= "20" && "01" <= text[4:6] && text[4:6] <= "12" && "01" <= text[6:8] && text[6:8] <= "31"
		if isDay && (!hasDigits(text, 8, 9) || hasDigits(text, 8, 12) && !hasDigits(text, 8, 15)) {
			return digitsDate
		}
	case !strings.ContainsAny(text, "0123456789"):
	case inNumbers.MatchString(text):
		return numbersDate
	case inWords.MatchString(text):
		return wordsDate
	}
	return noDate
}

// datesCompare reports whether comparing two texts says what comparing their dates would. So it does if neither is one.
func datesCompare(a, b string, isEquality bool) bool {
	const day = len("2024-01-05")
	formA, formB := formOfDate(a), formOfDate(b)
	isYear := func(text string) bool {
		return hasDigits(text, 0, 4) && len(strings.TrimSuffix(text, "-")) == len("2024")
	}
	switch later := max(formA, formB); {
	case later == noDate:
		return true
	case isEquality:
		return formA == noDate || formB == noDate || formA == formB && (later >= numbersDate || len(a) == len(b))
	case later >= numbersDate:
		return false
	case formA != formB:
		return isYear(a) || isYear(b)
	default: // "T" or a space may come before the time
		return later == digitsDate || min(len(a), len(b)) <= day || a[day] == b[day]
	}
}
