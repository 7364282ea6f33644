package groombook

import (
	"io/fs"
	"maps"
	"os/exec"
	"strings"
	"testing"
	"testing/fstest"
)

func TestDigestFollowsTheMathematicsAlone(t *testing.T) {
	sources := fstest.MapFS{"bounds/a.go": {Data: []byte("old")}}
	for name, counts := range map[string]bool{
		"bounds/a.go": true, "bounds/b.go": true, "constructions/designs/blocks.txt": true,
		"bounds/a_test.go": false, "bounds/testdata/x.json": false, "bounds/notes.md": false,
	} {
		edited := maps.Clone(sources)
		edited[name] = &fstest.MapFile{Data: []byte("new")}
		if changed := digest(edited, "go") != digest(sources, "go"); changed != counts {
			t.Errorf("after editing %s, changed = %v", name, changed)
		}
	}
	if digest(sources, "go1.26") == digest(sources, "go1.27") {
		t.Error("the toolchain does not count")
	}
}

// A package that the mathematics imports from outside the digest could leave stale results in caches.
func TestDigestCoversEveryImport(t *testing.T) {
	listing, err := exec.Command("go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}",
		"./grooming/...", "./bounds/...", "./constructions/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for pkg := range strings.FieldsSeq(string(listing)) {
		if strings.HasPrefix(pkg, "golang.org/x/sync/") {
			continue // it schedules work and computes nothing
		}
		if _, err := fs.Stat(mathematics, strings.TrimPrefix(pkg, "github.com/groombook/groombook/")); err != nil {
			t.Errorf("the mathematics imports %s; add it to the digest in source.go", pkg)
		}
	}
}
