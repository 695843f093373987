package lint

import (
	"regexp"

	"github.com/atoll-peg/atoll/internal/graph"
)

var posixName = regexp.MustCompile(`\[:(\^?)([a-z]+):\]`)

// posixClasses has what to write in place of each.
var posixClasses = map[string]string{
	"alnum": `a-zA-Z0-9`, "alpha": `a-zA-Z`, "ascii": `\x00-\x7f`, "blank": ` \t`, "cntrl": `\x00-\x1f\x7f`,
	"digit": `0-9`, "graph": `!-~`, "lower": `a-z`, "print": ` -~`, "punct": `!-/:-@\[-\x60{-~`,
	"space": ` \t\r\n\f\v`, "upper": `A-Z`, "word": `a-zA-Z0-9_`, "xdigit": `0-9a-fA-F`,
}

// checkClass reports the name of a POSIX class, of which only the letters count.
func (l *linter) checkClass(n *graph.Node) {
	if n.Kind != graph.Char {
		return
	}
	for _, found := range posixName.FindAllStringSubmatch(n.Text, -1) {
		written, negated, meant := found[0], found[1] != "", posixClasses[found[2]]
		if meant == "" {
			continue
		}
		meant = "`" + meant + "`"
		if negated {
			meant = "a negated class of " + meant
		}
		l.report(POSIXClass, n, n, "`%s` in a class is only those characters, as there are no POSIX classes; write %s", written, meant)
	}
}
