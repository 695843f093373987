package charset

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Parse reads what stands between the brackets of a class: characters, ranges, Go's escapes,
// \p{Name} and \P{Name}, all negated by a leading ^.
func Parse(spec string) (*Class, error) {
	rest, negated := strings.CutPrefix(spec, "^")
	var ranges []Range
	for rest != "" {
		if strings.HasPrefix(rest, `\p`) || strings.HasPrefix(rest, `\P`) {
			category, after, err := parseCategory(rest)
			if err != nil {
				return nil, err
			}
			ranges, rest = append(ranges, category.ranges...), after
			continue
		}
		r, after, err := parseRange(rest)
		if err != nil {
			return nil, err
		}
		ranges, rest = append(ranges, r), after
	}
	if negated {
		return New(ranges...).Not(), nil
	}
	return New(ranges...), nil
}

func parseRange(spec string) (r Range, rest string, err error) {
	r.Lo, rest, err = parseChar(spec)
	r.Hi = r.Lo
	if err != nil || len(rest) < 2 || rest[0] != '-' {
		return r, rest, err
	}
	r.Hi, rest, err = parseChar(rest[1:])
	if err == nil && r.Hi < r.Lo {
		err = fmt.Errorf("the range from %q to %q runs backwards", r.Lo, r.Hi)
	}
	return r, rest, err
}

func parseChar(spec string) (r rune, rest string, err error) {
	if spec[0] != '\\' {
		r, size := utf8.DecodeRuneInString(spec)
		return r, spec[size:], nil
	}
	if len(spec) == 1 {
		return 0, "", errors.New("the class ends with a backslash")
	}
	if strings.IndexByte(`-[]^'"`, spec[1]) >= 0 {
		return rune(spec[1]), spec[2:], nil
	}
	if r, _, rest, err = strconv.UnquoteChar(spec, 0); err != nil {
		escaped, _ := utf8.DecodeRuneInString(spec[1:])
		return 0, "", fmt.Errorf(`bad escape \%c`, escaped)
	}
	return r, rest, nil
}

// categories caches converted Unicode tables, which have hundreds of ranges each.
var categories sync.Map

func parseCategory(spec string) (class *Class, rest string, err error) {
	inner, opened := strings.CutPrefix(spec[2:], "{")
	name, rest, closed := strings.Cut(inner, "}")
	if !opened || !closed {
		return nil, "", errors.New(`a Unicode category is written \p{Name}`)
	}
	cached, _ := categories.Load(name)
	class, known := cached.(*Class)
	if !known {
		table := tableNamed(name)
		if table == nil {
			return nil, "", fmt.Errorf("unknown Unicode category %q", name)
		}
		class = FromTables(table)
		categories.Store(name, class)
	}
	if spec[1] == 'P' {
		class = class.Not()
	}
	return class, rest, nil
}

func tableNamed(name string) *unicode.RangeTable {
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts, unicode.Properties} {
		if table := tables[name]; table != nil {
			return table
		}
	}
	return nil
}
