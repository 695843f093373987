package config_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/examples/config"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func Example() {
	settings, err := config.Grammar.Parse(`
name: demo  # a comment
servers:
  - host: a.example
    ports: [80, 443]
motd: |
  Hello,
    # world
`)
	fmt.Printf("%v %q %v\n", settings["servers"], settings["motd"], err)
	// Output: [map[host:a.example ports:[80 443]]] "Hello,\n  # world\n" <nil>
}

func Example_error() {
	_, err := config.Grammar.Parse("port: 80\nhost: a\nport: 81\n", peg.WithFile("app.conf"))
	fmt.Println(peg.Describe(err))
	// Output:
	// app.conf:3:1: the key "port" is given twice
	//    3 | port: 81
	//      | ^
	// app.conf:1:1: note: first here
	//    1 | port: 80
	//      | ^
}

func TestValues(t *testing.T) {
	for input, want := range map[string]string{
		"":                                                `{}`,
		"\uFEFF# only\r\na: 1\r\n":                        `{"a":1}`,
		"a: [true, null, -2.5, 007, 1.2.3, x y]":          `{"a":[true,null,-2.5,"007","1.2.3","x y"]}`,
		"a: true story\nb: 1 2\nc: x#y # z":               `{"a":"true story","b":"1 2","c":"x#y"}`,
		"a:\nb: []\n\"c d\": \"#\\n\"":                    `{"a":null,"b":[],"c d":"#\n"}`,
		"a:\n  b:\n    c: 1\nd: http://x":                 `{"a":{"b":{"c":1}},"d":"http://x"}`,
		"a:\n- 1\n- -1\n-\n- http://x\nb: 2":              `{"a":[1,-1,null,"http://x"],"b":2}`,
		"a:\n  - - 1\n    - 2\n  - - 3":                   `{"a":[[1,2],[3]]}`,
		"a:\n  - b: 1\n    c:\n      d: 2\n  -\n    b: 3": `{"a":[{"b":1,"c":{"d":2}},{"b":3}]}`,
		"a:\n  - b: |\n      x\n\n      \ty\n    c: 1":    `{"a":[{"b":"x\n\n\ty\n","c":1}]}`,
		"a: [1, # one\n[2,\n3],\n]\nb: é":                 `{"a":[1,[2,3]],"b":"é"}`,
	} {
		got, err := pegtest.Run(t, config.Grammar, input)
		require.NoError(t, err, input)
		text, err := json.Marshal(got)
		require.NoError(t, err)
		require.JSONEq(t, want, string(text), input)
	}
}

func TestErrors(t *testing.T) { pegtest.ErrorFile(t, config.Grammar, "testdata/errors.txt") }
