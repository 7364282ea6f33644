package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/groombook/groombook/grooming"
	"github.com/groombook/groombook/internal/textfile"
)

// An amount is a quantity of traffic in fixed point. Floating point would make
// 0.1 + 0.2 need two circuits of 0.3.
type amount struct {
	whole    uint64
	fraction uint64 // in units of 1/amountScale
}

const (
	amountDigits = 18
	amountScale  = 1_000_000_000_000_000_000
)

var (
	oneUnit = amount{whole: 1}

	errNegative = errors.New("is negative; a demand is 0 or more")
	errTooLarge = errors.New("is too large for a demand")
)

// parseAmount reads what [textfile.Sheet.Decimal] returns. Digits beyond the
// last place round up, so that no traffic vanishes.
func parseAmount(decimal string) (amount, error) {
	if whole, err := strconv.ParseUint(decimal, 10, 64); err == nil && whole < amountScale {
		return amount{whole: whole}, nil
	}
	decimal, negative := strings.CutPrefix(decimal, "-")
	mantissa, exponent, _ := strings.Cut(decimal, "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	if digits == "" {
		return amount{}, nil
	}
	if negative {
		return amount{}, errNegative
	}
	// An exponent out of range comes back as the nearest one in range.
	shift, _ := strconv.ParseInt(exponent, 10, 16)
	point := len(digits) - len(fraction) + int(shift)
	if point > amountDigits {
		return amount{}, errTooLarge
	}
	var a amount
	for i, digit := range digits {
		value := uint64(digit - '0')
		switch place := point - 1 - i; {
		case place >= 0:
			a.whole += value * powerOfTen(place)
		case place >= -amountDigits:
			a.fraction += value * powerOfTen(amountDigits+place)
		case value > 0:
			return a.plus(amount{fraction: 1}), nil
		}
	}
	return a, nil
}

func powerOfTen(exponent int) uint64 {
	power := uint64(1)
	for range exponent {
		power *= 10
	}
	return power
}

// plus saturates at a sum that no circuit size makes acceptable.
func (a amount) plus(b amount) amount {
	fraction := a.fraction + b.fraction
	return amount{min(a.whole+b.whole+fraction/amountScale, amountScale), fraction % amountScale}
}

func (a amount) compare(b amount) int {
	return cmp.Or(cmp.Compare(a.whole, b.whole), cmp.Compare(a.fraction, b.fraction))
}

func (a amount) String() string {
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%d.%018d", a.whole, a.fraction), "0"), ".")
}

// circuits returns a/circuit rounded up, and whether that was exact. Anything
// above the limit on units comes back as one more than the limit.
func (a amount) circuits(circuit amount) (units int, exact bool) {
	const tooMany = grooming.MaxUnits + 1
	if a.whole == amountScale {
		return tooMany, false
	}
	var quotient uint64
	if circuit.fraction == 0 {
		quotient, exact = a.whole/circuit.whole, a.whole%circuit.whole == 0 && a.fraction == 0
	} else {
		q, r := new(big.Int).QuoRem(a.scaled(), circuit.scaled(), new(big.Int))
		if !q.IsInt64() {
			return tooMany, false
		}
		quotient, exact = q.Uint64(), r.Sign() == 0
	}
	if !exact {
		quotient++
	}
	return int(min(quotient, tooMany)), exact
}

func (a amount) scaled() *big.Int {
	n := new(big.Int).SetUint64(a.whole)
	n.Mul(n, big.NewInt(amountScale))
	return n.Add(n, new(big.Int).SetUint64(a.fraction))
}

// parseValue reads a number outside a table, where the decimal mark is a point
// unless only a comma makes sense.
func parseValue(text string) (amount, error) {
	return cellAmount(&textfile.Sheet{}, strings.TrimSpace(text))
}

// cellAmount reads a cell. Its error names the value and the remedy, but no place.
func cellAmount(sheet *textfile.Sheet, cell string) (amount, error) {
	decimal, err := sheet.Decimal(cell)
	if errors.Is(err, textfile.ErrAmbiguousNumber) && sheet.File != "" {
		return amount{}, fmt.Errorf("%w; give --decimal comma or --decimal point", err)
	}
	if err != nil {
		return amount{}, fmt.Errorf("%w; write a plain number such as 12 or 2.5", err)
	}
	a, err := parseAmount(decimal)
	if err != nil {
		return amount{}, fmt.Errorf("%s %w", textfile.Quote(cell), err)
	}
	return a, nil
}

func parseCircuit(text string) (amount, error) {
	if text == "" {
		return oneUnit, nil
	}
	circuit, err := parseValue(text)
	if err != nil || circuit == (amount{}) {
		return amount{}, fmt.Errorf("--circuit is %s; give the traffic of one unit as a positive number, such as 155.52", textfile.Quote(text))
	}
	return circuit, nil
}
