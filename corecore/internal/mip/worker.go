package mip

// A worker shares its effort among its tactics by stride scheduling: each has a clock that runs
// on by the work it does divided by its share, and the one furthest behind goes next. A tactic's
// share is high while it finds better points, and sinks to a floor as its work goes unrewarded.
// Nothing depends on real time, so one thread repeats exactly.

import (
	"context"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"cipc/corecore/internal/engine"
)

// A turn is a small part of the work so far, within these limits.
const (
	minTurn      = 100
	maxTurn      = 20_000
	turnFraction = 16
)

// On a large problem with no point yet, a first turn is long enough to reach one, as the LP's is far longer.
const (
	largePass       = 4000 // work
	firstTurnPasses = 3
)

// idlePause is how long a worker with nothing to do waits for the others.
const idlePause = 200 * time.Microsecond

// tactic is one way to search, which can be taken up and put down.
type tactic interface {
	// claim returns the share that the tactic wants now, or the zero claim if it cannot run.
	claim() claim
	// step goes on for about the given work, and returns the work it did.
	step(ctx context.Context, budget int64) int64
}

// claim is a share of the effort, where the tree's is 1.
type claim struct {
	floor, top float64
}

// account is a tactic with its record.
type account struct {
	tactic
	clock    float64
	spent    int64
	rewarded int64 // what it had spent when it last found a better point
}

// share falls from the top of the claim as the work since the last reward outgrows the work before it.
func (a *account) share(c claim, patience int64) float64 {
	hope := float64(a.rewarded+patience) / float64(a.spent+patience)
	return c.floor + (c.top-c.floor)*hope*hope
}

// tally is a board that counts the offers it accepts.
type tally struct {
	engine.BinaryIncumbent
	accepted atomic.Int64
}

func (t *tally) Try(x []bool) bool {
	ok := t.BinaryIncumbent.Try(x)
	if ok {
		t.accepted.Add(1)
	}
	return ok
}

type worker struct {
	team     *team
	id       int
	board    *tally
	rng      *rand.Rand
	accounts []*account
}

func newWorker(t *team, id int, tactics repertoire) *worker {
	w := &worker{team: t, id: id, board: &tally{BinaryIncumbent: t.Incumbent}, rng: rand.New(rand.NewPCG(t.Seed, uint64(id)))}
	for _, tactic := range tactics(w) {
		w.accounts = append(w.accounts, &account{tactic: tactic})
	}
	return w
}

func (w *worker) run(ctx context.Context) {
	t := w.team
	defer t.stop()
	patience := 2000 + 20*t.passWork()
	for spent := int64(0); ctx.Err() == nil && t.remaining() > 0; {
		a, c := w.next()
		if a == nil {
			time.Sleep(idlePause)
			continue
		}
		accepted := w.board.accepted.Load()
		turn := min(max(spent/turnFraction, minTurn), maxTurn)
		if a.spent == 0 && t.passWork() > largePass && w.board.Cutoff() == engine.NoCutoff {
			turn = firstTurnPasses * t.passWork()
		}
		work := 1 + a.step(ctx, t.afford(turn))
		spent += work
		t.work.Add(work)
		if a.spent += work; w.board.accepted.Load() > accepted {
			a.rewarded = a.spent
		}
		a.clock += float64(work) / a.share(c, patience)
		t.Incumbent.Report(t.progress())
	}
}

// next returns the tactic whose turn it is, or nil if none can run.
func (w *worker) next() (due *account, wanted claim) {
	for _, a := range w.accounts {
		if due != nil && a.clock >= due.clock {
			continue
		}
		if c := a.claim(); c.top > 0 {
			due, wanted = a, c
		}
	}
	return due, wanted
}
