package num

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func randomRat(rng *rand.Rand) *big.Rat {
	word := func() int64 {
		if rng.IntN(8) == 0 {
			return []int64{math.MinInt64, math.MaxInt64, -math.MaxInt64, 0, 1}[rng.IntN(5)]
		}
		return int64(rng.Uint64()) >> rng.IntN(64)
	}
	r := new(big.Rat).SetInt64(word())
	if d := word(); d != 0 && rng.IntN(2) == 0 {
		r.Quo(r, new(big.Rat).SetInt64(d))
	}
	if rng.IntN(8) == 0 {
		r.Mul(r, r)
	}
	return r
}

func TestArithmeticAgreesWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		p, q := randomRat(rng), randomRat(rng)
		a, b := FromBig(p), FromBig(q)
		check := func(op string, got Rat, want *big.Rat) {
			if got.Big().Cmp(want) != 0 || got.IsInt() != want.IsInt() || got.Sign() != want.Sign() {
				t.Fatalf("%v %s %v = %v, want %v", p, op, q, got, want)
			}
		}
		check("+", a.Add(b), new(big.Rat).Add(p, q))
		check("-", a.Sub(b), new(big.Rat).Sub(p, q))
		check("*", a.Mul(b), new(big.Rat).Mul(p, q))
		check("floor", a.Floor(), new(big.Rat).SetInt(new(big.Int).Div(p.Num(), p.Denom())))
		if f, _ := p.Float64(); a.Cmp(b) != p.Cmp(q) || a.Float() != f {
			t.Fatalf("Cmp or Float of %v, %v", p, q)
		}
		if back, err := ParseExact(a.String()); err != nil || !back.Equal(a) {
			t.Fatalf("%v reads back as %v, %v", p, back, err)
		}
		if b.IsZero() {
			continue
		}
		check("/", a.Quo(b), new(big.Rat).Quo(p, q))
		g := GCD(a, b)
		if x, y := a.Quo(g), b.Quo(g); !x.IsInt() || !y.IsInt() || !GCD(x, y).Equal(Int(1)) {
			t.Fatalf("GCD(%v, %v) = %v", p, q, g)
		}
	}
}

func TestShortDecimalsAgreeWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		r := big.NewRat(int64(rng.Uint64())>>rng.IntN(64), int64(math.Pow10(rng.IntN(12))))
		places, _ := r.FloatPrec()
		if got, exact := FromBig(r).AppendDecimal([]byte("10 ")); !exact || string(got) != "10 "+r.FloatString(places) {
			t.Fatalf("%v is written as %q", r, got)
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"-12": "-12", ".5": "0.5", "3.": "3", "+1e-8": "0.00000001", "007": "7", "1.50E2": "150", "010e3": "10000",
		"0.30000000000000004441": "0.30000000000000004441",
	} {
		if got, err := Parse(text); err != nil || got.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
	for text, want := range map[string]error{
		"": ErrSyntax, ".": ErrSyntax, "1e": ErrSyntax, "NaN": ErrSyntax, "0x10": ErrSyntax, "1_0": ErrSyntax,
		"1.2.3": ErrSyntax, "1e99999": ErrRange,
	} {
		if _, err := Parse(text); !errors.Is(err, want) {
			t.Errorf("Parse(%q) fails with %v, want %v", text, err, want)
		}
	}
}
