// Package kernel holds the inner loops of the dense engine. Each comes in plain Go, which
// is its specification, and in AVX2 and AVX-512 assembly, picked at run time.
package kernel

import "os"

// Kind is an instruction set.
type Kind int

// The kinds, slowest first.
const (
	Plain Kind = iota
	AVX2
	AVX512
)

func (k Kind) String() string { return [...]string{"plain", "avx2", "avx512"}[k] }

// Available returns the kinds that this processor runs, slowest first.
func Available() []Kind { return []Kind{Plain, AVX2, AVX512}[:fastest()+1] }

// Default returns the fastest kind, or an available one that CIPC_KERNEL names.
func Default() Kind {
	name := os.Getenv("CIPC_KERNEL")
	for _, k := range Available() {
		if k.String() == name {
			return k
		}
	}
	return fastest()
}
