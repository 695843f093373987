package archive_test

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/archive"
)

const (
	two = "<r><i>1</i><i>2</i></r>"
	// The standard library cannot write bzip2.
	twoInBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xce\x6c\xdb\xfe\x00\x00\x05\x19\x80\x00\x00\xb0\x05\x00\x20\x10\x00\x20\x00\x31\x0c\x00\x91\x19\x1a\xa1\x26\x05\x5c\xdd\x38\x6f\xc5\xdc\x91\x4e\x14\x24\x33\x9b\x36\xff\x80"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func packed[W io.WriteCloser](text string, open func(io.Writer) W) string {
	var out strings.Builder
	w := open(&out)
	must(io.WriteString(w, text))
	must(0, w.Close())
	return out.String()
}

func inXZ(text string) string {
	return packed(text, func(w io.Writer) *xz.Writer { return must(xz.WriterConfig{DictCap: 4096}.NewWriter(w)) })
}

func inZstd(text string) string {
	return packed(text, func(w io.Writer) *zstd.Encoder { return must(zstd.NewWriter(w)) })
}

func compressed() map[string]string {
	return map[string]string{"gzip": packed(two, gzip.NewWriter), "bzip2": twoInBzip2, "xz": inXZ(two), "zstd": inZstd(two)}
}

// member has its content as it is stored. If that is compressed, it stands for two.
type member struct {
	name, content string
	method, flags uint16
}

func zipped(members ...member) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	for _, m := range members {
		text := m.content
		if m.method != zip.Store {
			text = two
		}
		must(io.WriteString(must(w.CreateRaw(&zip.FileHeader{
			Name: m.name, Method: m.method, Flags: m.flags, CRC32: crc32.ChecksumIEEE([]byte(text)),
			CompressedSize64: uint64(len(m.content)), UncompressedSize64: uint64(len(text)),
		})), m.content))
	}
	must(0, w.Close())
	return out.String()
}

func tarred(members ...member) string {
	var out strings.Builder
	w := tar.NewWriter(&out)
	for _, m := range members {
		must(0, w.WriteHeader(&tar.Header{Name: m.name, Size: int64(len(m.content))}))
		must(io.WriteString(w, m.content))
	}
	must(0, w.Close())
	return out.String()
}

// events returns each record, repair, skipped member and error.
func events(r io.Reader, options ...xmlctx.Option) (all []string) {
	warnings := archive.WithWarnings(func(message string) { all = append(all, message) })
	for doc, err := range archive.Documents(r, "in", warnings, archive.WithSkipped(func(name string) { all = append(all, "skipped "+name) })) {
		if err != nil {
			return append(all, "error: "+err.Error())
		}
		repairs := xmlctx.WithRepairs(func(r xmlctx.Repair) { all = append(all, "repair: "+r.Message) })
		for record, err := range xmlctx.Records(doc.Content, append(options, xmlctx.WithRecord("i"), repairs)...) {
			if err != nil {
				all = append(all, "error: "+doc.Name+": "+err.Error())
			} else {
				all = append(all, doc.Name+" "+record.Text())
			}
		}
	}
	return all
}

func eventsOf(data string) []string { return events(strings.NewReader(data)) }

func TestCompressedFilesAreReadInPartsAndLayers(t *testing.T) {
	for format, data := range compressed() {
		assert.Equal(t, []string{"in 1", "in 2"}, events(iotest.OneByteReader(strings.NewReader(data))), format)
		assert.Equal(t, []string{"in 1", "in 2"}, eventsOf(inXZ(data)), format)
		assert.Subset(t, eventsOf(data + data)[2:], []string{"in 1", "in 2"}, format)
	}
}

func TestWhatFollowsCompressedData(t *testing.T) {
	for format, data := range compressed() {
		assert.Equal(t, []string{"in 1", "in 2"}, eventsOf(data+strings.Repeat("\x00", 512)), format)
		assert.ElementsMatch(t, []string{"in 1", "in 2", "repair: other data follows the compressed data; left out"}, eventsOf(data+"junk\n"), format)
	}
	assert.Equal(t, []string{"in 1", "in 2"}, eventsOf(inXZ(two[:9])+"\x00\x00\x00\x00"+inXZ(two[9:])))
}

