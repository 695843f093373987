//go:build amd64 || arm64

package main

import "github.com/bytedance/sonic"

func init() {
	fastJSONReaders = append(fastJSONReaders, jsonReader{"sonic", func(f jsonFile) (value any, err error) {
		err = sonic.UnmarshalString(f.text, &value)
		return value, err
	}})
}
