package gen_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// A random grammar is of no use without inputs that get deep into it. So each form comes with a
// recipe for a text that it is likely to match, and the inputs are such texts and slips in them.

// form is a piece of the notation, in which %0 to %2 are expressions. In its recipes they are
// texts for those; ¶0 is one as a line, and »0 as an indented line; · is a place for trivia.
type form struct {
	written string
	recipes []string
}

func formOf(written string, recipes ...string) form { return form{written, recipes} }

var (
	leaves = []form{
		formOf("'a'", "a·"), formOf("'b'", "b·"), formOf("'ab'", "ab·"), formOf("'+'", "+·"), formOf("'<='", "<=·"), formOf("''", ""),
		formOf("'É'i", "é·", "É·"), formOf("'if'i", "IF·", "if·"), formOf("<[0-9]>", "1·", "2·"), formOf("<[ab]+>", "a·", "bab·"),
		formOf(`<[\p{L}] [^ \r\n;)]?>`, "éé·", "x1·"), formOf("<.>", "?·", "\xff·"), formOf("NAME([a-z]+)", "x·", "get·", "yz·"), formOf("'get'", "get·"),
		formOf(`<'"' ([^"\\] / '\\' .)* '"'>`, `""·`, `"a\"é and some more than a short run"·`), formOf("<(!';' .)* ';'>", "a b;·", ";·"),
		formOf("word", "a·", "b·"), formOf("item", "1·"), formOf("items", "[·1·2·]·", "[·]·"), formOf("maybe", "1·", ""),
		formOf("word", "a·", "b·"), formOf("item", "1·"), formOf("other.pair", "k = 3·"), formOf("EOF", ""), formOf("EMPTYTAG", "<e x='&lt;'/>·"),
		formOf("lost", "1·", "b·"), formOf("other.pair", "k=3·"), formOf("PEEK", "a·"), formOf("DROP", ""), formOf("DECLARED(names, word)", "a·"),
		formOf("INT(<[0-9x_+]+>)", "0·", "+0x1_0·", "99999999999999999999·"), formOf("FLOAT(<[0-9.e]+>)", "0·", "2.5e1·"), formOf("number", "0·", "7·", "b·"),
		formOf(`UNQUOTE(<'"' ([^"\\] / '\\' .)* '"'>)`, `""·`, `"a\n\ud83d\ude00"·`, `"a\q"·`), formOf("port", "0·", ""),
		formOf("TOUCHING", ""), formOf("SAME_LINE", ""), formOf("(PUSH(<[0-9]>) ':' BYTES(POP))", "2·:·xy·", "0·:·"), formOf("BYTES(<[0-9\\-]+>)", "1·é", "-1·"),
	}
	structures = []form{
		formOf("(%0 %1)", "%0%1"), formOf("(%0 %1 %2)", "%0%1%2"), formOf("(%0 / %1)", "%0", "%1"), formOf("(%0 / %1 / %2)", "%0", "%1", "%2"),
		formOf("(%0 '!' / %0 %1 / %0)", "%0!·", "%0%1", "%0"), formOf("(%0)?", "%0", ""), formOf("(%0)*", "%0%0", ""), formOf("(%0)+", "%0", "%0%0%0"),
		formOf("(%0){2,3}", "%0%0", "%0%0%0"), formOf("(%0){1}", "%0"), formOf("((%0) ** (%1))", "%0%1%0", ""), formOf("((%0) ++ ',')", "%0,·%0", "%0"),
		formOf("(x:(%0))", "%0"), formOf("(y:(%0))", "%0"), formOf("(x:(%0) z:(%1))", "%0%1"), formOf("(z:(%0) / z:(%1))", "%0", "%1"),
		formOf("(x:(%0))", "%0"), formOf("(y:(%0) %1)", "%0%1"),
		formOf("(&(%0) %0)", "%0"), formOf("(!(%1) %0)", "%0"), formOf("(%0 ^ %1)", "%0%1"), formOf("(%0 ^ %1 / %0 %2)", "%0%1", "%0%2"),
		formOf("<%0>", "%0"), formOf("NAME(%0)", "%0"), formOf("<NAME(%0) '.'>", "%0.·"), formOf("RECOVER(%0)", "%0"),
		formOf("FREEING(%0 NAME([a-z]+), 'a')", "%0a·"), formOf("RESERVING(%0, 'get', 'x')", "%0"),
		formOf("both(%0, %1)", "%0%1"), formOf("_either(%0, %1)", "%0", "%1"),
		formOf("OPERATORS(%0, LEFT('+'), POSTFIX(%1))", "%0+·%0%1", "%0"), formOf("OPERATORS(%0, PREFIX(%1), RIGHT(%2))", "%1%0%2%0%2%0", "%0"),
		formOf("OPERATORS(item, NONE('<', '<='), LEFT(%0), PREFIX('-'), POSTFIX('(' y:(%1) ')'))", "1·<=·-·2·%01·(·%1)·", "1·<·2·<·3·"),
		formOf("OPERATORS(word / items, LEFT('+'), LEFT(''), RIGHT('+' %0))", "a·b·+·[·]·", "a·+·%0b·"),
		formOf("(PUSH(%0) %1 POP)", "%0%1%0"), formOf("(x:PUSH('a' ^ %0) / 'a' %1)", "a·%0", "a·%1"), formOf("(PUSH(word) %0 PEEK DROP)", "a·%0a·"),
		formOf("SCOPE(names, DECLARE(names, %0) %1 DECLARED(names, %0))", "%0%1%0"), formOf("(DECLARE(names, word) %0)", "a·%0"),
		formOf("(OPENTAG %0 CLOSETAG)", "<t>·%0</t>·", `<n:é a="1" b='&#x41;'>·%0</n:é >·`),
		formOf("~(%0)~", "??%0?", "%0"), formOf("(~(%0)~ %1)", "? xa %0?%1", "%0 bab %1"), formOf("('{' ~(%0)~* ~''~ '}')", "{·?%0? %0}·", "{ ? }·"),
		formOf(`(SEA(%0, <'"' [^"]* '"' / .>) ';')`, `?"%0"%0?;·`), formOf("(DECLARE(names, %0 ~(%1)~) ';')", "%0?%1?;·"),
		formOf("(f:FLAG(%0))", "%0", ""), formOf("(FLAG(%0) %1)", "%0%1", "%1"), formOf("(UNQUOTE(%0) / %1)", "%0"), formOf("(INT(%0) / %0)", "%0"),
		formOf("(REJECT(%0, 'no $start') / %1)", "%0", "%1", "%1"), formOf("(%0 TOUCHING %1 / %0 SAME_LINE %2)", "%0%1", "%0%2", "%0\n%2"),
		formOf("TIGHT('(' [ab]* %0)", "(ab%0"), formOf("TIGHT('$' x:LOOSE(%0) ')')", "$·%0)·"), formOf("<'$' LOOSE(%0)>", "$·%0"),
		formOf("TIMES(<[0-3]>, %0)", "2·%0%0", "0·"), formOf("(PUSH(item) TIMES(PEEK, %0) TIMES(POP, %1))", "1·%0%1"), formOf("TIMES(2, %0)", "%0%0"),
		formOf("(QUEUE(word) QUEUE(%0) DEQUEUE ANYCASE(POP) DEQUEUE POP DEQUEUE?)", "a·%0A·%0"),
	}
	lineForms = []form{
		formOf("(NEWLINE BLOCK(%0 NEWLINE))", "\n»0»0", "\n\n»0"), formOf("(NEWLINE BLOCK(%0 NEWLINE?))", "\n»0»0"), formOf("LINES(%0 NEWLINE?)", "¶0¶0", ""),
		formOf("(':' BODY(%0 NEWLINE, %1 NEWLINE?))", ":·¶0", ":\n»1»1"), formOf("('-' HANGING(%0))", "- ¶0»0", "-·%0"), formOf("TEXT", "\n  some\n\n   text\n", "\n"),
		formOf("PREFIXED('> ', %0 NEWLINE?)", "> ¶0>\n> ¶0", ">%0\n"), formOf("(NEWLINE INDENT (ALIGN ~(%0)~ NEWLINE)+ DEDENT)", "\n  ? ¶0»0"),
		formOf("(NEWLINE INDENT ~(%0)~* DEDENT %1)", "\n»0%1"), formOf("(%0 NEWLINE ALIGN %1)", "¶0%1"),
		formOf("('|' INDENTED(<[1-3]>, NEWLINE (MARGIN(0) %0 NEWLINE?)*))", "|2\n»0»0"), formOf("INDENTED(-1, NEWLINE MARGIN(3) %0)", "\n»0"),
		formOf("PREFIXED('> ', %0 NEWLINE?, BLOCK(%1 NEWLINE?))", "> »1> ¶0", "> ¶0"),
	}
	foldingForms = []form{
		formOf("BRACKETS('(', %0, ')')", "(\n %0\n)·", "(·%0)·"), formOf("BRACKETS(%0, %1, %2)", "%0\n%1%2"), formOf("FOLDED(%0 %1)", "%0\n    %1"),
	}
)

