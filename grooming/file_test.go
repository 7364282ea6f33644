package grooming

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

const triangle = `{"model": "uni", "nodes": 3, "capacity": 3, "demands": {"uniform": 1},
"wavelengths": [[[0,1],[1,2],[2,0]]]}`

func read(t *testing.T, text string) *Solution {
	t.Helper()
	s, err := Read(strings.NewReader(text), "s.json")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func written(t *testing.T, s *Solution) string {
	t.Helper()
	var file strings.Builder
	if err := s.Write(&file); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func format1(t testing.TB) string {
	t.Helper()
	file, err := os.ReadFile("testdata/format1.json")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(file), "\r\n", "\n")
}

func TestFormat1ReadsAndIsWrittenAsItWas(t *testing.T) {
	s := read(t, format1(t))
	want := Instance{
		Model: Bi, Nodes: 4, Capacity: 2, Labels: []string{"Nord", "Öst", "Süd", "西"}, MaxRingNodes: 4, MaxWavelengths: 2,
		Demands: listed(t, Demand{0, 1, 2}, Demand{0, 2, 3}, Demand{1, 3, 1}, Demand{2, 3, 1}),
	}
	if !reflect.DeepEqual(s.Instance, want) || s.Method != "example" || !slices.Equal(s.Wavelength(1), []Route{{0, 2, 2}, {2, 3, 1}}) {
		t.Errorf("got %+v", s)
	}
	if got := written(t, s); got != format1(t) {
		t.Errorf("it is now written as:\n%s", got)
	}
}

func TestRoundTrip(t *testing.T) {
	for trial := range uint64(300) {
		s := randomSolution(t, rand.New(rand.NewPCG(3, trial)))
		s.Method = "a \"method\"\n\\ </script>"
		if s.Instance.Validate() != nil {
			continue
		}
		file := written(t, s)
		// A byte at a time, no route is ever whole in the buffer, so both ways of reading one are compared.
		for _, source := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
			back, err := Read(source, "s.json")
			if err != nil || !slices.Equal(back.Routes(), s.Routes()) || back.Method != s.Method || written(t, back) != file {
				t.Fatalf("trial %d: %v\n%s", trial, err, file)
			}
		}
	}
}

func TestOtherSpellings(t *testing.T) {
	want := written(t, read(t, triangle))
	for _, text := range []string{
		"\ufeff" + triangle,
		strings.ReplaceAll(triangle, ",", " ,\r\n\t"),
		strings.Replace(triangle, "[0,1]", "[0.0, 1e0, 1]", 1),
		strings.Replace(triangle, "{", `{"adms": null, "note": {"by": ["a \"tool\"", true, -1.5e3]}, `, 1),
		`{"wavelengths": [[[0,1],[1,2],[2,0]]], "demands": {"uniform": 1}, "capacity": 3, "nodes": 3, "model": "uni"}`,
	} {
		if got := written(t, read(t, text)); got != want {
			t.Errorf("%s\nwas read as\n%s", text, got)
		}
	}
}

