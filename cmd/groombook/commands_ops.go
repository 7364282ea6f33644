package main

import "github.com/spf13/cobra"

func opsCommands() []*cobra.Command {
	return []*cobra.Command{newBenchCommand(), newCacheCommand()}
}
