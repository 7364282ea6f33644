// Package reports holds the specs that groombook ships, with the files that they read.
package reports

import "embed"

// Files is this folder. Each Markdown file at its top is a spec.
//
//go:embed *
var Files embed.FS
