package dispatch

import (
	"context"
	"testing"

	"cipc/corecore/internal/engine"
	"cipc/corecore/internal/engine/enginetest"
)

func TestSubMIPsKeepTheContractOfAnEngine(t *testing.T) {
	enginetest.Suite{Search: func(ctx context.Context, task engine.BinaryTask) engine.Outcome {
		return Solver{}.sub(ctx, engine.GeneralTask(task))
	}}.Run(t)
}
