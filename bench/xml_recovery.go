package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx"
)

// The suite xml-recovery injects damage into well-formed files, and counts the records that come
// back exactly as encoding/xml reads them in the intact file. It says nothing of other damage.

func init() { suites["xml-recovery"] = withXMLFiles(xmlRecovery) }

// xmlEdit replaces the bytes between two offsets. If it adds to the text of a leaf, it names that.
type xmlEdit struct {
	from, to int
	put      string
	leaf     *xmlSpan
}

// xmlDamage is one kind of damage. It returns its edit for an element, if it applies to that.
type xmlDamage struct {
	name string
	edit func(data []byte, e *xmlSpan, isRecord bool) (xmlEdit, bool)
}

func (e *xmlSpan) hasText() bool { return strings.TrimSpace(e.text) != "" }

// inLeaf is for a field whose text follows its start tag at once.
func inLeaf(edit func(e *xmlSpan) xmlEdit) func([]byte, *xmlSpan, bool) (xmlEdit, bool) {
	return func(data []byte, e *xmlSpan, isRecord bool) (xmlEdit, bool) {
		return edit(e), !isRecord && len(e.children) == 0 && e.hasText() && !bytes.ContainsAny(data[e.body:e.body+1], "< \t\r\n")
	}
}

func endTagAs(format string) func([]byte, *xmlSpan, bool) (xmlEdit, bool) {
	return inLeaf(func(e *xmlSpan) xmlEdit {
		return xmlEdit{from: e.close, to: e.end, put: strings.ReplaceAll(format, "N", e.name)}
	})
}

func textBefore(text string) func([]byte, *xmlSpan, bool) (xmlEdit, bool) {
	return inLeaf(func(e *xmlSpan) xmlEdit { return xmlEdit{e.body, e.body, text, e} })
}

var plainValue = regexp.MustCompile(`="([\w.-]+)"[\s>]`)

func valueAs(format string) func([]byte, *xmlSpan, bool) (xmlEdit, bool) {
	return func(data []byte, e *xmlSpan, _ bool) (xmlEdit, bool) {
		at := plainValue.FindSubmatchIndex(data[e.start:e.body])
		if at == nil {
			return xmlEdit{}, false
		}
		from, to := e.start+at[2], e.start+at[3]
		return xmlEdit{from: from - 1, to: to + 1, put: fmt.Sprintf(format, data[from:to])}, true
	}
}

func unclosed(records bool) func([]byte, *xmlSpan, bool) (xmlEdit, bool) {
	return func(_ []byte, e *xmlSpan, isRecord bool) (xmlEdit, bool) {
		return xmlEdit{from: e.close, to: e.end}, isRecord == records && len(e.children) > 0 && (isRecord || !e.hasText())
	}
}

var xmlDamages = []xmlDamage{
	{"unclosed leaf", endTagAs("")},
	{"unclosed group", unclosed(false)},
	{"unclosed record", unclosed(true)},
	{"end tag without its slash", endTagAs("<N>")},
	{"end tag without its >", endTagAs("</N")},
	{"misspelt end tag", endTagAs("</Nx>")},
	{"doubled end tag", endTagAs("</N></N>")},
	{"empty tag without its slash", func(_ []byte, e *xmlSpan, isRecord bool) (xmlEdit, bool) {
		return xmlEdit{from: e.end - len("/>"), to: e.end - len(">")}, !isRecord && e.close == e.end
	}},
	{"unquoted attribute", valueAs("%s")},
	{"lost quote", valueAs(`"%s`)},
	{"bare ampersand", textBefore("R&D & more ")},
	{"bare less-than", textBefore("1 < 2 ")},
	{"control character", textBefore("a\x1bb ")},
	{"tag in text", textBefore("a List<T> or<br>")},
}

// edits lists the ways to damage an element. There are none inside mixed content, which has no single right reading.
func (d xmlDamage) edits(data []byte, e *xmlSpan, isRecord bool) (edits []xmlEdit) {
	if edit, applies := d.edit(data, e, isRecord); applies {
		edits = append(edits, edit)
	}
	for i := 0; i < len(e.children) && !e.hasText(); i++ {
		edits = append(edits, d.edits(data, &e.children[i], false)...)
	}
	return edits
}

// Both readers' elements are brought into one form: the name, the attributes, the own text and the children.
// White space in attributes is left out, because encoding/xml does not normalise it.

