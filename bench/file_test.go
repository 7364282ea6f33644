package bench

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/groombook/groombook/grooming"
)

func BenchmarkWrite(b *testing.B) {
	benchmarkFiles(b, func(s *grooming.Solution, _ []byte) error { return s.Write(io.Discard) })
}

func BenchmarkRead(b *testing.B) {
	benchmarkFiles(b, func(_ *grooming.Solution, file []byte) error {
		_, err := grooming.Read(bytes.NewReader(file), "solution.json")
		return err
	})
}

func benchmarkFiles(b *testing.B, run func(s *grooming.Solution, file []byte) error) {
	for _, demands := range []string{uniform, listed} {
		for _, nodes := range []int{16, 400} {
			b.Run(fmt.Sprintf("demands=%s/N=%d", demands, nodes), func(b *testing.B) {
				s, err := workload{grooming.Bi, demands, shuffled, nodes}.build()
				if err != nil {
					b.Fatal(err)
				}
				var file bytes.Buffer
				if err := s.Write(&file); err != nil {
					b.Fatal(err)
				}
				b.SetBytes(int64(file.Len()))
				b.ReportAllocs()
				for b.Loop() {
					if err := run(s, file.Bytes()); err != nil {
						b.Fatal(err)
					}
				}
				reportPerRoute(b, s)
			})
		}
	}
}
