// Package groombook identifies the code that computes results. The library itself is in the
// packages grooming, bounds and constructions.
package groombook

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"io/fs"
	"runtime"
	"strings"
	"sync"
)

// Only a package at the module's root can embed these, and only embedding works in a plain
// `go install`, which has neither a commit nor linker flags.
//
//go:embed grooming bounds constructions
var mathematics embed.FS

// CodeDigest returns a digest that changes whenever a solution or a bound might: it covers the
// sources of the mathematics, the Go release and the architecture. Reports, figures and commands
// are no part of it. Use it in the key of a cached result.
func CodeDigest() string { return codeDigest() }

var codeDigest = sync.OnceValue(func() string { return digest(mathematics, runtime.Version()+" "+runtime.GOARCH) })

func digest(sources fs.FS, toolchain string) string {
	hash := sha256.New()
	fmt.Fprintln(hash, toolchain)
	// Embedded files cannot fail to read.
	_ = fs.WalkDir(sources, ".", func(name string, entry fs.DirEntry, _ error) error {
		if entry.Name() == "testdata" {
			return fs.SkipDir
		}
		if !entry.IsDir() && !strings.HasSuffix(name, "_test.go") && !strings.HasSuffix(name, ".md") {
			content, _ := fs.ReadFile(sources, name)
			fmt.Fprintf(hash, "%s %x\n", name, sha256.Sum256(content))
		}
		return nil
	})
	return hex.EncodeToString(hash.Sum(nil))
}
