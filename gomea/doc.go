// Package gomea has the gene-pool optimal mixing evolutionary algorithms for
// permutations. Each is a [search.Algorithm] whose zero value is its paper's
// recommended configuration, and works on any problem.
//
// One evaluation is one trial whose value the algorithm uses. Trials that the
// vector path evaluates ahead and then discards are not counted, and shortcuts
// that a problem's cursor takes do not lower the count.
package gomea
