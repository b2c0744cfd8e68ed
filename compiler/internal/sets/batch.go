package sets

import "slices"

// batchSize is a number of members whose slots are worth fetching together.
const batchSize = 64

// Batch holds members back on their way to a list, so that the cache misses of their searches overlap.
type Batch struct {
	list    *List
	members Tuple
}

// Add adds member to l, by the next Flush at the latest.
func (b *Batch) Add(l *List, member Tuple) {
	if l != b.list || len(b.members) == batchSize*l.arity {
		b.Flush()
	}
	b.list, b.members = l, append(b.members, member...)
}

// Flush adds what is held back.
func (b *Batch) Flush() {
	l := b.list
	if l == nil {
		return
	}
	if l.finder != nil {
		l.finder.prefetch(b.members, l.arity)
	}
	for member := range slices.Chunk(b.members, l.arity) {
		l.Add(member)
	}
	b.members = b.members[:0]
}
