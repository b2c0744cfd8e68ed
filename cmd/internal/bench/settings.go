package bench

// The measurements of cipc against itself.

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sys/cpu"

	"cipc/cmd/internal/bench/solver"
)

func (o *options) kernels() *cobra.Command {
	var size string
	cmd := o.command(measurement{
		name: "kernels", short: "Time the vector kernels against plain Go",
		long:  "Each kernel that this processor runs is chosen with CIPC_KERNEL. The ratios are to the widest.",
		full:  preset{"10x100:3,13,23 5x250:3,13,23", time.Minute},
		quick: preset{"10x100:23 5x250:23", 10 * time.Second},
		run: func(ctx context.Context, s *session) error {
			// cipc passes over a kernel that it cannot run, which would time another twice.
			runs := map[string]bool{"avx512": cpu.X86.HasAVX512BW, "avx2": cpu.X86.HasAVX2, "plain": true}
			kinds := slices.DeleteFunc([]string{"avx512", "avx2", "plain"}, func(kind string) bool { return !runs[kind] })
			solvers := each(kinds, func(kind string) solver.Solver {
				by := s.ours.With("--core", size)
				by.Setting, by.Env = kind, []string{"CIPC_KERNEL=" + kind}
				return by
			})
			return s.compare(ctx, "Seconds with --core "+size+" on each kernel.", solvers[0], solvers[1:], false)
		},
	})
	cmd.Flags().StringVar(&size, "core", "auto", "the `size` of the core")
	return cmd
}

func (o *options) threads() *cobra.Command {
	var threads int
	cmd := o.command(measurement{
		name: "threads", short: "Time the proof on several threads against one",
		long:  "The instances should take a second or so, as starting and reading are not shared out.",
		full:  preset{"10x250:20-24+ 30x100:5,15,25+", time.Minute},
		quick: preset{"10x100:3 5x250:3", 10 * time.Second},
		run: func(ctx context.Context, s *session) error {
			several := s.ours.With("--threads", strconv.Itoa(threads))
			return s.compare(ctx, "Seconds to prove optimality.", several, []solver.Solver{s.ours.With("--threads", "1")}, false)
		},
	})
	cmd.Flags().IntVar(&threads, "threads", 2, "the `number` of threads to compare with one")
	return cmd
}
