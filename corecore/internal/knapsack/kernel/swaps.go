package kernel

// The shape of a swap table.
const (
	SwapLanes = 64 // columns that may come in
	SwapGroup = 4  // columns that may go out are scored this many at a time
	// Barred is the cost of a move that must not be made. Scores saturate at it.
	Barred = 1<<16 - 1
)

// SwapRow holds one number for each column that may come in.
type SwapRow [SwapLanes]uint16

// Twice is a 16-bit number in both halves of a word, which a plain load can spread over a vector.
type Twice uint32

// Double returns v as a Twice.
func Double(v uint16) Twice { return Twice(v) * 0x10001 }

// Swaps scores every exchange of one column for another. The score of taking j in and o out is
//
//	InCost[j] + OutCost[o] + Σ over rows i of max(0, In[i][j] + Excess[i] − Out[o][i])
//
// where In + Excess wraps around, and the sums stop at Barred.
type Swaps struct {
	Kind    Kind
	In      []SwapRow // for each row
	Excess  []Twice   // for each row
	Out     []Twice   // see OutAt
	OutCost []Twice   // a multiple of SwapGroup long
	InCost  *SwapRow

	Scores   []SwapRow // the results, for each column going out
	Least    *SwapRow  // the least score of each lane
	Feasible *SwapRow  // the same, among swaps to which no row adds anything
	Shifted  []SwapRow // scratch, for each row
}

// OutAt returns the place in Out of column o and row i.
func (s *Swaps) OutAt(o, i int) int { return (o/SwapGroup*len(s.In)+i)*SwapGroup + o%SwapGroup }

// Score fills Scores, Least and Feasible. It needs at least one row and one group.
func (s *Swaps) Score() { scoreSwaps(s) }

// Best returns the first lane of row with the least score, and that score.
func (s *Swaps) Best(row *SwapRow) (lane int, score uint16) {
	key := bestSwap(s, row)
	return int(key & 0xffff), uint16(key >> 16)
}

func scoreSwapsPlain(s *Swaps) {
	for j := range s.Least {
		s.Least[j], s.Feasible[j] = Barred, Barred
	}
	for i := range s.In {
		for j, w := range &s.In[i] {
			s.Shifted[i][j] = w + uint16(s.Excess[i])
		}
	}
	for o, cost := range s.OutCost {
		var sums [SwapLanes]int32
		for i := range s.In {
			out := int32(uint16(s.Out[s.OutAt(o, i)]))
			for j, w := range &s.Shifted[i] {
				sums[j] += max(int32(w)-out, 0)
			}
		}
		for j, sum := range &sums {
			score := uint16(min(sum+int32(s.InCost[j])+int32(uint16(cost)), Barred))
			s.Scores[o][j], s.Least[j] = score, min(s.Least[j], score)
			if sum == 0 {
				s.Feasible[j] = min(s.Feasible[j], score)
			}
		}
	}
}

func bestSwapPlain(_ *Swaps, row *SwapRow) uint32 {
	key := ^uint32(0)
	for j, score := range row {
		key = min(key, uint32(score)<<16|uint32(j))
	}
	return key
}
