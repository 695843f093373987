package main

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/metrics"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

func init() { suites["events"] = streamedEvents }

// streamedLanguage is a grammar, and an input of about any size: a part again and again, between two others.
type streamedLanguage struct {
	name, path       string
	head, part, tail string
	grammar          *peg.Grammar[struct{}]
}

func (l *streamedLanguage) input(size int) string {
	return l.head + strings.Repeat(l.part, max(size/len(l.part), 1)) + l.tail
}

const (
	replyPart = "The forecast is for rain, so I will check the trains too; 3 < 4 of them are late.\n\n```sh\ntrains --to Zürich\n```\n" +
		"<tool_call>\n<function=write_file>\n<parameter=path>\nplans/today.md\n</parameter>\n<parameter=content>\n" +
		"# Today\n\nTake the 8:02 if a<b, and otherwise walk to the <i>old</i> station.\n</parameter>\n</function>\n</tool_call>\n"
	jsonPart = `  {
    "id": 505874924095815681,
    "created_at": "Sun Aug 31 00:29:15 +0000 2014",
    "text": "Rain again today, so the match on the east field is put off until \"next week\".",
    "tags": ["weather", "sport"],
    "place": {"name": "Zürich", "point": [47.3769, 8.5417], "exact": false},
    "reply_to": null
  },
`
	starlarkPart = "def library(name, sources = [], **others):\n    # Tests get a target of their own.\n    for source in sources:\n" +
		"        if source.endswith(\"_test.go\"):\n            native.test(name = name + \"_test\", srcs = [source], **others)\n    return len(sources) > 0\n\n"
)

func streamedEvents() error {
	languages := []*streamedLanguage{
		{name: "tool calls", path: "../examples/toolcalls/qwen.peg", head: "<think>Let me see.</think>", part: replyPart},
		{name: "JSON", path: "generated/json/json.peg", head: "[\n", part: jsonPart, tail: "0]\n"},
		{name: "CSV", path: "generated/csv/csv.peg", part: "1042,2024-03-01,Zürich,\"Rain, then \"\"sun\"\"\",17.5,a note of some length\n"},
		{name: "Starlark", path: "../examples/starlark/starlark.peg", part: starlarkPart},
	}
	for _, l := range languages {
		rules, err := notation.Load(l.path)
		if err == nil {
			l.grammar, err = peg.Compile(rules.Start())
		}
		if err == nil {
			err = errors.Join(eventsInLargeReads(l), eventsInSmallReads(l))
		}
		if err != nil {
			return err
		}
	}
	return errors.Join(eventsOfJSONFiles(languages[1].grammar), eventsOfOneValue(languages[1], 1<<30))
}

func eventsOfJSONFiles(g *peg.Grammar[struct{}]) error {
	files, err := jsonFiles()
	if err != nil {
		return err
	}
	var ratios []float64
	for _, file := range files {
		ratio, err := besideRecognize(file.name, g, file.text)
		if err != nil {
			return err
		}
		ratios = append(ratios, ratio)
	}
	fmt.Printf("over these files events take %.2f times as long, want at most 3\n\n", geometricMean(ratios))
	return nil
}

// withoutTable is Recognize without the table that it has for a grammar in which the next byte makes every choice.
func withoutTable(g *peg.Grammar[struct{}], input string) (contender, error) {
	program, err := lower.Compile(graph.Of(g), values.None)
	if err != nil {
		return contender{}, err
	}
	start := program.Entry(nil, values.None, false)
	return validating("Recognize, without its table", func() bool {
		s := program.Acquire(lower.Settings{MaxDepth: peg.DefaultMaxDepth})
		defer s.Release()
		s.Load(input, context.Position{Line: 1, Column: 1})
		s.Begin()
		return start(s, 0) == len(input)
	}), nil
}

// streaming checks that the texts add up to the size of the input.
func streaming(name string, g *peg.Grammar[struct{}], input string, readSize int) contender {
	return contender{name: name, run: func() error {
		size := 0
		for e, err := range g.Events(smallReads{strings.NewReader(input), readSize}) {
			if err != nil {
				return err
			}
			size += len(e.Text)
		}
		if size != len(input) {
			return fmt.Errorf("the events have %d bytes of %d", size, len(input))
		}
		return nil
	}}
}

type smallReads struct {
	io.Reader
	size int
}

func (r smallReads) Read(into []byte) (int, error) {
	return r.Reader.Read(into[:min(len(into), r.size)])
}

func besideRecognize(title string, g *peg.Grammar[struct{}], input string) (ratio float64, err error) {
	recognising, err := withoutTable(g, input)
	if err != nil {
		return 0, err
	}
	ratios, err := compare(title, len(input), recognising, streaming("Events", g, input, len(input)))
	if err != nil {
		return 0, err
	}
	return ratios[1], nil
}

func eventsInLargeReads(l *streamedLanguage) error {
	ratio, err := besideRecognize(l.name+", in large reads", l.grammar, l.input(2<<20))
	if err == nil {
		fmt.Printf("events take %.2f times as long, want at most 3\n", ratio)
	}
	return err
}

func eventsInSmallReads(l *streamedLanguage) error {
	short, long := l.input(100e3), l.input(1e6)
	results, err := measure(streaming("100 KB", l.grammar, short, 4), streaming("1 MB", l.grammar, long, 4))
	if err == nil {
		fmt.Printf("4 bytes at a time, 1 MB takes %v, which is %.1f times as long as 100 KB, want at most 12\n\n",
			results[1].time.Round(1e5), float64(results[1].time)/float64(results[0].time))
	}
	return err
}

// repeating gives a part again and again, and notes the most memory that was in use at any read.
type repeating struct {
	part     string
	at, left int
	peak     uint64
}

func (r *repeating) Read(into []byte) (int, error) {
	if r.left == 0 {
		return 0, io.EOF
	}
	count := copy(into, r.part[r.at:])
	if r.at += count; r.at == len(r.part) {
		r.at, r.left = 0, r.left-1
	}
	r.peak = max(r.peak, memoryInUse())
	return count, nil
}

func memoryInUse() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() + samples[1].Value.Uint64()
}

func eventsOfOneValue(l *streamedLanguage, size int) error {
	part := strings.Repeat(l.part, 1<<20/len(l.part))
	middle, given := &repeating{part: part, left: size/len(part) + 1}, 0
	runtime.GC()
	for e, err := range l.grammar.Events(io.MultiReader(strings.NewReader(l.head), middle, strings.NewReader(l.tail))) {
		if err != nil {
			return err
		}
		given += len(e.Text)
	}
	fmt.Printf("one %s value of %d bytes: the heap and stacks of the process peak at %.1f MB, garbage included, want under 50\n",
		l.name, given, float64(middle.peak)/1e6)
	return nil
}
