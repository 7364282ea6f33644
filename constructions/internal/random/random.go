// Package random is a generator small enough to be inlined in a hot loop,
// where a call to one of math/rand's would cost as much as the step itself.
package random

import "math/bits"

// A Source is a counter hashed by a wide multiplication.
type Source uint64

// Next returns 64 random bits.
func (s *Source) Next() uint64 {
	*s += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*s), uint64(*s)^0xe7037ed1a0b428db)
	return high ^ low
}

// Below scales the low 32 of some random bits to the range 0..n-1.
func Below[N int | int32](bits uint64, n N) int32 {
	return int32(uint64(uint32(bits)) * uint64(n) >> 32)
}
