package corecore_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"os"
	"time"

	"cipc/compiler"
	"cipc/corecore"
	"cipc/normalize"
)

const pack = `
set Items = {"tent", "stove", "rope"};
param value[Items] = [7, 4, 4];
param weight[Items] = [3, 2, 2];
var take[Items] binary;
maximize sum(value[i] * take[i] for i in Items);
subject to carry: sum(weight[i] * take[i] for i in Items) <= 4;
`

func load(text string) *normalize.Problem {
	model, err := compiler.Load(context.Background(), "pack.cip", compiler.Options{Text: []byte(text)})
	if err != nil {
		log.Fatal(err)
	}
	problem, err := normalize.Standardize(context.Background(), model, normalize.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return problem
}

func ExampleSolve() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	result, err := corecore.Solve(ctx, load(pack), corecore.Options{})
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective.RatString())
	for name, value := range result.Best.Values() {
		fmt.Println(name, value.RatString())
	}
	// Output:
	// optimal 8
	// take["tent"] 0
	// take["stove"] 1
	// take["rope"] 1
}

// A core that is too narrow misses the optimum, and the result does not claim it.
func ExampleSolve_fixedCore() {
	size, _ := corecore.ParseCoreSize("0.1n")
	result, err := corecore.Solve(context.Background(), load(pack), corecore.Options{Core: size})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Stop, result.Objective.RatString(), "of at most", result.Bound.RatString())
	// Output: feasible core-solved 7 of at most 9
}

func ExampleSolve_stream() {
	_, err := corecore.Solve(context.Background(), load(pack), corecore.Options{
		Start:      map[string]*big.Rat{`take["tent"]`: big.NewRat(1, 1)},
		OnSolution: func(s *corecore.Solution) { fmt.Println("found", s.Objective().RatString()) },
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// found 7
	// found 8
}

func ExampleConflict() {
	result, err := corecore.Solve(context.Background(), load(pack+`
		subject to shelter: take["tent"] == 1;
		subject to tidy: take["rope"] <= take["tent"];
		subject to supper: take["stove"] == 1;`), corecore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Conflict.Constraints())
	// Output: infeasible [carry shelter supper]
}

func ExampleRank() {
	ranking, err := corecore.Rank(context.Background(), load(pack), corecore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for name, value := range ranking.Columns() {
		fmt.Printf("%s is %.1f in the LP\n", name, value)
		break
	}
	fmt.Println(ranking.Split())
	fmt.Println(ranking.Core())
	// Output:
	// take["tent"] is 1.0 in the LP
	// 1 2
	// 0 3
}

// The shards could as well run at once, on machines that share the directory.
func ExampleMerge() {
	dir, err := os.MkdirTemp("", "shards")
	if err != nil {
		log.Fatal(err)
	}
	for index := range 2 {
		options := corecore.Options{Checkpoint: dir, Shard: corecore.Shard{Index: index, Count: 2}}
		if _, err := corecore.Solve(context.Background(), load(pack), options); err != nil {
			log.Fatal(err)
		}
	}
	result, err := corecore.Merge(context.Background(), dir, corecore.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective.RatString(), result.Remaining, os.RemoveAll(dir))
	// Output: optimal 8 [] <nil>
}
