package bibliography

import (
	"strings"
	"testing"
)

const sample = `% Made-up works.
@string{je = "Journal of Examples"}
@Article{first,
  author = {P{\'e}rez, Made Up and Also Invented},
  title = "On {WDM} Rings", journal = je, year = 2000, doi = {10.0000/example}
}
@comment{ignored}
@misc{second, title = {Untitled}, url = {javascript:alert(1)}}
`

func TestParse(t *testing.T) {
	entries, err := Parse("works.bib", sample)
	if err != nil || len(entries) != 2 {
		t.Fatalf("got %v, %v", entries, err)
	}
	first := entries[0]
	if first.Authors() != "Pérez and Invented" || !strings.Contains(first.Text(), "On WDM Rings. Journal of Examples") ||
		first.URL() != "https://doi.org/10.0000/example" || !strings.HasPrefix(first.Source, "@string{je") {
		t.Errorf("got %q, %q, %q from %q", first.Authors(), first.Text(), first.URL(), first.Source)
	}
	if url := entries[1].URL(); url != "" {
		t.Errorf("a script became the link %q", url)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Add("\n@misc{open, title = {")
	f.Fuzz(func(t *testing.T, text string) {
		entries, err := Parse("works.bib", text)
		if err != nil && !strings.HasPrefix(err.Error(), "works.bib:") {
			t.Errorf("the error names no place: %v", err)
		}
		for _, e := range entries {
			if url := e.URL(); url != "" && !strings.HasPrefix(url, "http") {
				t.Errorf("%s (%s) links to %q", e.Text(), e.Authors(), url)
			}
		}
	})
}
