// Package meta holds what the built-in problems share besides their data:
// digests, labels and size limits.
package meta

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"slices"
	"strconv"

	"github.com/permlab/permlab/problems"
)

// Digest hashes a problem's kind, objective and data. Stored results and the
// catalog's tables depend on it, so its encoding must not change.
func Digest(tag string, data ...[]int64) string {
	h := newHash(tag)
	for _, values := range data {
		hashList(h, values)
	}
	return hex.EncodeToString(h.Sum(nil)[:16])
}

// ScaledDigest is the Digest of a scale and some values, which may be narrow.
func ScaledDigest[T int32 | int64](tag string, scale int64, values []T) string {
	h := newHash(tag)
	hashList(h, []int64{scale})
	hashList(h, values)
	return hex.EncodeToString(h.Sum(nil)[:16])
}

func newHash(tag string) hash.Hash {
	h := sha256.New()
	h.Write(append([]byte(tag), 0))
	return h
}

func hashList[T int32 | int64](h hash.Hash, values []T) {
	buf := binary.AppendVarint(make([]byte, 0, 4096), int64(len(values)))
	for _, v := range values {
		if buf = binary.AppendVarint(buf, int64(v)); len(buf) > 4000 {
			h.Write(buf)
			buf = buf[:0]
		}
	}
	h.Write(buf)
}

// CheckCount returns an error unless there are 1 to problems.MaxItems things.
func CheckCount(n int, things string) error {
	if n < 1 || n > problems.MaxItems {
		return fmt.Errorf("there are %d %s; the limits are 1 and %d", n, things, problems.MaxItems)
	}
	return nil
}

// MaxEntries is the largest number of entries in a matrix.
const MaxEntries = 1 << 27

// CheckEntries returns an error if a matrix would have more than MaxEntries.
func CheckEntries(rows, columns int) error {
	if int64(rows)*int64(columns) > MaxEntries {
		return fmt.Errorf("a matrix of %d by %d numbers is too large; the limit is %d numbers", rows, columns, MaxEntries)
	}
	return nil
}

// Labels returns a copy of labels, which must be empty or hold n names.
func Labels(labels []string, n int, things string) ([]string, error) {
	if len(labels) == 0 {
		return nil, nil
	}
	if len(labels) != n {
		return nil, fmt.Errorf("there are %d names for %d %s", len(labels), n, things)
	}
	return slices.Clone(labels), nil
}

// OrNumbers returns a copy of labels, or the numbers 0..n-1 if there are none.
func OrNumbers(labels []string, n int) []string {
	if labels != nil {
		return slices.Clone(labels)
	}
	labels = make([]string, n)
	for i := range labels {
		labels[i] = strconv.Itoa(i)
	}
	return labels
}

// CheckSquare applies CheckCount and CheckEntries to an n by n matrix.
func CheckSquare(n int, things string) error {
	return cmp.Or(CheckCount(n, things), CheckEntries(n, n))
}

// Wrap puts a package's name before a constructor's error.
func Wrap[P any](pkg string, p *P, err error) (*P, error) {
	if err != nil {
		return nil, fmt.Errorf("%s: %w", pkg, err)
	}
	return p, nil
}
