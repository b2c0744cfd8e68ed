package limit

import "context"

type guardKey struct{}

// WithGuard returns a context under which Announce calls guard.
func WithGuard(ctx context.Context, guard func(bytes int64)) context.Context {
	return context.WithValue(ctx, guardKey{}, guard)
}

// Announce says that a step which cannot stop half-way is about to take at least so many bytes.
// A guard that has no room for them ends ctx before Announce returns.
func Announce(ctx context.Context, bytes int64) {
	if guard, ok := ctx.Value(guardKey{}).(func(int64)); ok {
		guard(bytes)
	}
}