func TestReadRefusals(t *testing.T) {
	for _, test := range []struct{ from, to, want string }{
		{triangle, "", "s.json:1:1: the file ends where"},
		{"]]]}", "]]", "s.json:2:36: the file ends where"},
		{"]]]}", "]]]} x", "s.json:2:39: found 'x' where the end of the file should be"},
		{"{", `{"format": 2, `, "format 2 is not one that this release reads"},
		{"{", `{"nodes": 3, `, `"nodes" appears twice`},
		{"{", `{"x": ` + strings.Repeat("[", 100), "nested more than 64 deep"},
		{"{", `{"method": "` + strings.Repeat("x", 70_000), "a string must end"},
		{"{", `{"labels": ["A"], `, "1 labels for 3 nodes"},
		{`"capacity": 3,`, "", `"capacity" is missing`},
		{`"capacity": 3`, `"capacity": 0`, "capacity is 0"},
		{`"uni"`, `"ring"`, `unknown model "ring"`},
		{`"nodes": 3`, `"nodes": 999999`, "above the limit"},
		{`"uniform": 1`, "", "the demands are empty"},
		{`"uniform": 1`, `"pairs": [[1,1,1]]`, "the two ends must differ"},
		{"[1,2]", "[1,2.5]", `s.json:2:27: found "2.5"`},
		{"[1,2]", "[1,4294967298]", `s.json:2:27: found "4294967298"`},
		{"[1,2]", "[1]", "too few numbers"},
		{"[1,2]", "[1,2,1,1]", "too many numbers"},
		{"[1,2]", "[1,2,]", "found ']' where a number should be"},
		{"[1,2]", "[1 1,2]", "found '1' where ',' or ']' should be"},
	} {
		_, err := Read(strings.NewReader(strings.Replace(triangle, test.from, test.to, 1)), "s.json")
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.40s: got %v, want %q", test.to, err, test.want)
		}
	}
	broken := errors.New("the disk broke")
	if _, err := Read(io.MultiReader(strings.NewReader(triangle[:90]), iotest.ErrReader(broken)), "s.json"); !errors.Is(err, broken) {
		t.Errorf("a failing reader gave %v", err)
	}
}

func TestInvalidFilesAreExplainedAndNeverWritten(t *testing.T) {
	for _, test := range []struct{ from, to, want string }{
		{"[2,0]", "[2,3]", "wavelength 0: bad route [2, 3, 1]: it needs two different nodes of the ring and at least one unit"},
		{",[2,0]", "", "pair 0-2 is missing: 0 carried, 1 wanted"},
		{"[2,0]]", "[2,0]],[],[[1,0]]", "pair 0-1 is carried twice: 2 carried, 1 wanted (see wavelength 2)"},
		{`"capacity": 3`, `"capacity": 2`, "wavelength 0: link 0 has load 3, above the capacity 2"},
		{"{", `{"max_ring_nodes": 2, `, "wavelength 0 has 3 ADMs, above max_ring_nodes 2"},
		{",[2,0]]]", `],[[2,0]]], "max_wavelengths": 1`, "2 wavelengths, above max_wavelengths 1"},
		{"{", `{"adms": 2, `, "the solution claims 2 ADMs but uses 3"},
		{triangle, strings.NewReplacer(`"uni"`, `"bi"`, "[2,0]", "[0,2]").Replace(triangle), "wavelength 0: route 0->2 is not a shortest one: 2 links, against 1 the other way"},
	} {
		var file bytes.Buffer
		err := read(t, strings.Replace(triangle, test.from, test.to, 1)).Write(&file)
		if err == nil || err.Error() != test.want || file.Len() > 0 {
			t.Errorf("got %v after %d bytes, want %q", err, file.Len(), test.want)
		}
	}
}

func TestWriteReportsAFailingWriter(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if err := byRows(AllToAll(Uni, 200, 200)).Write(writer); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(triangle)
	f.Add(format1(f))
	f.Add(`{"x":[{},null],"model":"path","nodes":5000,"capacity":1e9,"demands":{"pairs":[[4999,0]]},"wavelengths":[[],[[0, 4999]]]}`)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Read(strings.NewReader(text), "fuzz")
		slow, slowErr := Read(iotest.OneByteReader(strings.NewReader(text)), "fuzz")
		if !reflect.DeepEqual(s, slow) || err != nil && err.Error() != slowErr.Error() {
			t.Fatalf("the result depends on the buffering: %v and %v", err, slowErr)
		}
		if err != nil || s.Instance.PairCount() > 10_000 || s.Instance.Nodes > 10_000 {
			return
		}
		s.hasClaim = false
		got, err := Verify(s)
		want, witness := plainVerify(s)
		requireSame(t, "Verify", got, err, want, witness)
		if err == nil && !slices.Equal(read(t, written(t, s)).Routes(), s.Routes()) {
			t.Error("the routes changed on the way through a file")
		}
	})
}
