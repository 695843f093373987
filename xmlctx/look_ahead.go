package xmlctx

import (
	"bytes"
	"io"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/envelope"
	"github.com/atoll-peg/atoll/xmlctx/internal/guess"
	"github.com/atoll-peg/atoll/xmlctx/internal/input"
	"github.com/atoll-peg/atoll/xmlctx/internal/read"
)

// This file has all that reads ahead of the parse, and what happens when the input pauses meanwhile.

const (
	// Where no intact element of a name has been seen yet, the reader looks ahead for one.
	maxLookAheads    = 3
	lookAheadSize    = 256 << 10
	lookAheadRecords = 1000
)

// lookAhead learns from the records to come until it has met an element, and reports whether there were any.
func (p *pipeline) lookAhead(name string) bool {
	if p.lookAheads == 0 || len(p.records) == 0 {
		return false
	}
	p.lookAheads--
	quiet, last, shape := *p.config, p.reader.Last(), p.mender.Shape
	quiet.onRepair, quiet.checkNamespaces = func(Repair) {}, false
	quiet.onWarning, quiet.wildcards = nil, nil // it starts among the records, where only their names can tell
	scout := &pipeline{config: &quiet}
	scout.yield = func(*Record) bool {
		shape.CatchUp()
		return !shape.Knows(name) && scout.count < lookAheadRecords
	}
	ahead := io.MultiReader(strings.NewReader(last.Source.From(last.End)), p.input.Preview(last.Source.End(), input.LongPatience))
	scout.connect(input.New(input.Decoded{Reader: io.LimitReader(ahead, lookAheadSize)}, false), shape)
	*scout.reader.Known() = read.Known{Broken: true, SawUnclosed: true}
	_ = scout.reader.Each(scout.take) // the parse itself meets any error when it gets there
	return scout.count > 0
}

// textAhead is around.Options.Ahead.
func (p *pipeline) textAhead(offset, size int, fetch bool) (text string, ends bool) {
	in := p.reader.Last().Source
	if text = in.From(max(offset, in.Origin.Offset)); len(text) >= size {
		return text[:size], false
	} else if !fetch {
		return text, p.input.EndsAt(in.End())
	}
	more, _ := io.ReadAll(io.LimitReader(p.input.Preview(in.End(), input.Patience), int64(size-len(text)))) // a preview never fails
	text += string(more)
	_, all := p.input.Ahead()
	return text, all && len(text) < size
}

// sample is the start of a document whose record could not be guessed yet, because the input paused.
type sample struct {
	text    []byte
	guessAt int // its size at the next try, or 0 for none
}

// guessRecord waits for a whole sample. After a pause it takes what there is, if that will do.
func (p *pipeline) guessRecord() {
	patience := input.LongPatience
	if p.sink != nil {
		patience = input.Patience
	}
	for wait := input.Forever; ; {
		fetched := p.input.Fetch(wait)
		text, all := p.input.Ahead()
		text, wait = text[:min(len(text), guess.SampleSize)], patience
		switch all = all || len(text) == guess.SampleSize; {
		case p.sink != nil && !all && (!fetched || p.input.IsLive() && isWholeDocument(text)):
			if !p.guessFrom(text, false) {
				p.sample.guessAt = 2 * len(text)
				p.input.Copy = &p.sample.text
			}
			return
		case all:
			p.guessFrom(text, p.sink == nil)
			return
		case !fetched && p.guessFrom(text, false):
			return
		case !fetched:
			wait = input.Forever
		}
	}
}

// isWholeDocument reports whether a short sample is all that a connection is likely to send for now.
func isWholeDocument(text []byte) bool {
	const short = 64 << 10
	if len(text) >= short || !bytes.HasSuffix(bytes.TrimSpace(text), []byte(">")) {
		return false
	}
	root := guess.ClosedRoot(string(text))
	return root != "" && !envelope.IsServerNoise(root)
}

// guessFrom takes the likeliest record if it is repeated, or if any will do.
func (p *pipeline) guessFrom(text []byte, anyWillDo bool) bool {
	name, repeated := guess.Record(string(text))
	if name == "" {
		return false
	}
	p.wanted, p.paths = []string{name}, []around.Path{around.ParsePath(name)}
	if !repeated && !anyWillDo {
		return false
	}
	p.records = read.RecordNames{name}
	p.reader.SetRecords(p.records)
	p.onGuess(name)
	return true
}

// beforeWaiting lets out all that is complete, unless more input comes at once.
func (p *pipeline) beforeWaiting() error {
	if s := &p.sample; s.guessAt > 0 && len(s.text) >= s.guessAt {
		s.guessAt = 2 * len(s.text)
		if p.guessFrom(s.text, false) || len(s.text) >= guess.SampleSize {
			*s, p.input.Copy = sample{}, nil
		}
	}
	switch certainty := p.envelope.Certainty(); {
	case certainty == envelope.Complete, certainty == envelope.InRoot && p.input.HasPaused():
	case certainty == envelope.Doubtful && p.input.Fetch(input.LongPatience), p.input.HasMore():
		return nil
	default:
		if _, ended := p.input.Ahead(); ended {
			return nil
		}
	}
	err := p.envelope.Flush()
	p.tellReader(p.envelope.Ancestors)
	return err
}
