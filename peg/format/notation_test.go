package format_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
)

func TestNotation(t *testing.T) {
	gives(t, format.Notation(), map[string]string{
		"  %skip  _s %format indent  4\n%contextual 'a'\n     'b'\n\n\n\n  a<-b bb\n<-c": "%skip _s\n%format indent 4\n%contextual 'a'\n  'b'\n\na  <- b\nbb <- c\n",
		"a<-x : ! b * ( c/'d'i ) { 2 , 3 } e**',' ? ^ < [ a ] + . > ~ ~ f ~ ~ ~g~":       "a <- x:!b* (c / 'd'i){2,3} e ** ','? ^ <[ a ]+ .> ~~f~~ ~g~\n",
		"p ( k , v ) 'a pair'←p (k,v) a(k) NAME (k) MARGIN( -1 ) q (k) q(k)\na<-'a' i":   "p(k, v) 'a pair' ← p(k, v) a (k) NAME(k) MARGIN(-1) q (k) q(k)\na                <- 'a' i\n",
		"%import 'x.peg' as x\na<-x.b (c,d) x.e":                                         "%import 'x.peg' as x\na <- x.b (c, d) x.e\n",
		"a<-b # c\n# d\nee<-fff   # g\nh<-i#j\n\nk<-l    # m\r\n":                        "a  <- b # c\n# d\nee <- fff # g\nh  <- i   #j\n\nk <- l # m\n",

		// Further lines move with what they are under.
		"a<-b\n/c\n  # d\n/ e\nlong<-f":                 "a    <- b\n      / c\n      # d\n      / e\nlong <- f\n",
		"a <- b (c\n        d\n          e)\nlong <- f": "a    <- b (c\n           d\n             e)\nlong <- f\n",
		"a <- ( b\n     / c)\nlong <- f":                "a    <- ( b\n        / c)\nlong <- f\n",
		"a <- f(b,\n  c,\n  d)\nlong <- f":              "a    <- f(b,\n  c,\n  d)\nlong <- f\n",
		"a <-\n b\n / c":                                "a <-\n    b\n  / c\n",
	})
	_, err := format.Notation().Text("a <- (b", peg.WithFile("g.peg"))
	assert.ErrorContains(t, err, "g.peg:1:8: got end of input")
}
