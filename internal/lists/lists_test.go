package lists

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestInvertKeepsTheOrder(t *testing.T) {
	var rows Flat[int32]
	for _, row := range [][]int32{{3, 0}, {}, {0, 1, 3}, {3}} {
		rows.Items = append(rows.Items, row...)
		rows.Close()
	}
	want := [][]int32{{0, 2}, {2}, {}, {0, 2, 3}, {}}
	cols := Invert(&rows, len(want))
	if cols.Len() != len(want) {
		t.Fatalf("%d lists, want %d", cols.Len(), len(want))
	}
	for j, col := range want {
		if got := cols.At(int32(j)); !slices.Equal(got, col) {
			t.Errorf("list %d is %v, want %v", j, got, col)
		}
	}
}

func TestSetAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	set, want := NewSet(8), map[int32]bool{}
	for range 500 {
		i, present := rng.Int32N(8), rng.IntN(2) == 0
		if set.Put(i, present); present {
			want[i] = true
		} else {
			delete(want, i)
		}
		other := set.Clone()
		other.Clear()
		if other.Has(i) || set.Has(i) != present || !slices.Equal(slices.Sorted(slices.Values(set.Members)), slices.Sorted(maps.Keys(want))) {
			t.Fatalf("the set has %v and its cleared copy %v, want %v and none", set.Members, other.Members, want)
		}
	}
}

func TestZerosReusesStorage(t *testing.T) {
	old := []int{1, 2, 3}
	if s := Zeros(old, 2); &s[0] != &old[0] || !slices.Equal(s, []int{0, 0}) {
		t.Errorf("got %v, want two zeros in the old storage", s)
	}
	if s := Zeros(old, 5); !slices.Equal(s, make([]int, 5)) {
		t.Errorf("got %v, want five zeros", s)
	}
}

func TestHeapFindsTheLargestKey(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	heap, want := NewHeap(40), map[int32]float64{}
	for range 5000 {
		i := rng.Int32N(40)
		_, present := want[i]
		if present && rng.IntN(2) == 0 {
			heap.Remove(i)
			delete(want, i)
			continue
		}
		want[i] = float64(rng.IntN(100))
		if heap.Set(i, want[i]); !present {
			heap.Add(i)
		}
		if largest := slices.Max(slices.Collect(maps.Values(want))); len(heap.Members) != len(want) || want[heap.Members[0]] != largest {
			t.Fatalf("the heap is %v, with the keys %v", heap.Members, want)
		}
	}
}
