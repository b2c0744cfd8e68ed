package kernel

import "golang.org/x/sys/cpu"

func fastest() Kind {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasFMA || !x.HasPOPCNT || !x.HasBMI1:
		return Plain
	case !x.HasAVX512F || !x.HasAVX512DQ || !x.HasAVX512BW || !x.HasAVX512VL:
		return AVX2
	}
	return AVX512
}

// Each of these reads the Kind of its first argument, and jumps to the plain twin if it must.

//go:noescape
func dualSimplex(src, dst *Tableau, m *Move) Status

//go:noescape
func candidates(t *Tableau, soft float64) (rowKey, colKey uint64)

//go:noescape
func scoreSwaps(s *Swaps)

//go:noescape
func bestSwap(s *Swaps, row *SwapRow) uint32

//go:noescape
func sift(s *Sieve) (hits int)

// Tools that read only Go cannot see that the assembly uses these.
var _, _, _, _, _, _ = dualSimplexPlain, candidatesPlain, scoreSwapsPlain, bestSwapPlain, siftPlain, Sieve{}.levels
