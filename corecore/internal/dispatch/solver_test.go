package dispatch

import (
	"testing"

	"cipc/corecore/internal/engine/enginetest"
)

func TestSubMIPsKeepTheContractOfAnEngine(t *testing.T) {
	enginetest.Suite{General: Solver{}.sub}.Run(t)
}
