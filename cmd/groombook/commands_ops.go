package main

import "github.com/spf13/cobra"

func opsCommands() []*cobra.Command { return nil }
