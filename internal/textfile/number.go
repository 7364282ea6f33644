package textfile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// maxNumberLength bounds the work that one cell can cause.
const maxNumberLength = 64

// Errors of [Sheet.Decimal] and [Sheet.Float], for [errors.Is]. They carry no
// position: the caller adds it with [Sheet.Errorf], and says which of its
// options sets [Options.DecimalMark].
var (
	ErrNotNumber       = errors.New("is not a number")
	ErrAmbiguousNumber = errors.New("may have a decimal mark or a thousands separator")
)

// IsNumber reports whether text is a number with either decimal mark.
func IsNumber(text string) bool {
	_, withPoint := plainDecimal(text, '.')
	if withPoint {
		return true
	}
	_, withComma := plainDecimal(text, ',')
	return withComma
}

// Decimal returns a cell's number as Go writes it, such as "-1234.5" for
// "−1.234,5". A form such as "1,234" follows the rest of the file.
func (s *Sheet) Decimal(cell string) (string, error) {
	withPoint, pointOK := plainDecimal(cell, '.')
	if pointOK && s.decimalMark == '.' {
		return withPoint, nil
	}
	withComma, commaOK := plainDecimal(cell, ',')
	switch {
	case !pointOK && !commaOK:
		return "", fmt.Errorf("%s %w", Quote(cell), ErrNotNumber)
	case !commaOK, withPoint == withComma:
		return withPoint, nil
	case !pointOK, s.decimalMark == ',':
		return withComma, nil
	// The file shows no other decimal. Spreadsheets separate with semicolons
	// exactly where the comma is the decimal mark.
	case s.Separator == ';' && strings.Contains(cell, ","):
		return withComma, nil
	case s.Separator != ';' && strings.Contains(cell, "."):
		return withPoint, nil
	}
	return "", fmt.Errorf("%s %w", Quote(cell), ErrAmbiguousNumber)
}

// Float is [Sheet.Decimal] as a finite float64.
func (s *Sheet) Float(cell string) (float64, error) {
	decimal, err := s.Decimal(cell)
	if err != nil {
		return 0, err
	}
	value, err := strconv.ParseFloat(decimal, 64)
	if err != nil || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%s %w that fits", Quote(cell), ErrNotNumber)
	}
	return value, nil
}

// settleDecimalMark takes the given mark, or else the one that the sheet's
// unambiguous numbers agree on.
func (s *Sheet) settleDecimalMark(given byte) {
	if s.decimalMark = given; given != 0 {
		return
	}
	switch point, comma := s.decimalMarks(); {
	case point && !comma:
		s.decimalMark = '.'
	case comma && !point:
		s.decimalMark = ','
	}
}

// decimalMarks reports which marks the sheet's unambiguous numbers have.
func (s *Sheet) decimalMarks() (point, comma bool) {
	for _, row := range s.Rows {
		for _, cell := range row.Cells {
			if strings.ContainsAny(cell, ".,") {
				_, pointOK := plainDecimal(cell, '.')
				_, commaOK := plainDecimal(cell, ',')
				point = point || pointOK && !commaOK
				comma = comma || commaOK && !pointOK
			}
		}
	}
	return point, comma
}

// plainDecimal reads text as a number with the given decimal mark.
func plainDecimal(text string, mark byte) (string, bool) {
	if text == "" || len(text) > maxNumberLength {
		return "", false
	}
	if isDigits(text) {
		return text, true
	}
	if strings.ContainsFunc(text, isFullWidth) {
		text = width.Narrow.String(text)
	}
	sign, text := cutSign(text)
	exponent := ""
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		exponentSign, digits := cutSign(text[at+1:])
		if digits == "" || !isDigits(digits) {
			return "", false
		}
		text, exponent = text[:at], "e"+exponentSign+digits
	}
	whole, fraction, _ := strings.Cut(text, string(rune(mark)))
	whole, ok := ungroup(whole)
	if !ok || !isDigits(fraction) || whole+fraction == "" {
		return "", false
	}
	if whole == "" {
		whole = "0"
	}
	if fraction != "" {
		fraction = "." + fraction
	}
	return sign + whole + fraction + exponent, true
}

// isFullWidth matches the digits that Chinese and Japanese keyboards type.
func isFullWidth(r rune) bool { return r >= '０' && r <= '９' }

func cutSign(text string) (sign, rest string) {
	for _, minus := range []string{"-", "\u2212"} {
		if rest, found := strings.CutPrefix(text, minus); found {
			return "-", rest
		}
	}
	return "", strings.TrimPrefix(text, "+")
}

// ungroup removes the thousands separators from a whole number.
func ungroup(whole string) (string, bool) {
	if isDigits(whole) {
		return whole, true
	}
	for _, separator := range []string{",", ".", " ", "\u00a0", "\u202f", "\u2009", "'", "\u2019"} {
		if !strings.Contains(whole, separator) {
			continue
		}
		groups := strings.Split(whole, separator)
		if lead := groups[0]; lead == "" || len(lead) > 3 || lead[0] == '0' {
			return "", false
		}
		for _, group := range groups[1:] {
			if len(group) != 3 {
				return "", false
			}
		}
		joined := strings.Join(groups, "")
		return joined, isDigits(joined)
	}
	return "", false
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return true
}
