package flowshop

// A word holds a time in units of 1/scale.
type word interface{ int32 | int64 }

// The ends of a partial schedule.
const (
	prefixEnd = 0
	suffixEnd = 1
)

// poolBlock is the number of jobs that a kernel schedules side by side.
const poolBlock = 16

// A jobPool holds the times of the jobs that some node of a beam has yet to place.
// The nodes have most of them in common, so a kernel tries them all on each node.
type jobPool[T word] struct {
	m      int
	jobs   []uint16 // by slot
	slots  []uint16 // by job
	tables [][]T    // for each end: by block of slots, then by machine as that end counts them, then by slot
	needed []uint64
}

func (q *jobPool[T]) index(slot, machine int) int {
	return (slot/poolBlock*q.m+machine)*poolBlock + slot%poolBlock
}

// fill puts every job in the pool.
func (q *jobPool[T]) fill(p *Problem) {
	*q = jobPool[T]{m: p.m, jobs: make([]uint16, p.n), slots: make([]uint16, p.n), needed: make([]uint64, (p.n+63)/64)}
	q.tables = [][]T{make([]T, q.size())}
	if p.objective == Makespan {
		q.tables = append(q.tables, make([]T, q.size()))
	}
	for job := range p.n {
		q.jobs[job], q.slots[job] = uint16(job), uint16(job)
		for k, t := range row(p.times, job, p.m) {
			for end, table := range q.tables {
				table[q.index(job, k+end*(p.m-1-2*k))] = T(t)
			}
		}
	}
}

func (q *jobPool[T]) size() int { return (len(q.jobs) + poolBlock - 1) / poolBlock * poolBlock * q.m }

func (q *jobPool[T]) table(end int) []T { return q.tables[end][:q.size()] }

// keep drops the jobs that are in none of the sets, each of the given length.
func (q *jobPool[T]) keep(sets []uint64, words int) {
	clear(q.needed)
	for ; len(sets) > 0; sets = sets[words:] {
		for i, w := range sets[:words] {
			q.needed[i] |= w
		}
	}
	for slot := len(q.jobs) - 1; slot >= 0; slot-- {
		if job := q.jobs[slot]; q.needed[job/64]>>(job%64)&1 != 0 {
			continue
		}
		last := len(q.jobs) - 1
		for _, table := range q.tables {
			for k := range q.m {
				table[q.index(slot, k)] = table[q.index(last, k)]
			}
		}
		q.jobs[slot], q.slots[q.jobs[last]] = q.jobs[last], uint16(slot)
		q.jobs = q.jobs[:last]
	}
}

// beamKernels schedule each job of a pool's table next, on machines that are free
// at the given times. Their results are by slot.
type beamKernels[T word] struct {
	// flow gives the job's last completion time, and the sum of them all.
	flow func(table, free, ends, sums []T)
	// bound gives the largest start time plus beyond, over the machines.
	bound func(table, free, beyond, bounds []T)
	// idleShares gives the sum over the machines of idle time by completion time.
	idleShares func(table, free, work []T, shares []float32)
}

// plainKernels are the specification of the vector ones.
func plainKernels[T word]() beamKernels[T] {
	return beamKernels[T]{plainFlow[T], plainBound[T], plainIdleShares[T]}
}

func plainFlow[T word](table, free, ends, sums []T) {
	for first := 0; len(table) > 0; first, table = first+poolBlock, table[poolBlock*len(free):] {
		for lane := 0; lane < poolBlock; lane += 2 {
			var a, b, sumA, sumB T
			for k, f := range free {
				t := table[k*poolBlock+lane:][:2]
				a, b = max(a, f)+t[0], max(b, f)+t[1]
				sumA, sumB = sumA+a, sumB+b
			}
			ends[first+lane], ends[first+lane+1], sums[first+lane], sums[first+lane+1] = a, b, sumA, sumB
		}
	}
}

func plainBound[T word](table, free, beyond, bounds []T) {
	beyond = beyond[:len(free)]
	for slot := range len(table) / len(free) {
		times := table[slot/poolBlock*poolBlock*len(free)+slot%poolBlock:]
		var end, bound T
		for k, f := range free {
			start := max(end, f)
			end, bound = start+times[k*poolBlock], max(bound, start+beyond[k])
		}
		bounds[slot] = bound
	}
}

func plainIdleShares[T word](table, free, work []T, shares []float32) {
	work = work[:len(free)]
	for slot := range len(table) / len(free) {
		times := table[slot/poolBlock*poolBlock*len(free)+slot%poolBlock:]
		var end T
		var share float32
		for k, f := range free {
			start := max(end, f)
			end = start + times[k*poolBlock]
			share += float32(start-work[k]) / float32(end)
		}
		shares[slot] = share
	}
}
