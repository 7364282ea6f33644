package designs

import "fmt"

// PrimePower returns p and e such that q = p^e with p prime, if there are any.
func PrimePower(q int) (p, e int, ok bool) {
	if q < 2 {
		return 0, 0, false
	}
	p = smallestFactor(q)
	for ; q%p == 0; q /= p {
		e++
	}
	if q != 1 {
		return 0, 0, false
	}
	return p, e, true
}

func isPrimePower(q int) bool {
	_, _, ok := PrimePower(q)
	return ok
}

func smallestFactor(n int) int {
	for p := 2; p <= n/p; p++ {
		if n%p == 0 {
			return p
		}
	}
	return n
}

// A Field is the finite field GF(q). Its elements are 0..q-1, whose digits in
// base p are the coefficients of a polynomial; 0 and 1 are themselves. Its
// methods take elements only.
type Field struct {
	order, prime int
	power        []int // of a primitive element, for exponents below 2(q-1)
	log          []int
}

// NewField returns GF(q), for a prime power q.
func NewField(q int) (*Field, error) {
	if q > maxPoints || !isPrimePower(q) {
		return nil, fmt.Errorf("no field of order %d: it must be a prime power up to %d", q, maxPoints)
	}
	return fieldOf(q), nil
}

// fieldOf tries each rule x^e = tail until the powers of x fill the field.
func fieldOf(q int) *Field {
	f := &Field{order: q, prime: smallestFactor(q), log: make([]int, q)}
	for tail := 1; len(f.power) != q-1; tail++ {
		if tail%f.prime == 0 {
			continue // x would divide zero
		}
		f.power = append(f.power[:0], 1)
		for a := f.timesX(1, tail); a != 1; a = f.timesX(a, tail) {
			f.power = append(f.power, a)
		}
	}
	for exponent, a := range f.power {
		f.log[a] = exponent
	}
	f.power = append(f.power, f.power...)
	return f
}

func (f *Field) timesX(a, tail int) int {
	shifted := a * f.prime
	return f.combine(shifted%f.order, shifted/f.order, tail)
}

// combine returns a + times*b for an integer times, digit by digit.
func (f *Field) combine(a, times, b int) int {
	sum := 0
	for place := 1; place < f.order; place *= f.prime {
		sum += (a/place + times*(b/place)) % f.prime * place
	}
	return sum
}

// Order returns q.
func (f *Field) Order() int { return f.order }

// Add returns a + b.
func (f *Field) Add(a, b int) int {
	if f.prime == 2 {
		return a ^ b
	}
	return f.combine(a, 1, b)
}

// Neg returns -a.
func (f *Field) Neg(a int) int { return f.combine(0, f.prime-1, a) }

// Mul returns a * b.
func (f *Field) Mul(a, b int) int {
	if a == 0 || b == 0 {
		return 0
	}
	return f.power[f.log[a]+f.log[b]]
}

// Inv returns 1/a, and false for a = 0.
func (f *Field) Inv(a int) (int, bool) {
	if a == 0 {
		return 0, false
	}
	return f.power[f.order-1-f.log[a]], true
}

// Exp returns the given power of a fixed primitive element.
func (f *Field) Exp(exponent int) int {
	return f.power[exponent%(f.order-1)+f.order-1]
}
