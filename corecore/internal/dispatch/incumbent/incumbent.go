// Package incumbent is the top of a search. It keeps the best solutions, each checked against the model
// in exact arithmetic, and a bound that only falls, and it says when there is no need to go on.
package incumbent

import (
	"context"
	"math/big"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"cipc/internal/limit"
	"cipc/internal/num"
	"cipc/internal/standard"
)

// Entry is a solution. It is never changed.
type Entry struct {
	Values []num.Rat // of every column of the model
	Value  num.Rat   // in the standard form
	Misses []int     // the rows that only nearly hold

	duals []num.Rat // of a plain LP, if they came with its values
}

// Progress is an engine.Progress in exact numbers.
type Progress struct {
	Bound      num.Rat // on the points that are still wanted, if Bounded
	Bounded    bool
	Core       int
	Relaxation float64 // if Relaxed
	Relaxed    bool
}

// State is a pool at one moment, in the scale of the standard form.
type State struct {
	Best       *Entry // or nil
	Bound      num.Rat
	Core       int     // the number of columns searched
	Delta      int     // the half-width of a fixed core, or -1
	Relaxation float64 // the first that was reported, if Relaxed
	Relaxed    bool
	// Doubtful says that the search may have passed over a wanted point for want of accuracy, and so proves nothing.
	Doubtful bool
}

// noBound stands for the lack of a bound. It is beyond every number that a model can have or sum to.
var noBound = sync.OnceValue(func() num.Rat {
	return num.FromBig(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 2*limit.NumberBits+64)))
})

// Bounded reports whether Bound says anything, which with open bounds it may not.
func (s State) Bounded() bool {
	return s.Bound.BitLen() <= 2*limit.NumberBits || s.Bound.Cmp(noBound()) < 0
}

// Settings are fixed for the life of a pool.
type Settings struct {
	Size int     // how many points are kept; at least 1
	Gap  num.Rat // relative to the cutoff
	// Watch, if not nil, is called for each new best point, and by Publish. It must not use the pool.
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

// Pool holds the incumbent and its runners-up. Its methods are safe for concurrent use.
type Pool struct {
	Settings
	checker *checker
	version atomic.Int64

	mu      sync.Mutex
	state   State
	entries []*Entry          // best first
	keys    map[string]*Entry // of the pool, if Size > 1
	open    num.Rat           // bounds the points of the scope that are not in the pool
	scope   Scope
	rank    int    // the place in the pool that the search is to fill, from 1
	stop    func() // ends the search
	shut    bool
}

// New returns an empty pool for form. Once ctx has ended, it completes no more points of a mixed model.
func New(ctx context.Context, form *standard.Form, settings Settings) *Pool {
	bound := form.Constant
	for k, profit := range form.Profit {
		if form.Columns[k].Binary() {
			bound = bound.Add(num.Max(profit, num.Rat{}))
			continue
		}
		loss, closed := form.Domain(int32(k)).Least(profit.Neg())
		if !closed {
			bound = noBound()
			break
		}
		bound = bound.Sub(loss)
	}
	return &Pool{
		Settings: settings, checker: newChecker(ctx, form.Model), state: State{Bound: bound, Delta: -1},
		keys: map[string]*Entry{}, open: bound, rank: settings.Size, stop: func() {},
	}
}

// Begin starts a search for the points that would enter the first rank places of the pool.
// It calls stop once the bound shows that there are none, or that they lie within the gap.
func (p *Pool) Begin(scope Scope, rank int, stop func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.scope, p.rank, p.stop = scope, rank, stop
	p.version.Add(1)
	p.stopIfDone()
}

// Close makes the pool ignore what a search that is still running offers, reports or proves.
func (p *Pool) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.shut = true
}

// Version changes whenever Cutoff does, and is cheap enough to call at every node.
func (p *Pool) Version() int64 { return p.version.Load() }

// Cutoff returns the value that a point must exceed to be wanted, if there is one. It never falls.
func (p *Pool) Cutoff() (num.Rat, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.cutoff()
}

func (p *Pool) cutoff() (num.Rat, bool) {
	if len(p.entries) < p.rank {
		return num.Rat{}, false
	}
	return p.entries[p.rank-1].Value, true
}

// Try sets the continuous and the added columns of values, which it takes over, and reports whether they are a solution that was kept.
func (p *Pool) Try(values []num.Rat) bool {
	entry, doubt := p.checker.complete(values)
	if doubt {
		p.Doubt()
	}
	return entry != nil && p.keep(entry)
}

// TryInexact is Try for values that stand for their neighbours too, as an engine cannot tell them apart.
// Only a solution of a mixed model, whose objective has a tolerance, can speak for those.
func (p *Pool) TryInexact(values []num.Rat) bool {
	entry, doubt := p.checker.complete(values)
	if doubt || entry == nil || !p.checker.mixed {
		p.Doubt()
	}
	return entry != nil && p.keep(entry)
}

