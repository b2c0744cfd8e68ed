// Package lists has the containers that sparse matrices and their searches are made of.
package lists

// Flat is many lists in one array. The zero value has none.
type Flat[T any] struct {
	Items []T   // to add a list, append here and call Close
	start []int // of each list, and then the end of the last
}

// Close ends a list with the items that were appended since the last one.
func (f *Flat[T]) Close() {
	if f.start == nil {
		f.start = []int{0}
	}
	f.start = append(f.start, len(f.Items))
}

// Len returns the number of lists.
func (f *Flat[T]) Len() int { return max(len(f.start)-1, 0) }

// At returns list i.
func (f *Flat[T]) At(i int32) []T { return f.Items[f.start[i]:f.start[i+1]] }

// Gather sorts items into n lists by counting, and keeps their order within a list.
// It calls items twice, which must put the same ones each time.
func Gather[T any](n int, items func(put func(list int32, item T))) Flat[T] {
	// The counts lie two places on, so that placing the items leaves each start where it belongs.
	start := make([]int, n+2)
	items(func(list int32, _ T) { start[list+2]++ })
	for list := range n {
		start[list+2] += start[list+1]
	}
	all := make([]T, start[n+1])
	items(func(list int32, item T) {
		all[start[list+1]] = item
		start[list+1]++
	})
	return Flat[T]{all, start[:n+1]}
}

// Invert returns, for each of the numbers below n, the lists of f that hold it.
func Invert[I ~int32](f *Flat[I], n int) Flat[int32] {
	return Gather(n, func(put func(int32, int32)) {
		for list := range int32(f.Len()) {
			for _, item := range f.At(list) {
				put(int32(item), list)
			}
		}
	})
}

// Entry is a place in a matrix that is stored by rows: At is an index into its arrays.
type Entry struct{ Row, At int32 }

// Transpose lists the entries of each column, in the order of the rows. Row i ends before col[ends[i]].
func Transpose(ends []int, col []int32, cols int) Flat[Entry] {
	return Gather(cols, func(put func(int32, Entry)) {
		at := 0
		for i, end := range ends {
			for ; at < end; at++ {
				put(col[at], Entry{int32(i), int32(at)})
			}
		}
	})
}
