package compiler_test

import (
	"crypto/sha256"
	"fmt"
	"testing"
)

// Stored checkpoints and exports depend on the columns and rows of a model, and on their order.
// The digest is what the first release gives for these models.
func TestReleasedModelsKeepTheirRows(t *testing.T) {
	const released = "41e745e1fd460df4"
	digest := sha256.New()
	for seed := range uint64(1000) {
		m := mustCompile(t, newRandomModel(seed).text)
		for j, c := range m.Columns {
			_, _ = fmt.Fprintln(digest, m.Display(c.Label), c.Lower, c.Upper, m.Objective[j]) // a hash cannot fail
		}
		_, _ = fmt.Fprintln(digest, m.Constant, rows(m))
	}
	if got := fmt.Sprintf("%.8x", digest.Sum(nil)); got != released {
		t.Errorf("the digest is %s, not %s", got, released)
	}
}
