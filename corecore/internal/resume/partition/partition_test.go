package partition

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
	"cipc/corecore/internal/lp/simplex"
)

func TestEveryPointLiesInExactlyOnePart(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		p, shards := enginetest.Random(rng, 9), 1+rng.IntN(7)
		tree := Dense(t.Context(), p.General(), shards)
		if trial%2 == 1 {
			tree, _ = Sparse(t.Context(), p.General(), shards)
		}
		if !tree.Covers(p.Cols(), shards) {
			t.Fatalf("%v is not a tree", tree)
		}
		var parts []engine.Part
		for shard := range shards {
			parts = append(parts, tree.Parts(shard, nil)...)
		}
		for x := range enginetest.Points(&engine.Binary{Profit: p.Profit}) {
			holders := 0
			for _, part := range parts {
				if enginetest.OnPath(part.Path, x) {
					holders++
				}
			}
			if holders != 1 {
				t.Fatalf("%v lies in %d parts of %v", x, holders, tree)
			}
		}
	}
}

func TestEstimateIsNearTheSimplexSolution(t *testing.T) {
	for _, shape := range []enginetest.Shape{enginetest.Correlated, enginetest.Signed, enginetest.Demand} {
		p := shape.Make(rand.New(rand.NewPCG(2, 2)), 100, 6)
		lp, e := simplex.Relax(t.Context(), p.General(), 0), relax(t.Context(), p.General())
		for j, x := range lp.X {
			if math.Abs(e.reduced[j]) > 0.02 && (e.reduced[j] > 0) != (x == 1) {
				t.Errorf("shape %d: column %d is %v in the LP, but has the reduced cost %v", shape, j, x, e.reduced[j])
			}
		}
		if lp.Status != engine.Solved {
			t.Errorf("shape %d: the LP is not solved", shape)
		}
	}
}

// The checksum says nothing of the tree being good. It fails on a processor or compiler that rounds
// differently, which is why it takes in every bit of the estimate. A change of method changes it.
func TestTreeIsTheSameOnEveryProcessor(t *testing.T) {
	p := enginetest.Signed.Make(rand.New(rand.NewPCG(3, 3)), 100, 10)
	sparse, _ := Sparse(t.Context(), p.General(), 16)
	text := fmt.Append(nil, relax(t.Context(), p.General()), Dense(t.Context(), p.General(), 16), sparse)
	if sum := crc32.ChecksumIEEE(text); sum != 0x1f2a58a {
		t.Fatalf("the checksum is %#x", sum)
	}
}
