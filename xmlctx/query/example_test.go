package query_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/query"
)

const report = `<testsuite name="cart">
  <testcase name="adds" time="0.1"/>
  <testcase name="pays" time="2.5"><failure message="no card"/></testcase>
</testsuite>`

func Example() {
	failures, err := query.Compile(query.Where("failure"), query.Fields("suite=../@name", "test=@name", "ms=@time * 1000"))
	if err != nil {
		log.Fatal(err)
	}
	for row, err := range failures.Rows(strings.NewReader(report), xmlctx.WithRecord("testcase")) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(string(row.AppendJSON(nil)))
	}
	// Output: {"suite":"cart","test":"pays","ms":2500}
}

func ExampleCSV() {
	fmt.Printf("%s", query.CSV{}.AppendLine(nil, []string{"a,b", "-5%", "=1+1"}))
	// Output: "a,b",-5%,'=1+1
}

func ExampleTable() {
	var table query.Table
	for record, err := range xmlctx.Records(strings.NewReader(report)) {
		if err == nil {
			err = table.Add(record)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%q\n", table.Names())
	for cells, err := range table.Rows() {
		fmt.Printf("%q %v\n", cells, err)
	}
	if err := table.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ["@name" "@time" "failure/@message"]
	// ["adds" "0.1" ""] <nil>
	// ["pays" "2.5" "no card"] <nil>
}