func TestArchivesThatFollowEachOther(t *testing.T) {
	a, b := member{name: "a", content: "<i>1</i>"}, member{name: "b", content: "<i>2</i>"}
	for format, pack := range map[string]func(...member) string{"zip": zipped, "tar": tarred} {
		assert.Equal(t, []string{"in/a 1", "in/b 2", "in/a 1", "in/b 2"}, eventsOf(pack(a)+pack(b, a)+pack(b)+"\x00\x00"), format)
		assert.ElementsMatch(t, []string{"in/a 1", "other data follows the " + format + " archive; left out"}, eventsOf(pack(a)+two), format)
	}
	assert.Equal(t, []string{"other data comes before the zip archive; left out", "in/b 2"}, eventsOf(zipped(a)[:40]+zipped(b)))
}

func TestXHTMLIsXML(t *testing.T) {
	assert.Equal(t, []string{"in/a.html 1"}, eventsOf(zipped(member{name: "a.html", content: `<!DOCTYPE html><html xmlns="http://www.w3.org/1999/xhtml"><i>1</i></html>`})))
}

func TestDamagedDataIsNeverTakenQuietly(t *testing.T) {
	all := compressed()
	all["zip"] = zipped(member{name: "a", content: two})
	for format, data := range all {
		for size := 6; size < len(data); size++ {
			assert.Regexp(t, "cut off|cannot decompress", strings.Join(eventsOf(data[:size]), "\n"), "%s, cut at %d of %d", format, size, len(data))
			flipped := eventsOf(data[:size] + string([]byte{data[size] ^ 0x10}) + data[size+1:])
			assert.Regexp(t, "error: |repair: |(?s)^in.* 1\nin.* 2$", strings.Join(flipped, "\n"), "%s, changed at %d", format, size)
		}
	}
}

func TestAFailureOfTheSourceIsPassedOn(t *testing.T) {
	for format, data := range compressed() {
		got := events(io.MultiReader(strings.NewReader(data[:15]), iotest.ErrReader(errors.New("unplugged"))))
		assert.Equal(t, "error: in: unplugged", got[len(got)-1], format)
	}
}

func TestHugeWindowsAreRefused(t *testing.T) {
	const zstdOf2GiB = "\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00"
	xzOf4GiB := []byte(inXZ(two))
	header := xzOf4GiB[12:24]
	header[4] = 40
	sum := crc32.ChecksumIEEE(header[:8])
	copy(header[8:], []byte{byte(sum), byte(sum >> 8), byte(sum >> 16), byte(sum >> 24)})
	for _, data := range []string{zstdOf2GiB, string(xzOf4GiB)} {
		assert.Contains(t, eventsOf(data)[0], "needs a window of over 256 MiB")
	}
}

func TestLimitsApplyAfterDecompression(t *testing.T) {
	bomb := inZstd("<r><i>" + strings.Repeat("x", 8<<20))
	assert.Contains(t, events(strings.NewReader(bomb), xmlctx.WithMaxRecord(1000))[0], "the limit for a record")
}

func TestMembers(t *testing.T) {
	members := []member{
		{name: "./a.xml", content: "<i>a</i>"}, {name: "logo.png", content: "\x89PNG"}, {name: "__MACOSX/._a.xml", content: "\x00\x05"},
		{name: "d/b.gpx.gz", content: packed("\n<i>b</i>", gzip.NewWriter)}, {name: "index.html", content: "<html><i>no</i>"},
		{name: "c", content: "\xff\xfe<\x00i\x00>\x00c\x00<\x00/\x00i\x00>\x00"}, {name: "inner.zip", content: zipped(member{name: "x.xml", content: two})},
	}
	want := []string{"in/a.xml a", "skipped in/logo.png", "skipped in/__MACOSX/._a.xml", "in/d/b.gpx.gz b", "skipped in/index.html", "in/c c", "skipped in/inner.zip"}
	for _, data := range []string{zipped(members...), tarred(members...), inZstd(zipped(members...)), inXZ(tarred(members...))} {
		assert.Equal(t, want, eventsOf(data))
		assert.Equal(t, want, events(iotest.HalfReader(strings.NewReader(data))), "on a pipe")
		for doc, err := range archive.Documents(strings.NewReader(data), "in") {
			require.NoError(t, err)
			require.True(t, doc.IsMember)
			break
		}
	}
	assert.Equal(t, []string{"skipped in/logo.png", "error: the input is not XML, but an archive with no XML in it"}, eventsOf(zipped(members[1])))
	assert.Equal(t, []string{"in/a.xml a", "error: cannot read the tar archive beyond ./a.xml: unexpected EOF"}, eventsOf(tarred(members...)[:1100]))
}

