package enginetest

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cipc/corecore/internal/engine"
)

// Suite is the contract of an engine, as a test. Only Search or General must be set.
type Suite struct {
	Search   engine.BinarySearch
	Suits    func(*engine.Binary) bool // the 0/1 problems that the engine takes, all if nil; it may change the profits
	Problems int                       // for each check; 200 if 0
	MaxCols  int                       // 13 if 0
	Whole    bool                      // the engine is never given Open or Save

	General engine.Search
	Draw    func(rng *rand.Rand, maxCols int) *engine.Problem // such as RandomMixed; 0/1 problems if nil
}

func (s Suite) suits(p *engine.Problem) bool {
	if s.Suits == nil {
		return true
	}
	view := p.View()
	ok := s.Suits(view)
	p.Profit = view.General().Profit
	return ok
}

// Run puts the engine through every check, each on problems of its own.
func (s Suite) Run(t *testing.T) {
	s.Problems, s.MaxCols = cmp.Or(s.Problems, 200), cmp.Or(s.MaxCols, 13)
	if s.General == nil {
		s.General = func(ctx context.Context, task engine.Task) engine.Outcome {
			return s.Search(ctx, engine.ViewTask(task))
		}
	}
	if s.Draw == nil {
		s.Draw = func(rng *rand.Rand, maxCols int) *engine.Problem { return Random(rng, maxCols).General() }
	}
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
	t.Run(name, func(t *testing.T) {
		for seed := range uint64(s.Problems) {
			rng := rand.New(rand.NewPCG(seed, hash([]byte(name))))
			p := s.Draw(rng, s.MaxCols)
			for !s.suits(p) {
				p = s.Draw(rng, s.MaxCols)
			}
			c := &trial{Suite: s, ctx: t.Context(), rng: rng, best: NewIncumbent(p), points: solutions(p)}
			c.task = engine.Task{Problem: p, Incumbent: c.best, Threads: 1, Seed: seed}
			if seed%2 == 1 {
				c.task.Sub = enumerate
			}
			if err := check(c); err != nil {
				t.Fatalf("seed %d: %v\n%+v", seed, err, *p)
			}
		}
	})
}

func hash(data []byte) uint64 {
	h := fnv.New64a()
	h.Write(data)
	return h.Sum64()
}

// trial is one problem under one check.
type trial struct {
	Suite
	ctx    context.Context
	rng    *rand.Rand
	best   *Incumbent
	points [][]float64 // all that are feasible
	task   engine.Task
	path   *engine.Path // the region to be covered
}

func onPath(path *engine.Path, x []float64) bool {
	for ; path != nil; path = path.Parent {
		if x[path.Literal.Col()] > path.Floor != path.Literal.Value() {
			return false
		}
	}
	return true
}

// worth returns the value of x, less the error that is allowed.
func (c *trial) worth(x []float64) float64 {
	value := c.task.Problem.Value(x)
	return value - c.best.slack(value)
}

func (c *trial) optimum() (best float64, feasible bool) {
	for _, x := range c.points {
		if (!feasible || c.worth(x) > best) && onPath(c.path, x) && c.best.admits(x) {
			best, feasible = c.worth(x), true
		}
	}
	return best, feasible
}

// run calls the engine, and checks what it claimed against enumeration.
func (c *trial) run() (engine.Outcome, error) {
	outcome := c.General(c.ctx, c.task)
	switch best, feasible := c.optimum(); {
	case feasible && best > c.best.bound:
		return outcome, fmt.Errorf("the bound %v cuts off the optimum %v", c.best.bound, best)
	case feasible && outcome.Finished && best >= c.best.cutoff:
		return outcome, fmt.Errorf("finished at the cutoff %v, but the optimum is %v", c.best.cutoff, best)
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
	best, _ := c.optimum()
	c.best.cutoff = math.Round(best) + float64(between(c.rng, -2, 1))
	return c.finish()
}

func (c *trial) incumbent() error {
	for _, x := range c.points {
		if c.best.Try(x) && c.rng.IntN(3) == 0 {
			break
		}
	}
	return c.finish()
}

// rounded refuses most points, so that an argument by dominance, or a node closed by a refused point, shows.
func (c *trial) rounded() error {
	p := c.task.Problem
	p.KeepAll = true
	if !c.suits(p) {
		return nil
	}
	salt := byte(c.rng.Uint32())
	c.best.refuse = func(x []float64) bool {
		data := []byte{salt}
		for j, v := range x {
			if p.Domains[j].Kind != engine.Continuous {
				data = append(data, byte(int(v)))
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
	first, again := c.General(c.ctx, c.task), NewIncumbent(c.task.Problem)
	c.task.Incumbent = again
	if second := c.General(c.ctx, c.task); first != second || !slices.Equal(c.best.Best(), again.Best()) {
		return fmt.Errorf("one thread gave %+v at %v, then %+v at %v", first, c.best.Best(), second, again.Best())
	}
	return nil
}

// open asks for a random region, in two parts.
func (c *trial) open() error {
	var branches []engine.Branch
	for _, j := range c.rng.Perm(c.task.Problem.Cols()) {
		if d := c.task.Problem.Domains[j]; d.Kind != engine.Continuous {
			floor := between(c.rng, int64(max(d.Lower, -reach)), int64(min(d.Upper, reach))-1)
			branches = append(branches, engine.Branch{Literal: engine.Fix(j, c.rng.IntN(2) == 0), Floor: float64(floor)})
		}
	}
	if len(branches) == 0 {
		return nil
	}
	for _, b := range branches[1:][:c.rng.IntN(min(len(branches), 5))] {
		c.path = c.path.Then(b)
	}
	c.task.Open = []engine.Part{{Path: c.path.Then(branches[0]), Bound: engine.Inf}, {Path: c.path.Then(branches[0].Not()), Bound: engine.Inf}}
	return c.finish()
}

// resume stops the search again and again, and goes on from what it saved.
func (c *trial) resume() error {
	var saved []engine.Part
	c.task.Save = func(parts []engine.Part) { saved = append([]engine.Part{}, parts...) }
	for work := int64(1); work < 1<<40; work += 1 + work/2 {
		saved, c.task.Work, c.task.Threads = nil, work, 1+c.rng.IntN(2)
		outcome, err := c.run()
		if err != nil || outcome.Finished {
			return err
		}
		if saved == nil {
			return fmt.Errorf("stopped at %d work without saving", work)
		}
		for _, x := range c.points {
			value := c.worth(x)
			holds := func(part engine.Part) bool { return value <= part.Bound && onPath(part.Path, x) }
			if value >= c.best.cutoff && !slices.ContainsFunc(saved, holds) {
				return fmt.Errorf("no saved part holds %v, worth %v at the cutoff %v", x, value, c.best.cutoff)
			}
		}
		if len(saved) == 0 {
			return nil
		}
		c.task.Open = saved
	}
	return fmt.Errorf("never finished, with %d parts open", len(saved))
}