func (e *xmlSpan) appendForm(out []byte, added map[*xmlSpan]string) []byte {
	out = append(out, "<"+e.name...)
	for _, attr := range e.attrs {
		out = fmt.Appendf(out, " %s=%q", writtenName(attr.Name), strings.Fields(attr.Value))
	}
	out = strconv.AppendQuote(out, strings.Trim(added[e]+e.text, " \t\r\n"))
	for i := range e.children {
		out = e.children[i].appendForm(out, added)
	}
	return append(out, '>')
}

func appendForm(out []byte, e xmlctx.Element) []byte {
	out = append(out, "<"+e.Name()...)
	for name, value := range e.Attrs() {
		out = fmt.Appendf(out, " %s=%q", name, strings.Fields(value))
	}
	out = strconv.AppendQuote(out, e.Text())
	for child := range e.Children() {
		out = appendForm(out, child)
	}
	return append(out, '>')
}

// recoveryScore counts records. Silent ones are wrong, and have no repair to say so.
type recoveryScore struct{ untouched, untouchedRight, damaged, damagedRight, silent int }

func (s *recoveryScore) add(other recoveryScore) {
	s.untouched, s.untouchedRight = s.untouched+other.untouched, s.untouchedRight+other.untouchedRight
	s.damaged, s.damagedRight, s.silent = s.damaged+other.damaged, s.damagedRight+other.damagedRight, s.silent+other.silent
}

func (s recoveryScore) String() string {
	share := func(right, all int) string {
		return fmt.Sprintf("%6d of %-6d %6.2f%%", right, all, math.Floor(1e4*float64(right)/float64(max(all, 1)))/100)
	}
	return fmt.Sprintf("untouched %s   damaged %s   silently wrong %d", share(s.untouchedRight, s.untouched), share(s.damagedRight, s.damaged), s.silent)
}

// score damages each record with a probability, and scores what comes back with no hints.
func (f *xmlFile) score(d xmlDamage, probability float64) (score recoveryScore, _ error) {
	random := rand.New(rand.NewPCG(1, uint64(len(f.records))))
	untouched, damaged := map[string]int{}, map[string]int{}
	var data []byte
	done := 0
	for i := range f.records {
		record := &f.records[i]
		edits := d.edits(f.data, record, true)
		if len(edits) == 0 || random.Float64() >= probability {
			untouched[string(record.appendForm(nil, nil))]++
			score.untouched++
			continue
		}
		edit := edits[random.IntN(len(edits))]
		data, done = append(append(data, f.data[done:edit.from]...), edit.put...), edit.to
		damaged[string(record.appendForm(nil, map[*xmlSpan]string{edit.leaf: edit.put}))]++
		score.damaged++
	}
	for record, err := range xmlctx.Records(bytes.NewReader(append(data, f.data[done:]...)), xmlctx.WithRecord(f.record)) {
		if err != nil {
			return score, fmt.Errorf("%s with %s: %w", f.title(), d.name, err)
		}
		switch form, marked := string(appendForm(nil, record.Element)), len(record.Repairs) > 0; {
		case untouched[form] > 0 && !marked:
			untouched[form]--
			score.untouchedRight++
		case damaged[form] > 0:
			damaged[form]--
			score.damagedRight++
		case !marked:
			score.silent++
		}
	}
	return score, nil
}

// readsAlike reports whether both readers agree on the intact file. They may not if it has a DTD, which encoding/xml ignores.
func (f *xmlFile) readsAlike() bool {
	score, err := f.score(xmlDamages[0], 0)
	return err == nil && score.untouchedRight == score.untouched
}

func xmlRecovery(files []xmlFile) error {
	files = slices.DeleteFunc(files, func(f xmlFile) bool {
		alike := f.readsAlike()
		if alike {
			fmt.Printf("%s: %d records\n", f.title(), len(f.records))
		} else {
			fmt.Printf("%s: skipped, because encoding/xml reads the intact file otherwise\n", f.title())
		}
		return !alike
	})
	for _, style := range []struct {
		title       string
		probability float64
	}{{"one record in five damaged", 0.2}, {"every record damaged", 1}} {
		fmt.Println(style.title)
		var total recoveryScore
		for _, d := range xmlDamages {
			var ofKind recoveryScore
			for i := range files {
				score, err := files[i].score(d, style.probability)
				if err != nil {
					return err
				}
				ofKind.add(score)
			}
			total.add(ofKind)
			fmt.Printf("  %-28s %v\n", d.name, ofKind)
		}
		fmt.Printf("  %-28s %v\n", "all", total)
	}
	return nil
}
