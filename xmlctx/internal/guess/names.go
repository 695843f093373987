package guess

import (
	"slices"
	"strings"
)

// This file has what is commonly known about names. They are in lower case, without prefixes.

// names is words with a space between each two.
type names string

func (n names) has(name string) bool {
	for word := range strings.FieldsSeq(string(n)) {
		if word == name {
			return true
		}
	}
	return false
}

const (
	// usualRecords are records even where there is only one.
	usualRecords names = `item entry record row url product offer order invoice transaction testcase event article post job listing
		tool_call tool_use function_call invoke`
	// usualFields are pairs of a name and a value, or lists in a record, where they have no children.
	usualFields names = "property param parameter meta attribute attr field column col cell value option tag category keyword link header"
	// prose is what HTML and DocBook have in running text.
	prose names = "p para br b i em strong span div a img font ul ol li td th h1 h2 h3 h4 h5 h6"
)

const ofxTransactions names = `stmttrn buydebt buymf buyopt buyother buystock closureopt income invexpense jrnlfund jrnlsec margininterest
	reinvest retofcap selldebt sellmf sellopt sellother sellstock split transfer`

// formats has the records for each root. The first group that a document has is taken.
var formats = map[string][]names{
	// Feeds and sites
	"rss": {"item"}, "rdf": {"item"}, "channel": {"item"}, "feed": {"entry"}, "opml": {"outline"},
	"urlset": {"url"}, "sitemapindex": {"sitemap"}, "mediawiki": {"page", "logitem"}, "yml_catalog": {"offer"}, "tv": {"programme"},
	// Tests and builds
	"testsuites": {"testcase", "testsuite"}, "testsuite": {"testcase", "testsuite"}, "testcase": {"testcase"},
	"test-run": {"test-case"}, "test-results": {"test-case"}, "assemblies": {"test"}, "testrun": {"unittestresult", "testcase"},
	"testng-results": {"test-method"}, "checkstyle": {"error"}, "pmd": {"violation"}, "bugcollection": {"buginstance"},
	"coverage": {"class", "file"}, "project": {"dependency packagereference"}, "nmaprun": {"host"},
	// Money
	"ofx": {ofxTransactions, "posdebt posmf posopt posother posstock", "acctinfo"}, "ofc": {"stmttrn"},
	"bktocstmrstmt": {"ntry"}, "bktocstmracctrpt": {"ntry"}, "bktocstmrdbtcdtntfctn": {"ntry"},
	"cstmrcdttrfinitn": {"cdttrftxinf"}, "cstmrdrctdbtinitn": {"drctdbttxinf"},
	// Places
	"gpx": {"trkpt rtept wpt"}, "kml": {"placemark"}, "trainingcenterdatabase": {"trackpoint"},
	// Libraries, translations and tables
	"oai-pmh": {"record"}, "pubmedarticleset": {"pubmedarticle"}, "healthdata": {"record"}, "events": {"event"},
	"xliff": {"trans-unit unit"}, "tmx": {"tu"}, "ts": {"message"}, "worksheet": {"row"}, "workbook": {"row"}, "mysqldump": {"row"},
	"fmpxmlresult": {"row"},
	// Office files. The prefix tells these roots from others.
	"w:document": {"p"}, "w:wordDocument": {"p"}, "pkg:package": {"p"}, "p:sld": {"p"},
	"office:document": {"p"}, "office:document-content": {"p"},
}

// recordsOfFormat looks past what a server has put before the root, and into the <Document> of ISO 20022.
func recordsOfFormat(candidates []*candidate) []names {
	if slices.ContainsFunc(candidates, func(c *candidate) bool { return c.name == "office:spreadsheet" }) {
		return []names{"table-row"}
	}
	if root := candidates[0].name; strings.Contains(root, ":") && formats[root] != nil {
		return formats[root]
	}
	const before = prose + " document pre script style html body"
	if root := slices.IndexFunc(candidates, func(c *candidate) bool { return !before.has(c.key) }); root >= 0 {
		return formats[candidates[root].key]
	}
	return nil
}

// isPlural reports whether one name is for a list of another, as "entries", "entry-list" and "arrayofentry" are.
func isPlural(list, one string) bool {
	if stem, found := strings.CutSuffix(one, "y"); found && strings.HasSuffix(list, stem+"ies") {
		return true
	}
	rest, found := strings.CutPrefix(list, one)
	return found && names("list set collection").has(strings.TrimLeft(rest, "-_")) ||
		strings.HasSuffix(list, one+"s") || strings.HasSuffix(list, one+"es") || list == "arrayof"+one || list == "listof"+one
}
