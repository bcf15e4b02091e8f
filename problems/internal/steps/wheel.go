package steps

import "github.com/permlab/permlab/internal/rng"

// A wheel chooses the kinds of move, by what each has lately done for its work.
type wheel struct {
	slots        [256]uint8
	reward, work [kinds]float64 // work is in steps
}

const (
	spinEvery = 1 << 14 // moves
	evenShare = 0.3
	// overhead is the work of drawing or pricing a move, besides its steps.
	overhead = 3
)

func (w *wheel) choose(src *rng.Source) int { return int(w.slots[src.Uint64()>>56]) }

// spin deals out the slots again, some of them to all kinds alike.
func (w *wheel) spin() {
	var rates [kinds]float64
	sum := 0.0
	for k := range rates {
		rates[k] = (w.reward[k] + 0.01) / (w.work[k] + 100)
		sum += rates[k]
		w.reward[k], w.work[k] = float64(0.9*w.reward[k]), float64(0.9*w.work[k])
	}
	k, reached := -1, 0.0
	for i := range w.slots {
		for k < kinds-1 && reached <= (float64(i)+0.5)/float64(len(w.slots)) {
			k++
			reached += evenShare/kinds + (1-evenShare)*rates[k]/sum
		}
		w.slots[i] = uint8(k)
	}
}
