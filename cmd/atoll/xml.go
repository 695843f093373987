package main

import "github.com/spf13/cobra"

func xmlCommands() []*cobra.Command { return nil }