// Doubt makes the state Doubtful.
func (p *Pool) Doubt() { p.setDoubtful(true) }

// ClearDoubt undoes Doubt, after a search from which nothing is concluded.
func (p *Pool) ClearDoubt() { p.setDoubtful(false) }

func (p *Pool) setDoubtful(doubtful bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.state.Doubtful = doubtful
}

// Adopt is Try for a complete point, which stays as it is. It returns the entry, kept or not, or nil if that is no solution.
func (p *Pool) Adopt(values []num.Rat) *Entry {
	if len(values) != len(p.checker.model.Columns) {
		return nil
	}
	entry := p.checker.check(values)
	if entry != nil {
		p.keep(entry)
	}
	return entry
}

func (p *Pool) keep(entry *Entry) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if cutoff, ok := p.cutoff(); p.shut || ok && entry.Value.Cmp(cutoff) <= 0 || !p.insert(entry) {
		return false
	}
	p.version.Add(1)
	if p.entries[0] == entry {
		// A bound that rests on a tolerance can be passed by a little.
		p.state.Best, p.state.Bound = entry, num.Max(p.state.Bound, entry.Value)
		p.watch(true)
	}
	p.stopIfDone()
	return true
}

// key tells solutions apart by the model's own integers.
func (p *Pool) key(e *Entry) string {
	var key []byte
	for j, v := range e.Values {
		if c := &p.checker.model.Columns[j]; !c.Added && !c.Real() {
			key, _ = v.AppendDecimal(key)
			key = append(key, ' ')
		}
	}
	return string(key)
}

// insert puts entry after all that are worth as much, unless one of those has the same key.
func (p *Pool) insert(entry *Entry) bool {
	if p.Size > 1 {
		key := p.key(entry)
		switch twin := p.keys[key]; {
		case twin != nil && twin.Value.Cmp(entry.Value) >= 0:
			return false
		case twin != nil:
			p.entries = slices.DeleteFunc(p.entries, func(e *Entry) bool { return e == twin })
		case len(p.entries) == p.Size:
			delete(p.keys, p.key(p.entries[p.Size-1]))
		}
		p.keys[key] = entry
	}
	at := sort.Search(len(p.entries), func(k int) bool { return p.entries[k].Value.Cmp(entry.Value) < 0 })
	p.entries = slices.Insert(p.entries[:min(len(p.entries), p.Size-1)], at, entry)
	return true
}

// Report posts progress.
func (p *Pool) Report(report Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shut || p.scope == Core {
		return
	}
	if report.Core > 0 {
		p.state.Core = report.Core
	}
	if report.Relaxed && !p.state.Relaxed && p.scope == Whole {
		p.state.Relaxation, p.state.Relaxed = report.Relaxation, true
	}
	if report.Bounded && !p.state.Doubtful {
		// The report says nothing of the points that are no longer wanted.
		if cutoff, ok := p.cutoff(); ok {
			report.Bound = num.Max(report.Bound, cutoff)
		}
		p.open = num.Min(p.open, report.Bound)
		if p.scope == Whole {
			p.prove(p.open)
		}
		p.stopIfDone()
	}
}

// Prove records that no point is worth more than both bound and the best point.
func (p *Pool) Prove(bound num.Rat) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.shut {
		p.prove(bound)
	}
}

func (p *Pool) prove(bound num.Rat) {
	if p.state.Best != nil {
		bound = num.Max(bound, p.state.Best.Value)
	}
	p.state.Bound = num.Min(p.state.Bound, bound)
}

// SetCore records the half-width and the size of a fixed core.
func (p *Pool) SetCore(delta, size int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.state.Delta, p.state.Core = delta, size
}

// Done reports whether the bound shows that no point is wanted any more, and whether those that are lie within the gap.
func (p *Pool) Done() (closed, near bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.done()
}

func (p *Pool) done() (closed, near bool) {
	cutoff, ok := p.cutoff()
	if !ok {
		return false, false
	}
	gap := p.open.Sub(cutoff)
	return gap.Sign() <= 0, gap.Cmp(p.Gap.Mul(cutoff.Abs())) <= 0
}

func (p *Pool) stopIfDone() {
	if _, near := p.done(); near {
		p.stop()
	}
}

// State returns the pool as it is now.
func (p *Pool) State() State {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.state
}

// Entries returns the solutions kept, best first.
func (p *Pool) Entries() []*Entry {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.entries)
}

// Publish calls Watch, in order with the calls for new points.
func (p *Pool) Publish() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.watch(false)
}

func (p *Pool) watch(improved bool) {
	if p.Watch != nil {
		p.Watch(p.state, improved)
	}
}
