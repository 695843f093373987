package archive_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/archive"
)

func ExampleDocuments() {
	file := strings.NewReader(zipped(member{name: "a.xml", content: "<item>Saw</item>"}, member{name: "logo.png", content: "\x89PNG"}))
	for doc, err := range archive.Documents(file, "export.zip") {
		if err != nil {
			log.Fatal(err)
		}
		for record, err := range xmlctx.Records(doc.Content, xmlctx.WithFile(doc.Name)) {
			fmt.Println(doc.Name, record.Text(), err)
		}
	}
	// Output: export.zip/a.xml Saw <nil>
}
