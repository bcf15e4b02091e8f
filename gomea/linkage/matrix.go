package linkage

// A Matrix holds the dependency of each pair of items, from 0 (none) to 1.
type Matrix struct {
	// N is the number of items.
	N int `json:"n"`
	// Lower is the strict lower triangle by rows: (1,0), (2,0), (2,1), (3,0), ...
	Lower []float32 `json:"lower"`
}

// NewMatrix returns the matrix of n items with the entries at(i, j), for j < i.
func NewMatrix(n int, at func(i, j int) float64) *Matrix {
	m := &Matrix{N: n, Lower: make([]float32, 0, n*(n-1)/2)}
	for i := range n {
		for j := range i {
			m.Lower = append(m.Lower, float32(at(i, j)))
		}
	}
	return m
}

// At returns the dependency of items i and j, which is 1 if they are the same.
func (m *Matrix) At(i, j int) float64 {
	if i == j {
		return 1
	}
	i, j = max(i, j), min(i, j)
	return float64(m.Lower[i*(i-1)/2+j])
}
