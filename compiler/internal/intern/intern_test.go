package intern

import (
	"math/rand/v2"
	"testing"

	"cipc/compiler/internal/meter"
)

// Over so small an alphabet, many texts share a word and differ only in length, or in one byte.
func TestTableAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var texts []string
	table, numbers := New(meter.New(t.Context(), 1), &texts), map[string]int{}
	for range 20_000 {
		letters := make([]byte, rng.IntN(13))
		for k := range letters {
			letters[k] = "\x00a"[rng.IntN(2)]
		}
		text := string(letters)
		table.Prefetch([]string{text})
		want, known := numbers[text]
		got, found := table.Find(text)
		if !known {
			want, got = len(numbers), table.Append(text)
			numbers[text] = want
		}
		if found != known || got != want || texts[got] != text {
			t.Fatalf("%q: got %d, %t; want %d, %t", text, got, found, want, known)
		}
	}
}
