package enginetest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
)

// Suite is the contract of engine.BinarySearch, as a test. Only Search must be set.
type Suite struct {
	Search   engine.BinarySearch
	Suits    func(*engine.Binary) bool // the problems that the engine takes; all if nil
	Problems int                       // for each check; 200 if 0
	MaxCols  int                       // 13 if 0
	Whole    bool                      // the engine is never given Open or Save
}

// Run puts the engine through every check, each on problems of its own.
func (s Suite) Run(t *testing.T) {
	s.each(t, "optimum", func(c *trial) error { return c.finish() })
	s.each(t, "threads", func(c *trial) error {
		c.task.Threads = 2 + c.rng.IntN(3)
		return c.finish()
	})
	s.each(t, "cutoff", (*trial).cutoff)
	s.each(t, "incumbent", (*trial).incumbent)
	s.each(t, "rounded", (*trial).rounded)
	s.each(t, "limit", (*trial).limit)
	s.each(t, "cancelled", (*trial).cancelled)
	s.each(t, "repeat", (*trial).repeat)
	if !s.Whole {
		s.each(t, "open", (*trial).open)
		s.each(t, "resume", (*trial).resume)
	}
}

func (s Suite) each(t *testing.T, name string, check func(*trial) error) {
	problems, maxCols := 200, 13
	if s.Problems > 0 {
		problems = s.Problems
	}
	if s.MaxCols > 0 {
		maxCols = s.MaxCols
	}
	t.Run(name, func(t *testing.T) {
		for seed := range uint64(problems) {
			rng := rand.New(rand.NewPCG(seed, hash([]byte(name))))
			p := Random(rng, maxCols)
			for s.Suits != nil && !s.Suits(p) {
				p = Random(rng, maxCols)
			}
			c := &trial{Suite: s, ctx: t.Context(), rng: rng, board: NewBoard(p)}
			c.task = engine.BinaryTask{Problem: p, Incumbent: c.board, Threads: 1, Seed: seed}
			if seed%2 == 1 {
				c.task.Sub = func(ctx context.Context, task engine.Task) engine.Outcome {
					return Enumerate(ctx, engine.ViewTask(task))
				}
			}
			if err := check(c); err != nil {
				t.Fatalf("seed %d: %v\n%+v", seed, err, *p)
			}
		}
	})
}

// hash is FNV-1a.
func hash(data []byte) uint64 {
	h := uint64(14695981039346656037)
	for _, b := range data {
		h = (h ^ uint64(b)) * 1099511628211
	}
	return h
}

// trial is one problem under one check.
type trial struct {
	Suite
	ctx   context.Context
	rng   *rand.Rand
	board *Board
	task  engine.BinaryTask
	path  *engine.Path // the region to be covered
}

// run calls the engine, and checks what it claimed against enumeration.
func (c *trial) run() (engine.Outcome, error) {
	outcome := c.Search(c.ctx, c.task)
	best, feasible := Optimum(c.task.Problem, func(x []bool) bool { return OnPath(c.path, x) && c.board.Admits(x) })
	switch {
	case feasible && best > c.board.Bound():
		return outcome, fmt.Errorf("the bound %d cuts off the optimum %d", c.board.Bound(), best)
	case feasible && outcome.Finished && best >= c.board.Cutoff():
		return outcome, fmt.Errorf("finished at the cutoff %d, but the optimum is %d", c.board.Cutoff(), best)
	}
	return outcome, nil
}

func (c *trial) finish() error {
	outcome, err := c.run()
	if err == nil && !outcome.Finished {
		return fmt.Errorf("stopped after %d work, with no limit", outcome.Work)
	}
	return err
}

// cutoff starts near the optimum, on either side, with no incumbent.
func (c *trial) cutoff() error {
	best, _ := Optimum(c.task.Problem, nil)
	c.board.Demand(best + between(c.rng, -2, 1))
	return c.finish()
}

func (c *trial) incumbent() error {
	for x := range Points(c.task.Problem) {
		if c.board.Try(x) && c.rng.IntN(3) == 0 {
			break
		}
	}
	return c.finish()
}

// rounded refuses most points, so that an argument by dominance, or a node closed by a refused point, shows.
func (c *trial) rounded() error {
	if c.task.Problem.KeepAll = true; c.Suits != nil && !c.Suits(c.task.Problem) {
		return nil
	}
	salt := byte(c.rng.Uint32())
	c.board.Refuse = func(x []bool) bool {
		data := []byte{salt}
		for j, on := range x {
			if on {
				data = append(data, byte(j))
			}
		}
		return hash(data)>>32%4 != 0
	}
	return c.finish()
}

func (c *trial) limit() error {
	c.task.Work = 1 << c.rng.IntN(8)
	_, err := c.run()
	return err
}

func (c *trial) cancelled() error {
	ctx, cancel := context.WithCancel(c.ctx)
	cancel()
	c.ctx = ctx
	_, err := c.run()
	return err
}

func (c *trial) repeat() error {
	first, again := c.Search(c.ctx, c.task), NewBoard(c.task.Problem)
	c.task.Incumbent = again
	if second := c.Search(c.ctx, c.task); first != second || !slices.Equal(c.board.Best(), again.Best()) {
		return fmt.Errorf("one thread gave %+v at %v, then %+v at %v", first, c.board.Best(), second, again.Best())
	}
	return nil
}

// open asks for a random region, in two parts.
func (c *trial) open() error {
	cols := c.rng.Perm(c.task.Problem.Cols())
	for _, j := range cols[1:][:c.rng.IntN(min(len(cols), 5))] {
		c.path = c.path.With(engine.Fix(j, c.rng.IntN(2) == 0))
	}
	for _, value := range []bool{false, true} {
		c.task.Open = append(c.task.Open, engine.BinaryPart{Path: c.path.With(engine.Fix(cols[0], value)), Bound: engine.NoBound})
	}
	return c.finish()
}

// resume stops the search again and again, and goes on from what it saved.
func (c *trial) resume() error {
	var saved []engine.BinaryPart
	c.task.Save = func(parts []engine.BinaryPart) { saved = append([]engine.BinaryPart{}, parts...) }
	for work := int64(1); work < 1<<40; work += 1 + work/2 {
		saved, c.task.Work, c.task.Threads = nil, work, 1+c.rng.IntN(2)
		outcome, err := c.run()
		if err != nil || outcome.Finished {
			return err
		}
		if saved == nil {
			return fmt.Errorf("stopped at %d work without saving", work)
		}
		for x, value := range Points(c.task.Problem) {
			holds := func(part engine.BinaryPart) bool { return value <= part.Bound && OnPath(part.Path, x) }
			if value >= c.board.Cutoff() && !slices.ContainsFunc(saved, holds) {
				return fmt.Errorf("no saved part holds %v, worth %d at the cutoff %d", x, value, c.board.Cutoff())
			}
		}
		if len(saved) == 0 {
			return nil
		}
		c.task.Open = saved
	}
	return fmt.Errorf("never finished, with %d parts open", len(saved))
}
