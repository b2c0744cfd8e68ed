package kernel

// The shape of a sieve.
const (
	SieveTests = 12 // inequalities that a pair must pass
	SieveLanes = 64 // loads in a block
	// A 16-bit number is compared at one of 128 levels, each LevelStep wide, from LevelBase up.
	levelShift = 5
	LevelStep  = 1 << levelShift
	LevelBase  = 1<<15 - 64*LevelStep
)

// Level returns the level of v. It never falls as v grows, so a ≤ b implies Level(a) ≤ Level(b).
func Level(v uint16) uint8 { return uint8(min(max(int(v)-LevelBase, 0)>>levelShift, 127)) }

// Packed holds a 16-bit number for each test, four to a word. Words are added whole, which is
// right as long as every number stays in range.
type Packed struct{ A, B, C uint64 }

// Pack returns the numbers, which may be negative if the result is only ever added to another.
func Pack(v *[SieveTests]int64) Packed {
	word := func(v []int64) uint64 { return uint64(v[0] + v[1]<<16 + v[2]<<32 + v[3]<<48) }
	return Packed{word(v[0:]), word(v[4:]), word(v[8:])}
}

// Plus adds the numbers of p and q.
func (p Packed) Plus(q Packed) Packed { return Packed{p.A + q.A, p.B + q.B, p.C + q.C} }

// Minus subtracts the numbers of q from those of p.
func (p Packed) Minus(q Packed) Packed { return Packed{p.A - q.A, p.B - q.B, p.C - q.C} }

// At returns the number for one test.
func (p Packed) At(test int) uint16 {
	return uint16([...]uint64{p.A, p.B, p.C}[test/4] >> (test % 4 * 16))
}

// Block holds the Level of SieveLanes loads in each test.
type Block [SieveTests][SieveLanes]uint8

// Put stores the levels of load in a lane.
func (t *Block) Put(lane int, load Packed) {
	lane &= SieveLanes - 1
	for k, word := range [...]uint64{load.A, load.B, load.C} {
		t[4*k][lane], t[4*k+1][lane] = Level(uint16(word)), Level(uint16(word>>16))
		t[4*k+2][lane], t[4*k+3][lane] = Level(uint16(word>>32)), Level(uint16(word>>48))
	}
}

// Query asks for the loads in the first Blocks blocks, at least one, that fit its Room in every test.
type Query struct {
	Room   Packed
	Blocks int
}

// Hit is the lanes of one block that fit one query.
type Hit struct {
	Query, Block int32
	Lanes        uint64
}

// Sieve compares queries with loads, by level.
type Sieve struct {
	Kind    Kind
	Blocks  []Block
	Queries []Query
	Hits    []Hit // must be longer than the sum of the queries' Blocks

	levels [16]uint16 // scratch for the assembly
}

// Sift returns the hits.
func (s *Sieve) Sift() []Hit { return s.Hits[:sift(s)] }
