package sets

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/compiler/internal/meter"
	"cipc/internal/linear"
)

// spreads draw members that are addressed directly, that are hashed, and that pass from one to the other.
var spreads = map[string]func(*rand.Rand) linear.Member{
	"dense":  func(r *rand.Rand) linear.Member { return linear.IntMember(r.Int64N(300) - 150) },
	"texts":  func(r *rand.Rand) linear.Member { return linear.TextMember(1000 + r.IntN(300)) },
	"mixed":  func(r *rand.Rand) linear.Member { return linear.Member(r.IntN(300)) },
	"sparse": func(r *rand.Rand) linear.Member { return linear.IntMember(r.Int64N(300) << 32) },
	"a rare outlier": func(r *rand.Rand) linear.Member {
		const largest = 1<<62 - 1
		if r.IntN(100) > 0 {
			return linear.IntMember(r.Int64N(60))
		}
		return []linear.Member{linear.IntMember(largest), linear.IntMember(-largest), linear.IntMember(256), linear.TextMember(7)}[r.IntN(4)]
	},
}

func eachSpread(test func(name string, arity int, draw func() Tuple)) {
	for name, spread := range spreads {
		for seed := range 12 {
			rng, arity := rand.New(rand.NewPCG(uint64(seed), 1)), 1+seed%2
			test(name, arity, func() Tuple { return Tuple{spread(rng), spread(rng)}[:arity] })
		}
	}
}

func scan(members []Tuple, member Tuple) int {
	return slices.IndexFunc(members, func(m Tuple) bool { return slices.Equal(m, member) })
}

func TestListFindsWhatAScanFinds(t *testing.T) {
	eachSpread(func(name string, arity int, draw func() Tuple) {
		m := meter.New(t.Context(), 1)
		list, batched := NewList(m, arity), NewList(m, arity)
		var batch Batch
		var members []Tuple
		for step := range 400 {
			member := draw()
			want := scan(members, member)
			if got, ok := list.Find(member); ok != (want >= 0) || ok && got != want {
				t.Fatalf("%s: %v is at %d, but Find gives %d, %t", name, member, want, got, ok)
			}
			if want < 0 {
				members = append(members, member)
			}
			list.Add(member)
			if batch.Add(batched, member); step == 100 {
				batched.Expect(250)
			}
		}
		batch.Flush()
		if want := slices.Concat(members...); !slices.Equal(list.members, want) || !slices.Equal(batched.members, want) {
			t.Fatalf("%s: the members are not those added, in order", name)
		}
	})
}

func TestIndexFindsWhatAScanFinds(t *testing.T) {
	eachSpread(func(name string, arity int, draw func() Tuple) {
		keys := make([]Tuple, 200)
		for k := range keys {
			keys[k] = draw()
		}
		for _, keys := range [][]Tuple{nil, keys, slices.SortedFunc(slices.Values(keys), slices.Compare)} {
			index := NewIndex(meter.New(t.Context(), 1), len(keys), arity, func(position int, key Tuple) { copy(key, keys[position]) })
			for _, key := range slices.Concat(keys, []Tuple{draw(), draw(), draw(), Tuple{-1, -1}[:arity]}) {
				var want []int
				for position := range keys {
					if slices.Equal(keys[position], key) {
						want = append(want, position)
					}
				}
				if got := index.Lookup(nil, key); !slices.Equal(got, want) {
					t.Fatalf("%s: %v is at %v, but Lookup gives %v", name, key, want, got)
				}
			}
		}
	})
}
