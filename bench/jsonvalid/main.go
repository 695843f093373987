// Command jsonvalid is the peer of "atoll parse --quiet": it reads a file and calls json.Valid.
package main

import (
	"encoding/json"
	"log"
	"os"
)

func main() {
	for _, path := range os.Args[1:] {
		data, err := os.ReadFile(path)
		if err != nil {
			log.Fatal(err)
		}
		if !json.Valid(data) {
			log.Fatalf("%s is not JSON", path)
		}
	}
}
