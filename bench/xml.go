package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx"
)

var xmlFolder = flag.String("xml", "", "a folder of well-formed XML files")

func init() {
	suites["xml"] = withXMLFiles(xmlRecords)
	suites["xml-damaged"] = withXMLFiles(xmlDamaged)
	suites["xml-minified"] = withXMLFiles(xmlMinified)
}

// xmlFile is a document, with its records as encoding/xml finds them.
type xmlFile struct {
	path, record string
	data         []byte
	records      []xmlSpan
	elements     int // in records
}

// xmlSpan is an element, with the offsets of its tags.
type xmlSpan struct {
	start, body, close, end int
	name, text              string
	attrs                   []xml.Attr
	children                []xmlSpan
}

func withXMLFiles(suite func([]xmlFile) error) func() error {
	return func() error {
		if *xmlFolder == "" {
			fmt.Println("skipped: it needs -xml DIR")
			return nil
		}
		paths, err := filepath.Glob(filepath.Join(*xmlFolder, "*.xml"))
		if err != nil || len(paths) == 0 {
			return errors.Join(err, fmt.Errorf("no XML files in %s", *xmlFolder))
		}
		var files []xmlFile
		for _, path := range paths {
			var f xmlFile
			if err := f.load(path); err != nil {
				fmt.Printf("skipped %s: %v\n", path, err)
			} else {
				files = append(files, f)
			}
		}
		if len(files) == 0 {
			return fmt.Errorf("no well-formed XML files in %s", *xmlFolder)
		}
		return suite(files)
	}
}

func (f *xmlFile) load(path string) (err error) {
	if f.data, err = os.ReadFile(path); err != nil {
		return err
	}
	f.path = path
	for _, err := range xmlctx.Records(bytes.NewReader(f.data), xmlctx.WithStrict(), xmlctx.WithGuess(func(name string) { f.record = name })) {
		if err != nil {
			return err
		}
	}
	var open []xmlSpan
	for decoder := xml.NewDecoder(bytes.NewReader(f.data)); ; {
		start := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if tag, ok := token.(xml.StartElement); ok && (len(open) > 0 || strings.HasSuffix(":"+tag.Name.Space+":"+tag.Name.Local, ":"+f.record)) {
			open, f.elements = append(open, xmlSpan{start: start, body: int(decoder.InputOffset()), name: writtenName(tag.Name), attrs: tag.Attr}), f.elements+1
		}
		if text, ok := token.(xml.CharData); ok && len(open) > 0 {
			open[len(open)-1].text += string(text)
		}
		if _, ok := token.(xml.EndElement); ok && len(open) > 0 {
			done := open[len(open)-1]
			done.close, done.end, open = start, int(decoder.InputOffset()), open[:len(open)-1]
			if len(open) == 0 {
				f.records = append(f.records, done)
			} else {
				open[len(open)-1].children = append(open[len(open)-1].children, done)
			}
		}
	}
}

func writtenName(name xml.Name) string { return strings.TrimPrefix(name.Space+":"+name.Local, ":") }

func (f *xmlFile) title() string { return filepath.Base(f.path) + ", by <" + f.record + ">" }

func countElements(e xmlctx.Element) int {
	count := 1
	for child := range e.Children() {
		count += countElements(child)
	}
	return count
}

// reader builds every record of data, and fails unless they are as many as the file has.
func (f *xmlFile) reader(name string, data []byte, exact bool) contender {
	return contender{name: name, run: func() error {
		records, elements := 0, 0
		for record, err := range xmlctx.Records(bytes.NewReader(data), xmlctx.WithRecord(f.record)) {
			if err != nil {
				return err
			}
			records, elements = records+1, elements+countElements(record.Element)
		}
		if records != len(f.records) || exact && elements != f.elements {
			return fmt.Errorf("got %d records with %d elements, want %d with %d", records, elements, len(f.records), f.elements)
		}
		return nil
	}}
}

