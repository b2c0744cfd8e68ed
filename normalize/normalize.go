// Package normalize brings a compiled model to standard form:
//
//	maximise p·x + constant subject to Wx ≤ c.
//
// It negates what is minimised or bounded from below, splits two-sided rows, writes bounded integers in binary,
// and complements the binaries whose profit is negative. Continuous columns, and integers with an open bound, stay as they are.
// Each step is recorded, so that solutions are reported in the model's own variables.
package normalize

import (
	"context"

	"cipc/compiler"
	"cipc/internal/limit"
	"cipc/internal/seal"
	"cipc/internal/standard"
)

// Problem is a model in standard form. It is immutable and safe for concurrent use.
type Problem seal.Box[standard.Form]

// Size returns the size of the standard form, before presolve.
func (p *Problem) Size() (columns, rows, nonzeros int) {
	return seal.Open(p).Size()
}

// Options are the choices in standardising a model. The zero value makes every profit at least 0.
type Options struct {
	// NoComplement keeps negative profits, instead of replacing their columns x by 1 − x.
	NoComplement bool
	// SizeLimit multiplies the limits on the size of the standard form. 0 means 1.
	SizeLimit int
}

// Standardize returns the standard form of model. It fails only if that would
// be past a limit on size, or if ctx ends first, when the error is ctx.Err().
func Standardize(ctx context.Context, model *compiler.Model, options Options) (*Problem, error) {
	form, err := standard.New(ctx, seal.Open(model), standard.Options{
		NoComplement: options.NoComplement,
		Limits:       limit.Scale(options.SizeLimit),
	})
	if err != nil {
		return nil, err
	}
	return (*Problem)(seal.Close(form)), nil
}
