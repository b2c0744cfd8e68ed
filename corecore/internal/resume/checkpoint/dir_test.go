package checkpoint

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cipc/corecore/internal/dispatch"
	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/resume/partition"
	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/standard"
)

const columns = 100_000

func encode(record func(*codec)) []byte {
	c := &codec{}
	record(c)
	return c.data
}

// comb returns the steps of an expanding core, whose paths add up to n²/2 literals.
func comb(n int) *State {
	s := &State{Frontier: dispatch.Frontier{Unit: num.Frac(1, 3)}, Bound: num.Frac(-7, 2)}
	var spine *engine.Path
	for j := range n {
		s.Frontier.Parts = append(s.Frontier.Parts, engine.Part{Path: spine.With(engine.Fix(j, true)), Bound: float64(j), Count: engine.Count{Counted: true, Most: int32(j)}})
		spine = spine.With(engine.Fix(j, false))
	}
	return s
}

func TestFrontierTakesTheSpaceOfItsTree(t *testing.T) {
	const n = 20_000
	data := encode(func(c *codec) { c.state(comb(n), columns) })
	back, c := &State{}, &codec{data: data, reading: true}
	if c.state(back, columns); c.unsound || len(data) > 30*n || !back.Bound.Equal(num.Frac(-7, 2)) {
		t.Fatalf("%d bytes read back as unsound: %v", len(data), c.unsound)
	}
	last, depth := back.Frontier.Parts[n-1], 0
	for path := last.Path; path != nil; path = path.Parent {
		if depth++; path.Literal != engine.Fix(n-depth, depth == 1) {
			t.Fatalf("literal %d from the end is %d", depth, path.Literal)
		}
	}
	if depth != n || last.Bound != n-1 || !last.Counted || last.Most != n-1 {
		t.Fatalf("the last part is %+v, at depth %d", last, depth)
	}
}

func TestModelsReadBackAndHaveTheirOwnFingerprints(t *testing.T) {
	fingerprint := func(m *linear.Model) string {
		form, err := standard.New(t.Context(), m, standard.Options{})
		if err != nil {
			t.Fatal(err)
		}
		id, err := Fingerprint(t.Context(), form)
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	for seed := range uint64(200) {
		m, back := randmodel.Model(seed, randmodel.Options{}), &linear.Model{}
		c := &codec{data: encode(func(c *codec) { c.model(m) }), reading: true}
		if c.model(back); c.unsound || fingerprint(back) != fingerprint(m) {
			t.Fatalf("seed %d: the model has changed", seed)
		}
		if back.Constant = back.Constant.Add(num.Frac(1, 1<<62)); fingerprint(back) == fingerprint(m) {
			t.Fatalf("seed %d: another model has the same fingerprint", seed)
		}
	}
}

func TestEndedContextGivesNoFingerprintAndNoPartOfAModel(t *testing.T) {
	long := make([]num.Rat, 2*pieceLength)
	form, _ := standard.New(t.Context(), &linear.Model{Objective: long, Columns: slices.Repeat([]linear.Column{{Added: true}}, len(long))}, standard.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Fingerprint(ctx, form); !errors.Is(err, context.Canceled) {
		t.Errorf("the fingerprint gives %v", err)
	}
	dir := &Dir{Path: t.TempDir(), Identity: Identity{Shards: 1, Solutions: 1}}
	if err := dir.WriteModel(ctx, form.Model); !errors.Is(err, context.Canceled) || !errors.Is(dir.CheckModel(), fs.ErrNotExist) {
		t.Errorf("writing gives %v, and checking %v", err, dir.CheckModel())
	}
}

func TestPlanThatLeavesAHoleIsDamaged(t *testing.T) {
	dir := &Dir{Path: t.TempDir(), Identity: Identity{Shards: 2, Solutions: 1}}
	binaries := slices.Repeat([]linear.Column{{Domain: linear.ZeroOne}}, 3)
	form, _ := standard.New(t.Context(), &linear.Model{Columns: binaries, Objective: make([]num.Rat, 3)}, standard.Options{})
	for _, tree := range []partition.Tree{{}, {0, ^0}, {0, ^0, ^2}, {8, ^0, ^1}, {^0, ^1}} {
		if err := dir.WritePlan(&Plan{Columns: 3, Tree: tree}); err != nil {
			t.Fatal(err)
		}
		if _, err := dir.ReadPlan(t.Context(), form); !errors.Is(err, ErrDamaged) {
			t.Errorf("%v gives %v", tree, err)
		}
	}
}

func TestNewerFormatIsRefusedAndNotOverwritten(t *testing.T) {
	dir, data := &Dir{Path: t.TempDir()}, []byte(magic+"3\n")
	if err := os.WriteFile(filepath.Join(dir.Path, bestFile), append(data, digest(data)...), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := dir.ReadBest(); err == nil || errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), "newer") {
		t.Fatalf("got %v", err)
	}
}

// FuzzRecords goes behind the checksum. Whatever is read as sound must be safe to use, and stable.
func FuzzRecords(f *testing.F) {
	f.Add(uint8(0), encode(func(c *codec) { c.model(randmodel.Model(1, randmodel.Options{})) }))
	f.Add(uint8(1), encode(func(c *codec) { c.state(comb(4), columns) }))
	f.Add(uint8(2), encode(func(c *codec) { c.plan(&Plan{Columns: 2, Tree: partition.Tree{1, ^0, 2, ^1, ^0}}, 2) }))
	f.Fuzz(func(t *testing.T, kind uint8, data []byte) {
		var model linear.Model
		var state State
		var plan Plan
		record := []func(*codec){
			func(c *codec) { c.model(&model) }, func(c *codec) { c.state(&state, columns) }, func(c *codec) { c.plan(&plan, 2) },
		}[kind%3]
		c := &codec{data: data, reading: true}
		if record(c); c.unsound {
			return
		}
		plan.Tree.Parts(0, nil)
		state.Frontier.Bound()
		if form, err := standard.New(t.Context(), &model, standard.Options{}); err == nil {
			model.Usages(form.Restore(make([]float64, len(form.Columns))))
		}
		written := encode(record)
		model, state, plan, c = linear.Model{}, State{}, Plan{}, &codec{data: written, reading: true}
		if record(c); c.unsound || !bytes.Equal(encode(record), written) {
			t.Fatal("the record changes when it is written and read again")
		}
	})
}