func tokenLoop(data []byte) contender {
	return contender{name: "encoding/xml Token", run: func() error {
		for decoder := xml.NewDecoder(bytes.NewReader(data)); ; {
			if _, err := decoder.Token(); errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
		}
	}}
}

func xmlRecords(files []xmlFile) error {
	return withFolder(func(folder string) error {
		peers := installedXMLPeers(folder)
		return eachXMLFile(files, func(f *xmlFile) (int, []contender) {
			contenders := []contender{f.reader("atoll", f.data, true), tokenLoop(f.data)}
			for _, peer := range peers {
				contenders = append(contenders, peer.on(f.path))
			}
			return len(f.data), contenders
		})
	})
}

var spaceBetweenTags = regexp.MustCompile(`>\s+<`)

// xmlMinified is xmlRecords without the white space between tags, for the files that have much of it.
func xmlMinified(files []xmlFile) error {
	return withFolder(func(folder string) error {
		var minified []xmlFile
		for _, f := range files {
			data := spaceBetweenTags.ReplaceAll(f.data, []byte("><"))
			if len(data) > len(f.data)/100*95 {
				continue
			}
			var small xmlFile
			path := filepath.Join(folder, "minified-"+filepath.Base(f.path))
			if err := errors.Join(os.WriteFile(path, data, 0o600), small.load(path)); err != nil {
				return err
			}
			minified = append(minified, small)
		}
		if len(minified) == 0 {
			fmt.Println("skipped: no file is indented")
			return nil
		}
		return xmlRecords(minified)
	})
}

// eachXMLFile compares contenders on each file, and sums up how the first does against each other.
func eachXMLFile(files []xmlFile, prepare func(*xmlFile) (size int, contenders []contender)) error {
	var (
		contenders []contender
		byPeer     = map[string][]float64{}
	)
	for i := range files {
		var size int
		size, contenders = prepare(&files[i])
		ratios, err := compare(files[i].title(), size, contenders...)
		if err != nil {
			return err
		}
		for n, ratio := range ratios {
			byPeer[contenders[n].name] = append(byPeer[contenders[n].name], ratio)
		}
	}
	for _, peer := range contenders[1:] {
		ratios := byPeer[peer.name]
		fmt.Printf("%s against %s: %.2f times as fast (geometric mean; %.2f to %.2f)\n",
			contenders[0].name, peer.name, geometricMean(ratios), slices.Min(ratios), slices.Max(ratios))
	}
	return nil
}

// damaged returns the file with one record in five broken, in one of several ways.
func (f *xmlFile) damaged() []byte {
	random := rand.New(rand.NewPCG(1, 1))
	var out []byte
	done := 0
	for i := 2; i < len(f.records); i += 5 {
		record := f.records[i]
		e := record
		for len(e.children) > 0 && (e.start == record.start || random.IntN(2) == 0) {
			e = e.children[random.IntN(len(e.children))]
		}
		from, to, endTag, put := e.close, e.end, string(f.data[e.close:e.end]), ""
		switch kind := random.IntN(6); {
		case kind == 0 && record.close < record.end:
			from, to = record.close, record.end
		case endTag == "":
			from, to = e.end-len("/>"), e.end-len(">")
		case kind == 1:
			put = strings.Replace(endTag, "/", "", 1)
		case kind == 2:
			put = strings.Replace(endTag, ">", "x>", 1)
		case kind == 3:
			put = endTag + endTag
		case kind == 4:
			put = "R&D < 1" + endTag
		}
		out, done = append(append(out, f.data[done:from]...), put...), to
	}
	return append(out, f.data[done:]...)
}

func xmlDamaged(files []xmlFile) error {
	return eachXMLFile(files, func(f *xmlFile) (int, []contender) {
		return len(f.data), []contender{f.reader("one in five damaged", f.damaged(), false), f.reader("clean", f.data, true)}
	})
}
