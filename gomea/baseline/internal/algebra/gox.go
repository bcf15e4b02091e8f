package algebra

import "github.com/permlab/permlab/internal/rng"

// GOX writes the child of generalised order crossover (Bierwirth 1995), for a
// substring of the donor with a random start and a length from n/3 to n/2.
func (s *Space) GOX(child, receiver, donor []uint16, src *rng.Source) {
	n := len(donor)
	shortest := (n + 2) / 3
	s.implant(child, receiver, donor, src.IntN(n), shortest+src.IntN(max(n/2-shortest, 0)+1))
}

// implant puts the donor's substring where the receiver has its first item. One that
// wraps round the end keeps its positions instead.
func (s *Space) implant(child, receiver, donor []uint16, start, length int) {
	n := len(donor)
	head, tail := donor[:max(start+length-n, 0)], donor[start:min(start+length, n)]
	clear(s.inside)
	for _, item := range head {
		s.inside[item] = true
	}
	for _, item := range tail {
		s.inside[item] = true
	}
	at := copy(child, head)
	for _, item := range receiver {
		if !s.inside[item] {
			child[at] = item
			at++
		} else if item == tail[0] && len(head) == 0 {
			at += copy(child[at:], tail)
		}
	}
	copy(child[at:], tail)
	s.Normalize(child)
}
