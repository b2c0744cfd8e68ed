//go:build unix

package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// process is a running cipc whose standard input stays open.
type process struct {
	*exec.Cmd
	stdout io.ReadCloser
	stderr *bufio.Reader
}

func start(t *testing.T, args ...string) process {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute) // only so that a hang ends
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "cipc", args...)
	cmd.Dir = filepath.Join("testdata", "common")
	_, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	stderr, errErr := cmd.StderrPipe()
	for _, err := range []error{inErr, outErr, errErr, cmd.Start()} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return process{cmd, stdout, bufio.NewReader(stderr)}
}

// signalAfter sends a signal once a line of the log matches pattern.
func (p process) signalAfter(t *testing.T, pattern string, signal os.Signal) {
	for {
		line, err := p.stderr.ReadString('\n')
		if err != nil {
			t.Fatalf("the log ended without %s", pattern)
		}
		if regexp.MustCompile(pattern).MatchString(line) {
			break
		}
	}
	if err := p.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
}

func (p process) ends(t *testing.T, code int, wants ...string) {
	t.Helper()
	out, _ := io.ReadAll(p.stdout)
	if _ = p.Wait(); p.ProcessState.ExitCode() != code {
		t.Errorf("ended with %v, want exit code %d", p.ProcessState, code)
	}
	for _, want := range wants {
		if !bytes.Contains(out, []byte(want)) {
			t.Errorf("no %s in\n%.500s", want, out)
		}
	}
}

func TestSignalKeepsTheBestSolution(t *testing.T) {
	// Under nohup a child would inherit the ignoring of SIGHUP, but it cannot inherit a handler.
	_, stop := signal.NotifyContext(t.Context(), syscall.SIGHUP)
	defer stop()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(signal.String(), func(t *testing.T) {
			p := start(t, "run", "hard.cip", "--threads", "1", "--format", "json")
			p.signalAfter(t, `best \d`, signal)
			p.ends(t, 0, `"status": "feasible"`, `"stop": "interrupted"`, `"value": 1`)
		})
	}
}

func TestSignalEndsABlockedRead(t *testing.T) {
	p := start(t, "run", "-", "--format", "json")
	p.signalAfter(t, "compiling", os.Interrupt)
	p.ends(t, 4, `"status": "unknown"`, `"stop": "interrupted"`, `"variables": []`)
}

func TestTimeLimitEndsABlockedRead(t *testing.T) {
	start(t, "run", "-", "--time-limit", "50ms", "--format", "json").ends(t, 4, `"stop": "time-limit"`, `"objective": null`)
}

func TestSignalEndsABlockedWrite(t *testing.T) {
	p := start(t, "run", "long.cip", "--format", "json")
	if _, err := p.stdout.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	if err := p.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if log, _ := io.ReadAll(p.stderr); !bytes.Contains(log, []byte("interrupted")) {
		t.Errorf("the log is %q", log)
	}
	p.ends(t, 4)
}

func TestClosedPipeIsQuiet(t *testing.T) {
	for _, command := range []string{"run --format json", "run --format csv", "export"} {
		t.Run(command, func(t *testing.T) {
			p := start(t, append(strings.Fields(command), "long.cip", "--quiet")...)
			_, err := p.stdout.Read(make([]byte, 1))
			if err := errors.Join(err, p.stdout.Close()); err != nil {
				t.Fatal(err)
			}
			if log, _ := io.ReadAll(p.stderr); len(log) > 0 {
				t.Errorf("the log is %q", log)
			}
			p.ends(t, 0)
		})
	}
}

func TestAResultThatNothingReadsGoesToTheLog(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err := errors.Join(err, reader.Close()); err != nil {
		t.Fatal(err)
	}
	var log strings.Builder
	cmd := exec.CommandContext(t.Context(), "cipc", "run", "testdata/common/trip.cip")
	cmd.Stdout, cmd.Stderr = writer, &log
	if err := errors.Join(cmd.Run(), writer.Close()); err != nil || !strings.Contains(log.String(), "20.5") {
		t.Errorf("ended with %v:\n%s", err, &log)
	}
}