// style is what a grammar skips.
type style struct {
	directives string
	trivia     []string
}

var styles = []style{
	{"%skip indent\n%comment '#'\n%continuation '\\\\'\n", []string{" ", " ", " ", " ", " ", "", "  ", " \\\n "}},
	{"", []string{""}},
	{"%skip _blank\n%skip _comment\n", []string{" ", " ", " ", " ", "", " /* c */"}},
	{"%skip indent\n%skip _comment\n%recover indent\n", []string{" ", " ", " ", " ", "", "\t", "/**/"}},
}

const sharedRules = `word <- <[ab]>
item "an item" <- n:<[0-9]>
items <- '[' item* ']'
maybe <- item?
number <- INT(<[0-9]>) / 'b'
port <- INT(<[0-9]>)?
lost <- RECOVER(item / 'b')
both(p, q) <- first:p q
_either(p, q) <- p / q
_blank <- ' '*
_comment <- <'/*' (!'*/' .)* '*/'>
`

const importedGrammar = "%skip _space\npair <- key:NAME([a-z]+) '=' value:<[0-9]+>\n_space <- ' '\n"

// expression is some notation, and what makes texts for it.
type expression struct {
	written string
	text    func(fuel int) string
}

// part is a few rules that call each other. A grammar has many, since each package takes time to compile.
type part struct {
	random *rand.Rand
	style  style
	forms  []form
	names  []string
	bodies []expression
}

