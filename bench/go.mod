module github.com/atoll-peg/atoll/bench

go 1.26.0

require (
	github.com/a-h/parse v0.0.42
	github.com/alecthomas/participle/v2 v2.1.4
	github.com/atoll-peg/atoll v0.0.0
	github.com/go-python/gpython v0.2.0
	github.com/klauspost/compress v1.21.0
	github.com/tree-sitter/go-tree-sitter v0.25.0
	github.com/tree-sitter/tree-sitter-json v0.24.8
	github.com/tree-sitter/tree-sitter-python v0.23.6
	go.starlark.net v0.0.0-20261021141710-4f4267fb140d
)

require (
	github.com/dolthub/maphash v0.1.0 // indirect
	github.com/dolthub/swiss v0.2.1 // indirect
	github.com/mattn/go-pointer v0.0.1 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/atoll-peg/atoll => ../
