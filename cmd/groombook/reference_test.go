package main

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/groombook/groombook/constructions"
	"github.com/groombook/groombook/grooming"
	"github.com/groombook/groombook/internal/traffic"
)

// The instances of CSPLib problem 056 are not ours to ship; docs/development.md says how to supply them.
func TestBestReachesTheCSPLibOptima(t *testing.T) {
	folder := os.Getenv("GROOMBOOK_REFERENCE_DATA")
	if folder == "" {
		t.Skip("GROOMBOOK_REFERENCE_DATA is not set")
	}
	optima, err := os.ReadFile(filepath.Join(folder, "csplib-sonet", "optima.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(optima)), "\n")[1:] {
		fields := strings.Fields(line)
		file, err := traffic.Read(filepath.Join(folder, "csplib-sonet", fields[0]+".txt"), nil, traffic.Options{})
		if err != nil {
			t.Fatal(err)
		}
		r, err := constructions.Solve(t.Context(), file.Instance(grooming.Uni, 0), "best", constructions.DefaultOptions())
		got := strconv.Itoa(r.ADMs)
		if none, ok := errors.AsType[*constructions.NoSolutionError](err); ok && none.Proved {
			got = "infeasible"
		}
		if want := fields[len(fields)-1]; got != want {
			t.Errorf("%s: got %s (%v), want %s", fields[0], got, err, want)
		}
	}
}
