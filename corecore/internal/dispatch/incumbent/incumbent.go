// Package incumbent is the board at the top of a search. It keeps the best points, each checked
// in exact arithmetic, and a bound that only falls, and it says when there is no need to go on.
package incumbent

import (
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"cipc/corecore/internal/dispatch"
	"cipc/corecore/internal/engine"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// Entry is a feasible point and its value. It is never changed.
type Entry struct {
	Point []bool
	Value num.Rat
}

// State is a board at one moment, in the scale of the standard form.
type State struct {
	Best       *Entry // or nil
	Bound      num.Rat
	Core       int     // the number of columns searched
	Delta      int     // the half-width of a fixed core, or -1
	Relaxation float64 // the first that was reported, if Relaxed
	Relaxed    bool
}

// Settings are fixed for the life of a board.
type Settings struct {
	Size int     // how many points are kept; at least 1
	Gap  num.Rat // relative to the value to beat
	// Canonical, if not nil, returns the one point that stands for the same solution as x.
	// That point is feasible, and worth no less.
	Canonical func(x []bool) []bool
	// Watch, if not nil, is called for each new best point, and by Publish. It must not use the board.
	Watch func(state State, improved bool)
}

// Scope is the region that a search covers, and so what its bounds are good for.
type Scope uint8

// The scopes.
const (
	Whole Scope = iota // its bounds hold for the problem
	Share              // they say only when this search may stop, as others cover the rest
	Core               // they are of no use, as nothing covers the rest
)

// Board implements dispatch.Board.
type Board struct {
	Settings
	problem *standard.Problem
	stamp   atomic.Int64

	mu    sync.Mutex
	state State
	pool  []*Entry            // best first
	keys  map[string]struct{} // of the pool, if Size > 1
	open  num.Rat             // bounds the points of the scope that are not in the pool
	scope Scope
	rank  int    // the place in the pool that the search is to fill, from 1
	stop  func() // ends the search
	shut  bool
}

// New returns an empty board for p.
func New(p *standard.Problem, settings Settings) *Board {
	bound := p.Constant
	for _, profit := range p.Profit {
		if profit.Sign() > 0 {
			bound = bound.Add(profit)
		}
	}
	return &Board{
		Settings: settings, problem: p, state: State{Bound: bound, Delta: -1},
		keys: map[string]struct{}{}, open: bound, rank: settings.Size, stop: func() {},
	}
}

// Begin starts a search for the points that would enter the first rank places of the pool.
// It calls stop once the bound shows that there are none, or that they lie within the gap.
func (b *Board) Begin(scope Scope, rank int, stop func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.scope, b.rank, b.stop = scope, rank, stop
	b.stamp.Add(1)
	b.stopIfDone()
}

// Close makes the board ignore what a search that is still running offers, reports or proves.
func (b *Board) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.shut = true
}

// Stamp implements dispatch.Board.
func (b *Board) Stamp() int64 { return b.stamp.Load() }

// Beat implements dispatch.Board.
func (b *Board) Beat() (num.Rat, bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.beat()
}

func (b *Board) beat() (num.Rat, bool) {
	if len(b.pool) < b.rank {
		return num.Rat{}, false
	}
	return b.pool[b.rank-1].Value, true
}

// Best implements dispatch.Board.
func (b *Board) Best() []bool {
	if best := b.State().Best; best != nil {
		return best.Point
	}
	return nil
}

// Try implements dispatch.Board.
func (b *Board) Try(x []bool) bool {
	if !b.problem.Feasible(x) {
		return false
	}
	if b.Canonical != nil {
		x = b.Canonical(x)
	}
	entry := &Entry{Point: slices.Clone(x), Value: b.problem.Value(x)}

	b.mu.Lock()
	defer b.mu.Unlock()
	if beat, ok := b.beat(); b.shut || ok && entry.Value.Cmp(beat) <= 0 || !b.insert(entry) {
		return false
	}
	b.stamp.Add(1)
	if b.pool[0] == entry {
		b.state.Best = entry
		b.watch(true)
	}
	b.stopIfDone()
	return true
}

// insert puts entry after all that are worth as much, unless its point is in the pool already.
func (b *Board) insert(entry *Entry) bool {
	if b.Size > 1 {
		k := engine.Key(entry.Point)
		if _, seen := b.keys[k]; seen {
			return false
		}
		b.keys[k] = struct{}{}
		if len(b.pool) == b.Size {
			delete(b.keys, engine.Key(b.pool[b.Size-1].Point))
		}
	}
	at := sort.Search(len(b.pool), func(k int) bool { return b.pool[k].Value.Cmp(entry.Value) < 0 })
	b.pool = slices.Insert(b.pool[:min(len(b.pool), b.Size-1)], at, entry)
	return true
}

// Report implements dispatch.Board.
func (b *Board) Report(p dispatch.Progress) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.shut || b.scope == Core {
		return
	}
	if p.Core > 0 {
		b.state.Core = p.Core
	}
	if p.Relaxed && !b.state.Relaxed && b.scope == Whole {
		b.state.Relaxation, b.state.Relaxed = p.Relaxation, true
	}
	if p.Bounded {
		// The report says nothing of the points that are no longer wanted.
		if beat, ok := b.beat(); ok {
			p.Bound = num.Max(p.Bound, beat)
		}
		b.open = num.Min(b.open, p.Bound)
		if b.scope == Whole {
			b.prove(b.open)
		}
		b.stopIfDone()
	}
}

// Prove records that no point is worth more than both bound and the best point.
func (b *Board) Prove(bound num.Rat) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.shut {
		b.prove(bound)
	}
}

func (b *Board) prove(bound num.Rat) {
	if b.state.Best != nil {
		bound = num.Max(bound, b.state.Best.Value)
	}
	b.state.Bound = num.Min(b.state.Bound, bound)
}

// SetCore records the half-width and the size of a fixed core.
func (b *Board) SetCore(delta, size int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.state.Delta, b.state.Core = delta, size
}

// Done reports whether the bound shows that no point is wanted any more, and whether those that are lie within the gap.
func (b *Board) Done() (closed, near bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.done()
}

func (b *Board) done() (closed, near bool) {
	beat, ok := b.beat()
	if !ok {
		return false, false
	}
	gap := b.open.Sub(beat)
	return gap.Sign() <= 0, gap.Cmp(b.Gap.Mul(beat.Abs())) <= 0
}

func (b *Board) stopIfDone() {
	if _, near := b.done(); near {
		b.stop()
	}
}

// State returns the board as it is now.
func (b *Board) State() State {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.state
}

// Pool returns the points kept, best first.
func (b *Board) Pool() []*Entry {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.pool)
}

// Publish calls Watch, in order with the calls for new points.
func (b *Board) Publish() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.watch(false)
}

func (b *Board) watch(improved bool) {
	if b.Watch != nil {
		b.Watch(b.state, improved)
	}
}
