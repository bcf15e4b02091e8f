package problems

import "fmt"

// Identity returns the order 0, 1, ..., n-1.
func Identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

// Inverse returns the position of each item: Inverse(order)[order[i]] == i.
func Inverse(order []int) []int {
	position := make([]int, len(order))
	for i, item := range order {
		position[item] = i
	}
	return position
}

// CheckOrder returns an error unless order holds each of 0..n-1 once.
func CheckOrder(order []int, n int) error {
	if len(order) != n {
		return fmt.Errorf("the order has %d items, but the problem has %d", len(order), n)
	}
	seen := make([]bool, n)
	for i, item := range order {
		if item < 0 || item >= n {
			return fmt.Errorf("the order has item %d at position %d, but items count from 0 to %d", item, i, n-1)
		}
		if seen[item] {
			return fmt.Errorf("the order has item %d twice", item)
		}
		seen[item] = true
	}
	return nil
}

// KendallTau returns the share of pairs of items that two orders of the same
// items put the other way round: 0 for equal orders, 1 for reversed ones.
// It takes O(n log n).
func KendallTau(a, b []int) float64 {
	n := len(a)
	if n < 2 {
		return 0
	}
	position := Inverse(b)
	seen := make([]int32, n+1) // a Fenwick tree over positions in b
	var discordant int64
	for i, item := range a {
		discordant += int64(i)
		for k := position[item]; k > 0; k &= k - 1 {
			discordant -= int64(seen[k])
		}
		for k := position[item] + 1; k <= n; k += k & -k {
			seen[k]++
		}
	}
	return float64(2*discordant) / float64(int64(n)*int64(n-1))
}
