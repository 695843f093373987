package xmlctx_test

import (
	"encoding/xml"
	"fmt"
	"log"
	"maps"
	"os"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx"
)

const feed = `<feed>
  <item><title>Nuts & bolts</title><price currency="EUR">4.50</price></item>
  <item><title>Saw<price currency="USD">12</price></item>
</feed>`

func ExampleRecords() {
	for record, err := range xmlctx.Records(strings.NewReader(feed), xmlctx.WithRecord("item")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(record.Value("title"), record.Value("price/@currency"), record.Repairs[0].Kind)
	}
	// Output:
	// Nuts & bolts EUR character
	// Saw USD structure
}

func ExampleElement_Decode() {
	type Item struct {
		Title string  `xml:"title"`
		Price float64 `xml:"price"`
	}
	for record, err := range xmlctx.Records(strings.NewReader(feed), xmlctx.WithRecord("item")) {
		var item Item
		if err == nil {
			err = record.Decode(&item)
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(item.Title, item.Price)
	}
	// Output:
	// Nuts & bolts 4.5
	// Saw 12
}

func ExampleNewDecoder() {
	var document struct {
		Titles []string `xml:"item>title"`
	}
	r := strings.NewReader(feed)
	decoder := xmlctx.NewDecoder(r) // in place of xml.NewDecoder(r)
	err := decoder.Decode(&document)
	fmt.Printf("%q %v\n", document.Titles, err)
	// Output: ["Nuts & bolts" "Saw"] <nil>
}

func ExampleNewTokenReader() {
	var log string
	err := xml.NewTokenDecoder(xmlctx.NewTokenReader(strings.NewReader("<log>\x1b[31mfailed"))).Decode(&log)
	fmt.Printf("%q %v\n", log, err)
	// Output: "\x1b[31mfailed" <nil>
}

func ExampleWithHTML() {
	const feed = `<feed><item><d>&lt;p&gt;escaped</d></item><item><d><p>as tags<br></d></item></feed>`
	for record, err := range xmlctx.Records(strings.NewReader(feed), xmlctx.WithRecord("item"), xmlctx.WithHTML("d")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(record.Value("d"))
	}
	// Output:
	// <p>escaped
	// <p>as tags<br>
}

func ExampleMend() {
	report := xmlctx.WithRepairs(func(repair xmlctx.Repair) { fmt.Println(repair) })
	if err := xmlctx.Mend(os.Stdout, strings.NewReader("<p><b>bold</p>"), report); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1:4: <b> is never closed; it ends before </p>
	// <p><b>bold</b></p>
}

func ExampleWithAncestors() {
	const shop = `<shop><aisle no="7"><item>Saw</item></aisle><returns><item>Drill</item></returns></shop>`
	for record, err := range xmlctx.Records(strings.NewReader(shop), xmlctx.WithRecord("aisle/item"), xmlctx.WithAncestors()) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(record.Text(), record.Parent().Name(), maps.Collect(record.Parent().Attrs()))
	}
	// Output: Saw aisle map[no:7]
}

func ExampleOutline() {
	var outline xmlctx.Outline
	if err := outline.Add(strings.NewReader(`<shop><name>Corner</name><item sku="a"/><item sku="b"/></shop>`)); err != nil {
		log.Fatal(err)
	}
	for _, path := range outline.Roots[0].Children {
		fmt.Printf("%s %d %q %t\n", path.Name, path.Count, path.Sample, path.IsRecord)
	}
	// Output:
	// name 1 "Corner" false
	// item 2 "" true
}
