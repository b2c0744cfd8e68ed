package solver

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"cipc/corecore"
	"cipc/internal/diag"
	"cipc/internal/format/solfile"
)

// PeerNames lists the peers. CBC is most often the fastest on knapsacks, so it opens a race.
var PeerNames = []string{"cbc", "glpsol", "highs", "scip"}

var peers = map[string]driver{
	"cbc":    {args: cbcArgs, read: readSolfile(`Lower bound: +(\S+)`)},
	"glpsol": {args: glpsolArgs, read: readGlpsol},
	"highs":  {args: highsArgs, read: readSolfile(`Dual bound +(\S+)`), options: "threads = 1\nmip_rel_gap = 0\n"},
	"scip":   {args: scipArgs, read: readSCIP},
}

// Peer finds one of PeerNames on PATH.
func Peer(name string) (Solver, error) {
	d, ok := peers[name]
	if !ok {
		return Solver{}, fmt.Errorf("%q is not a peer: choose among %s", name, strings.Join(PeerNames, ", "))
	}
	d.boundError = printedAbsolute
	return find(name, name, d)
}

func cbcArgs(job *Job, limit time.Duration) []string {
	return []string{job.File, "timeMode", "elapsed", "seconds", seconds(limit), "ratioGap", "0", "solve", "solution", solutionFile}
}

func highsArgs(job *Job, limit time.Duration) []string {
	return []string{job.File, "--options_file", optionsFile, "--time_limit", seconds(limit), "--solution_file", solutionFile}
}

// glpsol takes its limit in whole seconds.
func glpsolArgs(job *Job, limit time.Duration) []string {
	format := map[string]string{".mps": "--freemps", ".lp": "--lp"}[filepath.Ext(job.File)]
	return []string{format, job.File, "--pcost", "--tmlim", seconds((limit + time.Second - 1).Truncate(time.Second)), "--write", solutionFile}
}

func scipArgs(job *Job, limit time.Duration) []string {
	return []string{
		"-c", "read " + filepath.Base(job.File), "-c", "set limits time " + seconds(limit), "-c", "set limits gap 0",
		"-c", "optimize", "-c", "write solution " + solutionFile, "-c", "quit",
	}
}

// readSolfile returns the reader for HiGHS or CBC, which give their bounds only in the log.
func readSolfile(bound string) func(*Job, string, string) (claim, error) {
	return func(job *Job, solution, log string) (claim, error) {
		s, err := solfile.Read(&diag.Source{Name: "its solution", Text: solution})
		if err != nil {
			return claim{}, err
		}
		statuses := map[solfile.Status]corecore.Status{
			solfile.Unknown: corecore.Unknown, solfile.Optimal: corecore.Optimal,
			solfile.Feasible: corecore.Feasible, solfile.Infeasible: corecore.Infeasible,
		}
		c := peerClaim(job, statuses[s.Status], s.Objective.Float(), lastFigure(log, bound))
		for _, column := range s.Columns {
			c.values[column.Name] = column.Value.Float()
		}
		return c, nil
	}
}

// readGlpsol reads the line "s mip ROWS COLUMNS STATUS OBJECTIVE", and a line "j NUMBER VALUE" for each column.
func readGlpsol(job *Job, solution, log string) (claim, error) {
	head := regexp.MustCompile(`(?m)^s mip \d+ \d+ ([ofnu]) (\S+)`).FindStringSubmatch(solution)
	if head == nil {
		return claim{}, errors.New("its file holds no integer solution")
	}
	statuses := map[string]corecore.Status{"o": corecore.Optimal, "f": corecore.Feasible, "n": corecore.Infeasible, "u": corecore.Unknown}
	c := peerClaim(job, statuses[head[1]], figure(head[2]), lastFigure(log, `(?m)^\+.* [<>]= +(\S+)`))
	for k, line := range regexp.MustCompile(`(?m)^j \d+ (\S+)`).FindAllStringSubmatch(solution, len(job.columns)) {
		c.values[job.columns[k]] = figure(line[1])
	}
	return c, nil
}

// readSCIP reads a status line, an objective line if there is a point, and "NAME VALUE (obj:…)" for each column that is not 0.
func readSCIP(job *Job, solution, log string) (claim, error) {
	objective, status := lastFigure(solution, `objective value: +(\S+)`), corecore.Feasible
	switch {
	case !strings.HasPrefix(solution, "solution status:"):
		return claim{}, errors.New("its file has no status")
	case strings.HasPrefix(solution, "solution status: optimal"):
		status = corecore.Optimal
	case strings.HasPrefix(solution, "solution status: infeasible"):
		status = corecore.Infeasible
	case math.IsNaN(objective):
		status = corecore.Unknown
	}
	c := peerClaim(job, status, objective, lastFigure(log, `Dual Bound +: +(\S+)`))
	for _, line := range regexp.MustCompile(`(?m)^(\S+) +(\S+)\s+\(obj:`).FindAllStringSubmatch(solution, -1) {
		c.values[line[1]] = figure(line[2])
	}
	return c, nil
}

func peerClaim(job *Job, status corecore.Status, objective, bound float64) claim {
	if status == corecore.Optimal {
		bound = objective
	}
	return claim{status: status, values: map[string]float64{}, objective: job.fromFile(objective), bound: job.fromFile(bound)}
}

// lastFigure returns the number that pattern captures at its last match, or NaN.
func lastFigure(text, pattern string) float64 {
	matches := regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1)
	if matches == nil {
		return math.NaN()
	}
	return figure(matches[len(matches)-1][1])
}

func figure(text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return value
}
