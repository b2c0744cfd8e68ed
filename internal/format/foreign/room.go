package foreign

// Each page of memory costs time when it is first touched, which is most of the time that
// a small file takes. So slices start large and double, and leave few copies behind.

const (
	// firstRoom is the number of entries with which a table starts.
	firstRoom = 120
	// mostReserved bounds the room that is given on a guess, which a damaged file may make far too large.
	mostReserved = 1 << 18
)

// Reserve returns an empty slice with room for about guess entries.
func Reserve[T any](guess int) []T { return make([]T, 0, min(guess, mostReserved)) }

// Append is append that doubles a full slice. The built-in grows a large one by a quarter,
// which copies it five times over.
func Append[T any](s []T, v T) []T { return append(grow(s), v) }

func grow[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+firstRoom), s...)
}
