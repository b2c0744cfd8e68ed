package corecore_test

// The first release wrote the checkpoints in testdata/released, and was stopped about half way through
// each search. Neither they nor their models may change. CBC gives the values: for a fixed core on the
// exported core, and for several solutions by excluding each in turn.
// Those in testdata/format2 are the first in format 2, which the same promise covers.

import (
	"context"
	"math/big"
	"os"
	"slices"
	"testing"
	"time"

	"cipc/compiler"
	"cipc/corecore"
	"cipc/internal/num"
	"cipc/normalize"
)

type storedCheckpoint struct {
	dir, model, core string
	shards           int
	remaining        []int
	objective, bound string   // as the program that wrote them merged them
	best             []string // at the end
}

var releasedCheckpoints = []storedCheckpoint{
	{"dense", "dense", "auto", 1, []int{0}, "22138", "22343", []string{"22187"}},
	{"dense-shards", "dense", "auto", 3, []int{1, 2}, "22182", "22401", []string{"22187"}}, // shard 2 never began
	{"sparse", "sparse", "auto", 1, []int{0}, "555", "522", []string{"555"}},
	{"sparse-shards", "sparse", "auto", 3, []int{1, 2}, "555", "439", []string{"555"}},
	{"longest-shards", "longest", "auto", 2, []int{0, 1}, "786", "783", []string{"786"}},
	{"diet-shards", "diet", "auto", 2, []int{0, 1}, "6291.7", "6254.2", []string{"6291.7"}},
	{"stock-core", "stock", "32", 1, []int{0}, "5234", "5343", []string{"5234"}}, // the whole model reaches 5241
	{"crates-solutions", "crates", "auto", 2, []int{0, 1}, "8752", "8763", []string{"8752", "8744", "8739", "8711"}},
}

var format2Checkpoints = []storedCheckpoint{
	{"orders", "orders", "auto", 1, []int{0}, "3928.5", "4034.48168946", []string{"3964.25"}},
	{"orders-shards", "orders", "auto", 3, []int{1, 2}, "3936", "4149.23600859", []string{"3964.25"}}, // shard 2 never began
	{"stock", "stock", "auto", 1, []int{0}, "5241", "5258", []string{"5241"}},
	{"stock-shards", "stock", "auto", 2, []int{0, 1}, "5241", "5263", []string{"5241"}},
}

func TestReleasedCheckpointsResume(t *testing.T) {
	resumeAll(t, "testdata/released/", releasedCheckpoints)
}

func TestFormat2CheckpointsResume(t *testing.T) {
	resumeAll(t, "testdata/format2/", format2Checkpoints)
}

func resumeAll(t *testing.T, folder string, checkpoints []storedCheckpoint) {
	for _, c := range checkpoints {
		t.Run(c.dir, func(t *testing.T) {
			core, err := corecore.ParseCoreSize(c.core)
			if err != nil {
				t.Fatal(err)
			}
			options := corecore.Options{
				Checkpoint: t.TempDir(), Core: core, Solutions: len(c.best), Threads: 1,
				OnWarning: func(text string) { t.Error("warning:", text) },
			}
			if err := os.CopyFS(options.Checkpoint, os.DirFS(folder+c.dir)); err != nil {
				t.Fatal(err)
			}
			r := merged(t, options)
			if r.Status != corecore.Feasible || r.Objective.Cmp(decimal(c.objective)) != 0 || r.Bound.Cmp(decimal(c.bound)) != 0 || !slices.Equal(r.Remaining, c.remaining) {
				t.Fatalf("at first got %s, %v, the bound %v, and shards %v left", r.Status, r.Objective, r.Bound, r.Remaining)
			}
			problem := standardForm(t, folder+c.model+".cip", compiler.Options{})
			for _, shard := range slices.Backward(c.remaining) {
				options.Shard = corecore.Shard{Index: shard, Count: c.shards}
				finishInSpells(t, problem, options)
			}
			r = merged(t, options)
			status, stop := corecore.Optimal, corecore.Finished
			if core.Fixed() {
				status, stop = corecore.Feasible, corecore.CoreSolved
			}
			var got []string
			for _, s := range r.Solutions {
				got = append(got, num.FromBig(s.Objective()).String())
			}
			if r.Status != status || r.Stop != stop || !slices.Equal(got, c.best) {
				t.Fatalf("got %s, %s, %v; want %s, %s, %v", r.Status, r.Stop, got, status, stop, c.best)
			}
		})
	}
}

// finishInSpells resumes a shard for longer and longer. The bound of a merge of shards comes from the
// parts that they saved, so it would fall back to the LP's if a shard began again instead of going on.
func finishInSpells(t *testing.T, problem *normalize.Problem, options corecore.Options) {
	t.Helper()
	before := merged(t, options)
	sense := before.Bound.Cmp(before.Objective)
	for spell := time.Millisecond; ; spell *= 2 {
		ctx, cancel := context.WithTimeout(t.Context(), spell)
		r, err := corecore.Solve(ctx, problem, options)
		cancel()
		if err != nil {
			t.Fatal(err)
		}
		now := merged(t, options)
		if now.Bound.Cmp(before.Bound)*sense > 0 || now.Objective.Cmp(before.Objective)*sense < 0 {
			t.Fatalf("shard %d went back from %v and the bound %v to %v and %v", options.Shard.Index, before.Objective, before.Bound, now.Objective, now.Bound)
		}
		if r.Stop != corecore.TimeLimit {
			return
		}
	}
}

func merged(t *testing.T, options corecore.Options) *corecore.Result {
	t.Helper()
	r, err := corecore.Merge(t.Context(), options.Checkpoint, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func decimal(text string) *big.Rat {
	n, _ := new(big.Rat).SetString(text)
	return n
}
