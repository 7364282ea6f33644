package main

import "github.com/spf13/cobra"

func trafficCommands() []*cobra.Command {
	return []*cobra.Command{newPlaceCommand(), newGenerateCommand()}
}
