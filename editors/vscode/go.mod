// This file only keeps the Go tools out of node_modules, and the extension out of the Go module.
module github.com/atoll-peg/atoll/editors/vscode

go 1.26
