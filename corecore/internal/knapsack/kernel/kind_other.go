//go:build !amd64

package kernel

func fastest() Kind { return Plain }

func descend(src, dst *Tableau, m *Move) Verdict { return descendPlain(src, dst, m) }

func survey(t *Tableau, soft float64) (rowKey, colKey uint64) { return surveyPlain(t, soft) }

func scoreSwaps(s *Swaps) { scoreSwapsPlain(s) }

func bestSwap(s *Swaps, row *SwapRow) uint32 { return bestSwapPlain(s, row) }

func sift(s *Sieve) (hits int) { return siftPlain(s) }
