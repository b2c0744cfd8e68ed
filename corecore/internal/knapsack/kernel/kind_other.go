//go:build !amd64

package kernel

func fastest() Kind { return Plain }

func dualSimplex(src, dst *Tableau, m *Move) Status { return dualSimplexPlain(src, dst, m) }

func candidates(t *Tableau, soft float64) (rowKey, colKey uint64) { return candidatesPlain(t, soft) }

func scoreSwaps(s *Swaps) { scoreSwapsPlain(s) }

func bestSwap(s *Swaps, row *SwapRow) uint32 { return bestSwapPlain(s, row) }

func sift(s *Sieve) (hits int) { return siftPlain(s) }