func TestAMemberThatCannotBeReadDoesNotStopTheRest(t *testing.T) {
	assert.Equal(t, []string{
		"error: in/a: the member is encrypted; unpack it first",
		"error: in/b: the member is compressed by zip's method 9, which is not supported; unpack it first",
		"in/c 1", "in/c 2", "in/d 1", "in/d 2",
	}, eventsOf(zipped(
		member{name: "a", content: two, flags: 1}, member{name: "b", content: two, method: 9},
		member{name: "c", content: twoInBzip2, method: 12}, member{name: "d", content: inZstd(two), method: 93},
	)))
}

func TestMembersThatShareTheirBytesAreRefused(t *testing.T) {
	data := zipped(member{name: "a.xml", content: strings.Repeat(two, 100)})
	list, end := strings.Index(data, "PK\x01\x02"), strings.Index(data, "PK\x05\x06")
	last := []byte(data[end:])
	last[8], last[10], last[12] = 2, 2, 2*last[12] // the number of members, twice, and the size of their list
	assert.Equal(t, []string{"error: the members of the zip archive overlap, as those of a zip bomb do"}, eventsOf(data[:end]+data[list:end]+string(last)))
}

func TestEveryKindOfMemberIsReadOrNamed(t *testing.T) {
	var zipData, tarData strings.Builder
	z := zip.NewWriter(&zipData)
	for _, m := range []struct {
		name, extra string
		mode        fs.FileMode
	}{
		{"-", "", fs.ModeNamedPipe}, {"link.xml", "", fs.ModeSymlink}, {"M\x84rz", "", 0}, {"\xef", "up\x07\x00\x01sum.я", 0}, {"._a", "", 0},
	} {
		header := &zip.FileHeader{Name: m.name, Extra: []byte(m.extra)}
		header.SetMode(m.mode)
		must(io.WriteString(must(z.CreateHeader(header)), "<i>1</i>"))
	}
	must(0, z.Close())
	assert.Equal(t, []string{"in/- 1", "link.xml is a link; left out", "in/März 1", "in/я 1", "in/._a 1"}, eventsOf(zipData.String()))

	w := tar.NewWriter(&tarData)
	must(0, w.WriteHeader(&tar.Header{Name: "label", Typeflag: 'V'}))
	must(0, w.WriteHeader(&tar.Header{Name: "b.xml", Linkname: "a.xml", Typeflag: tar.TypeLink}))
	must(0, w.WriteHeader(&tar.Header{Name: "c", Size: 8, Typeflag: tar.TypeCont}))
	must(io.WriteString(w, "<i>1</i>"))
	must(0, w.Close())
	assert.Equal(t, []string{"b.xml is a link to a.xml; left out", "in/c 1"}, eventsOf(tarData.String()))
}

func TestUnusualStarts(t *testing.T) {
	a := member{name: "a", content: "<i>1</i>"}
	old := []byte(tarred(a))
	clear(old[257:512])
	copy(old[148:], "        ")
	sum := 0
	for _, b := range old[:512] {
		sum += int(b)
	}
	copy(old[148:], fmt.Sprintf("%06o\x00", sum))
	assert.Equal(t, []string{"in/a 1"}, eventsOf(string(old)))

	var split strings.Builder
	split.WriteString("PK\x07\x08")
	w := zip.NewWriter(&split)
	w.SetOffset(int64(split.Len()))
	must(io.WriteString(must(w.Create(a.name)), a.content))
	must(0, w.Close())
	assert.Equal(t, []string{"in/a 1"}, eventsOf(split.String()))
	assert.Equal(t, []string{"other data comes before the zip archive; left out", "in/a 1"}, eventsOf("#!/bin/sh\n"+zipped(a)))
	lastPart := []byte("\xAB" + zipped(a))
	lastPart[len(lastPart)-18] = 1
	assert.Contains(t, eventsOf(string(lastPart))[0], "the last of several parts")
	assert.Equal(t, []string{"in 1", "in 2"}, eventsOf("\x5f\x2a\x4d\x18\x01\x00\x00\x00x"+inZstd(two)))
}
