package lists

// UpTo returns the numbers below n, in order.
func UpTo(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// Pick returns values[i] for each i of indexes.
func Pick[T any](values []T, indexes []int32) []T {
	picked := make([]T, len(indexes))
	for k, i := range indexes {
		picked[k] = values[i]
	}
	return picked
}

// Resize returns a slice of length n with any contents, in the storage of s if it fits.
// A slice that has had to grow gets room to grow again.
func Resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, n+cap(s)/4)
	}
	return s[:n]
}

// Zeros is Resize with the contents cleared.
func Zeros[T any](s []T, n int) []T {
	s = Resize(s, n)
	clear(s)
	return s
}
