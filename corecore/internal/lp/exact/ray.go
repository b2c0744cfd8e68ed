package exact

import (
	"context"
	"slices"

	"cipc/internal/linear"
	"cipc/internal/num"
)

// HasRay reports whether it finds a direction, checked exactly, in which the objective of m improves and
// no bound or row is ever met. That is an LP with the sides at 0, and the open bounds at ±1.
func HasRay(ctx context.Context, m *linear.Model) bool {
	cone := &linear.Model{Sense: m.Sense, Objective: m.Objective, Matrix: m.Matrix, Columns: make([]linear.Column, len(m.Columns)), Rows: slices.Clone(m.Rows)}
	for j, c := range m.Columns {
		d := &cone.Columns[j].Domain
		d.Kind = linear.Continuous
		if c.NoLower {
			d.Lower = num.Int(-1)
		}
		if c.NoUpper {
			d.Upper = num.Int(1)
		}
	}
	for i := range cone.Rows {
		cone.Rows[i].Lower, cone.Rows[i].Upper = num.Rat{}, num.Rat{}
	}
	ray := make([]num.Rat, len(m.Columns))
	New(cone).Complete(ctx, ray)
	return cone.Gain(cone.ObjectiveAt(ray)).Sign() > 0 && cone.Feasible(ray)
}
