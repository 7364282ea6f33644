package traffic

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/groombook/groombook/grooming"
	"github.com/groombook/groombook/internal/textfile"
)

// Rates are counted in 84ths of an STS-1, which carries 28 DS1 or 21 E1.
const sts1 = 84

var (
	tributaries = map[string]int{
		"VT1.5": 3, "VC11": 3, "DS1": 3, "T1": 3,
		"VT2": 4, "VC12": 4, "E1": 4,
		"VT6": 12, "VC2": 12,
		"STM0": sts1, "VC3": sts1, "DS3": sts1, "T3": sts1, "E3": sts1,
		"VC4": 3 * sts1, "E4": 3 * sts1,
	}
	sonetLevels = []int{1, 3, 9, 12, 18, 24, 36, 48, 96, 192, 768, 3072}
	lineRate    = regexp.MustCompile(`^(OC|STS|STM|VC4)(\d{1,4})C?$`)
)

// ParseCapacity reads a grooming ratio: a whole number, or a line rate over a
// circuit rate of SONET or SDH, such as "OC-48/OC-3" or "STM-16/VC-4".
func ParseCapacity(text string) (int, error) {
	lineName, circuitName, isRatio := strings.Cut(text, "/")
	if !isRatio {
		capacity, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || capacity < 1 || capacity > grooming.MaxUnits {
			return 0, fmt.Errorf("C is %s; give a whole number from 1 to %d, or two rates such as OC-48/OC-3", textfile.Quote(text), grooming.MaxUnits)
		}
		return capacity, nil
	}
	var rates [2]int
	for i, name := range []string{lineName, circuitName} {
		if rates[i] = rate(name); rates[i] == 0 {
			return 0, fmt.Errorf("%s is no SONET or SDH rate; use such as OC-3, OC-48, STS-1, STM-16, VC-4, VC-12, DS1 or E1", textfile.Quote(name))
		}
	}
	if rates[0] < rates[1] {
		return 0, fmt.Errorf("%s cannot carry %s; give the wavelength's rate first, as in OC-48/OC-3", strings.TrimSpace(lineName), strings.TrimSpace(circuitName))
	}
	return rates[0] / rates[1], nil
}

// rate returns 0 for a name that is not a rate.
func rate(name string) int {
	name = strings.NewReplacer("-", "", "\u2011", "", "\u2013", "", " ", "").Replace(strings.ToUpper(name))
	if size, known := tributaries[name]; known {
		return size
	}
	match := lineRate.FindStringSubmatch(name)
	if match == nil {
		return 0
	}
	level, _ := strconv.Atoi(match[2])
	if match[1] == "STM" || match[1] == "VC4" {
		level *= 3
	}
	if !slices.Contains(sonetLevels, level) {
		return 0
	}
	return level * sts1
}
