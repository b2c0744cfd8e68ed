package corecore_test

// These tests take the path that users take, with nothing but the public API: a file is loaded,
// standardised and solved with the default options.

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/compiler"
	"cipc/corecore"
	"cipc/internal/testenv"
	"cipc/normalize"
)

var draws = flag.Int("draws", 2, "how many mid-sized models to draw from each family")

func standardForm(t *testing.T, path string, options compiler.Options) *normalize.Problem {
	t.Helper()
	model, err := compiler.Load(t.Context(), path, options)
	if err != nil {
		t.Fatal(err)
	}
	problem, err := normalize.Standardize(t.Context(), model, normalize.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// side compares a value with an optimum. Within 10⁻⁷ of it counts as equal if the optimum is rounded.
func side(value, optimum *big.Rat, rounded bool) int {
	difference, _ := new(big.Rat).Sub(value, optimum).Float64()
	size, _ := optimum.Float64()
	if rounded && math.Abs(difference) <= 1e-7*math.Abs(size) {
		return 0
	}
	return value.Cmp(optimum)
}

// prove solves a problem, and checks that the optimum lies between each solution and bound on the way, and is reached.
func prove(t *testing.T, problem *normalize.Problem, options corecore.Options, optimum *big.Rat, rounded bool) *corecore.Result {
	t.Helper()
	options.OnWarning = func(text string) { t.Error("warning:", text) }
	options.OnProgress = func(p corecore.Progress) {
		if p.Objective != nil && p.Bound != nil && side(p.Objective, optimum, rounded)*side(p.Bound, optimum, rounded) > 0 {
			t.Errorf("the solution %v and the bound %v are on one side of the optimum %v", p.Objective, p.Bound, optimum)
		}
	}
	r, err := corecore.Solve(t.Context(), problem, options)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != corecore.Optimal || r.Stop != corecore.Finished || side(r.Objective, optimum, rounded) != 0 {
		t.Fatalf("on %d threads got %s, %s, %v; want the optimum %v", options.Threads, r.Status, r.Stop, r.Objective, optimum)
	}
	return r
}

func proveFamilies(t *testing.T, families []family) {
	count := *draws
	if testing.Short() {
		count = 1
	}
	for _, f := range families {
		for seed := range uint64(count) {
			t.Run(fmt.Sprint(f.name, "/", seed), func(t *testing.T) {
				p := &program{Rand: rand.New(rand.NewPCG(seed, 12))}
				f.draw(p)
				if p.optimum == nil {
					p.optimum = p.byCBC(t)
				}
				problem := standardForm(t, "model.lp", compiler.Options{Text: p.text()})
				rounded := slices.ContainsFunc(p.columns, func(c column) bool { return c.continuous })
				for threads := 1; threads <= 2; threads++ {
					r := prove(t, problem, corecore.Options{Threads: threads, Seed: seed}, p.optimum, rounded)
					if err := p.check(maps.Collect(r.Best.Values()), r.Objective); err != nil {
						t.Fatal(err)
					}
				}
			})
		}
	}
}

func TestEndToEndOnKnownOptima(t *testing.T) { proveFamilies(t, plantedFamilies) }

func TestEndToEndAgainstCBC(t *testing.T) { proveFamilies(t, integerFamilies) }

func TestEndToEndOnMixedModels(t *testing.T) { proveFamilies(t, mixedFamilies) }

func TestEndToEndOnMixedMIPLIB(t *testing.T) {
	for name, optimum := range map[string]string{"gt2": "21166", "fixnet6": "3983", "dsbmip": "-305.19817501"} {
		t.Run(name, func(t *testing.T) {
			problem := standardForm(t, testenv.Data(t, "miplib3-mixed/"+name+".mps.gz"), compiler.Options{})
			prove(t, problem, corecore.Options{Threads: 1}, decimal(optimum), true)
		})
	}
}

// The optima are those of the MIPLIB 3 catalogue.
func TestEndToEndOnMIPLIB(t *testing.T) {
	for _, c := range []struct {
		name    string
		optimum int
		slow    bool
	}{
		{"p0033", 3089, false}, {"p0201", 7615, false}, {"p0548", 8691, false}, {"lseu", 1120, false},
		{"enigma", 0, false}, {"mod008", 307, false}, {"stein27", 18, false},
		{"p2756", 3124, true}, {"l152lav", 4722, true}, {"air03", 340160, true}, {"mitre", 115155, true}, {"cap6000", -2451377, true},
	} {
		if c.slow && testing.Short() {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			problem := standardForm(t, testenv.Data(t, "miplib/"+c.name+".mps"), compiler.Options{})
			for threads := 1; threads <= 2; threads++ {
				prove(t, problem, corecore.Options{Threads: threads}, whole(c.optimum), false)
			}
		})
	}
}

// These of Chu and Beasley's knapsacks last long enough for the tabu search to join the proof.
func TestEndToEndOnORLibrary(t *testing.T) {
	for instance, optimum := range []int{23064, 22801} {
		problem := standardForm(t, testenv.Data(t, "orlib/mknapcb4.txt"), compiler.Options{Format: "orlib", Instance: instance})
		prove(t, problem, corecore.Options{Threads: 1 + instance}, whole(optimum), false)
	}
}
