package external

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"cipc/internal/format/export"
	"cipc/internal/format/solfile"
)

const (
	// grace is how long an interrupted program has to write its solution.
	grace = 300 * time.Millisecond
	// echo is how long a signal that killed the program may take to reach this process too.
	echo = 100 * time.Millisecond
)

// run has the program solve m in a directory of its own, and passes the solution to use.
// If ctx ends, there is no error, and perhaps no solution.
func (b *Backend) run(ctx context.Context, m *model, r request, use func(*solfile.Solution)) error {
	dir, err := os.MkdirTemp("", "cipc-")
	if err != nil {
		return b.errorf("needs a temporary directory: %w", err)
	}
	family := newFamily(dir)
	cleanUp := sync.OnceFunc(func() {
		family.end()
		_ = os.RemoveAll(dir)
	})
	defer cleanUp()
	if err := writeModel(ctx, dir, m); ctx.Err() != nil {
		return nil
	} else if err != nil {
		return b.errorf("%w", err)
	}
	b.Await(func() {
		var solution *solfile.Solution
		solution, err = b.solve(ctx, family, dir, r)
		cleanUp()
		if solution != nil {
			use(solution)
		}
	})
	return err
}

// solve has the program solve the model in dir.
func (b *Backend) solve(ctx context.Context, family *family, dir string, r request) (*solfile.Solution, error) {
	var solution *solfile.Solution
	err := b.execute(ctx, family, dir, r)
	if r.relaxed && ctx.Err() != nil {
		return nil, nil
	}
	if err == nil {
		solution, err = readSolution(dir)
	}
	if err == nil {
		return solution, nil
	}
	select {
	case <-ctx.Done():
		return b.program.salvage(dir), nil
	case <-time.After(echo):
		return nil, b.errorf("%w%s", err, lastWords(contents(dir, logFile)))
	}
}

func writeModel(ctx context.Context, dir string, m *model) error {
	file, err := os.Create(filepath.Join(dir, modelFile))
	if err == nil {
		_, err = export.LP(ctx, file, &m.Model, export.Options{})
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return fmt.Errorf("could not be given the problem: %w", err)
	}
	return nil
}

// execute runs the program to its end. When ctx ends, it is interrupted, and after the grace killed.
// Half a relaxation is of no use, so that gets no grace.
func (b *Backend) execute(ctx context.Context, family *family, dir string, r request) error {
	if deadline, limited := ctx.Deadline(); limited {
		r.limit = max(time.Until(deadline), time.Millisecond)
	}
	args, options := b.program.command(r)
	if err := os.WriteFile(filepath.Join(dir, optionsFile), options, 0o600); err != nil {
		return fmt.Errorf("could not be given its options: %w", err)
	}
	log, err := os.Create(filepath.Join(dir, logFile))
	if err != nil {
		return fmt.Errorf("could not be given a log: %w", err)
	}
	defer func() { _ = log.Close() }()
	cmd := exec.CommandContext(ctx, b.path, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	if !r.relaxed {
		cmd.Cancel, cmd.WaitDelay = func() error { return interrupt(cmd) }, grace
	}
	if err := family.start(cmd); err != nil {
		return fmt.Errorf("could not be started: %w", err)
	}
	// Wait fails after any interrupt, and HiGHS exits with 1 on a mere warning, such as its time limit.
	if err := cmd.Wait(); err != nil {
		if code := cmd.ProcessState.ExitCode(); code != 0 && (code != 1 || contents(dir, solutionFile) == "") {
			return fmt.Errorf("failed: %w", err)
		}
	}
	return nil
}

func readSolution(dir string) (*solfile.Solution, error) {
	text := contents(dir, solutionFile)
	if text == "" {
		return nil, errors.New("wrote no solution")
	}
	solution, err := parse(text)
	if err != nil {
		return nil, fmt.Errorf("wrote a solution that cannot be read: %s", err.Error()) // unwrapped, as its file will be gone
	}
	return solution, nil
}

// lastWords quotes the end of a log, as the end of a sentence.
func lastWords(log string) string {
	const most = 240
	words := strings.Fields(log[max(len(log)-most, 0):])
	if len(words) == 0 {
		return ""
	}
	return fmt.Sprintf("; its output ends %q", strings.Join(words, " "))
}
