// Package notebook reads report specs and runs their cells.
package notebook

import (
	"io/fs"

	"github.com/groombook/groombook/internal/table"
)

// A Spec is a report's source.
type Spec struct {
	Name, Path string
	Folder     fs.FS
}

// A Fact is part of how a report was made.
type Fact struct {
	Name   string
	Values []string
}

// A Report is a spec with its results.
type Report struct {
	Facts []Fact
	Files map[string][]byte
}

type run struct {
	spec       *Spec
	report     *Report
	userValues []string
}

func (r *run) expand(n *node) (*node, error)      { return n, nil }
func (r *run) table(string) (*table.Table, error) { return nil, errIncomplete }
