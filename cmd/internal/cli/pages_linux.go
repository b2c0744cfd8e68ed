package cli

// Each small page of a growing heap costs a fault, and scattered lookups miss the TLB. Huge pages cure
// both, but many systems give them only on request, and the Go runtime makes none. A request holds
// only for what is mapped already, so it is repeated: often while there are faults, and then ever less.

import (
	"math"
	"os"
	"strings"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// heapMark is too large to share a span, so it lies at the top of the young heap.
var heapMark *[40 << 10]byte

// useHugePages asks for huge pages for the heap, for as long as the process lives.
func useHugePages() {
	const (
		hugePage = 2 << 20
		heapSpan = min(1<<40, math.MaxInt) // the heap grows upwards, and the kernel passes over holes
		// In the shortest wait, small pages fill only part of the 4 MiB by which the runtime grows the heap.
		shortest, longest = 2 * time.Millisecond, 200 * time.Millisecond
		manyFaults        = 16
	)
	if strings.Contains(os.Getenv("GODEBUG"), "disablethp=1") {
		return
	}
	heapMark = new([40 << 10]byte)
	start := uintptr(unsafe.Pointer(heapMark)) &^ (hugePage - 1)
	advise := func(length, advice uintptr) {
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, length, advice) // a refusal costs only speed
	}
	advise(heapSpan, unix.MADV_HUGEPAGE)
	advise(hugePage, unix.MADV_COLLAPSE) // the page that is partly in use
	time.AfterFunc(firstWait, func() {
		var before, now unix.Rusage
		for wait := shortest; ; before = now {
			advise(heapSpan, unix.MADV_HUGEPAGE)
			time.Sleep(wait)
			if wait = min(2*wait, longest); unix.Getrusage(unix.RUSAGE_SELF, &now) == nil && now.Minflt-before.Minflt > manyFaults {
				wait = shortest
			}
		}
	})
}
