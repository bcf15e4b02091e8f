// Package setting checks an algorithm's settings and fills in their defaults.
package setting

import (
	"cmp"
	"fmt"
)

// MaxBytes is the most memory that an algorithm's population and model may take.
const MaxBytes = 1 << 29

// MaxPopulation is the largest population that can be asked for.
const MaxPopulation = 1 << 22

// A Checker keeps the first fault in the settings of the named algorithm.
type Checker struct {
	Algorithm string
	Err       error
}

// Fail notes a fault, unless there is one already.
func (c *Checker) Fail(format string, args ...any) {
	if c.Err == nil {
		c.Err = fmt.Errorf("baseline: %s: %s", c.Algorithm, fmt.Sprintf(format, args...))
	}
}

// Or returns a setting's value, which must be from lo to hi, or the default if it is zero.
func Or[T int | float64](c *Checker, name string, value, byDefault, lo, hi T) T {
	if inRange := value >= lo && value <= hi; value != 0 && !inRange { // NaN is in no range
		c.Fail("the setting %s is %v; it must be from %v to %v, or 0 for the default", name, value, lo, hi)
		return byDefault
	}
	return cmp.Or(value, byDefault)
}

// Memory notes a fault if a run on n items would take over MaxBytes.
func (c *Checker) Memory(n int, bytes int64, remedy string) {
	if bytes > MaxBytes {
		c.Fail("%d items would take %d MB, and the limit is %d MB; %s", n, (bytes-1)>>20+1, MaxBytes>>20, remedy)
	}
}
