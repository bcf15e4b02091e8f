// Package baseline has the algorithms that GOMEA is compared with. Each is a
// search.Algorithm whose zero value is its paper's configuration, and whose
// comment cites that paper and says which choices are ours.
//
// Most work on any problem. One that needs a certain kind of problem says so
// when it is given another.
package baseline