var placeholder = regexp.MustCompile(`[%¶»]\d|·`)

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

func (p *part) expression(depth int) expression {
	if depth == 0 && p.random.IntN(3) == 0 {
		i := p.random.IntN(len(p.names))
		return expression{p.names[i], func(fuel int) string {
			if fuel == 0 {
				return "a"
			}
			return p.bodies[i].text(fuel - 1)
		}}
	}
	f, kids := pick(p.random, leaves), make([]expression, 3)
	if depth > 0 {
		f = pick(p.random, p.forms)
		for i := range kids {
			kids[i] = p.expression(p.random.IntN(depth))
		}
	}
	return p.filledIn(f, kids)
}

func (p *part) filledIn(f form, kids []expression) expression {
	kid := func(found string) expression { return kids[found[len(found)-1]-'0'] }
	written := placeholder.ReplaceAllStringFunc(f.written, func(found string) string { return kid(found).written })
	return expression{written, func(fuel int) string {
		// A stack or a table wants the same text again.
		known, repeats := map[string]string{}, strings.Contains(f.written, "POP") || strings.Contains(f.written, "DECLARED")
		return placeholder.ReplaceAllStringFunc(pick(p.random, f.recipes), func(found string) string {
			if found == "·" {
				return pick(p.random, p.style.trivia)
			}
			if _, made := known[found]; !made || !repeats {
				known[found] = kid(found).text(fuel)
			}
			line := strings.TrimSuffix(known[found], "\n")
			switch {
			case strings.HasPrefix(found, "¶"):
				return line + "\n"
			case strings.HasPrefix(found, "»"):
				return "  " + strings.ReplaceAll(line, "\n", "\n  ") + "\n"
			default:
				return known[found]
			}
		})
	}}
}

// recursions are bodies for a rule, in which %0 is a rule of its part, perhaps itself.
var recursions = []form{
	formOf("%0 '+' %1 / %2", "%0+·%1", "%2"), formOf("x:%0 '*' y:(%1) / x:(%2)", "%0*·%1", "%2"), formOf("%1 %0?", "%1%0", "%1"),
	formOf("'(' %0 ')' '!' / '(' %0 ')' / %1", "(·%0)·", "%1"), formOf("%0 %1 / %2 / %0", "%0%1", "%2"),
}

// randomPart returns rules whose names end in a number. The first is the start.
func randomPart(random *rand.Rand, s style, number int) (rules string, start expression) {
	p := &part{random: random, style: s, forms: append(append([]form{}, structures...), lineForms...)}
	if strings.Contains(s.directives, "%skip indent") {
		p.forms = append(p.forms, foldingForms...)
	}
	for _, name := range []string{"s", "r", "t", "_h", "_k"} {
		p.names = append(p.names, fmt.Sprint(name, number))
	}
	for i, name := range p.names {
		body := p.expression(1 + random.IntN(2))
		if i == 0 || random.IntN(3) == 0 {
			called := pick(random, []int{i, random.IntN(len(p.names))})
			self := expression{p.names[called], func(fuel int) string {
				if fuel == 0 {
					return ""
				}
				return p.bodies[called].text(fuel - 1)
			}}
			body = p.filledIn(pick(random, recursions), []expression{self, p.expression(random.IntN(2)), body})
		}
		p.bodies, rules = append(p.bodies, body), rules+name+" <- "+body.written+"\n"
	}
	return rules, expression{p.names[0], p.bodies[0].text}
}

// slip returns text with one small mistake, or with other line ends.
func slip(random *rand.Rand, text string) string {
	at := random.IntN(len(text) + 1)
	rest := text[min(at+random.IntN(2), len(text)):]
	switch random.IntN(10) {
	case 0:
		return text[:at]
	case 1:
		return strings.ReplaceAll(text, "\n", pick(random, []string{"\r\n", "\r", " # c\n", "\n\t", "\n "}))
	default:
		return text[:at] + pick(random, []string{"", "", " ", "\n", "\t", "a", "1", "+", "?", "<", "&", "\f", "\uFEFF", text[at:min(at+3, len(text))]}) + rest
	}
}
