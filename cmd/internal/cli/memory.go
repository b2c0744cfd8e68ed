package cli

// Go cannot recover from a failed allocation, and the kernel kills a process that outgrows its
// container. The limits on size bound a compilation, but what a search takes depends on the model's
// shape and the threads. So a guard watches the heap, and ends the work while there is still room
// to write the best solution.

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"cipc/internal/diag"
)

// The stages of a shortage, as percentages of the room.
const (
	collectPercent = 65 // the collector works harder
	stopPercent    = 80 // the work ends
	quitPercent    = 92 // the result is given up too
)

const (
	// A look at the heap stops every thread for a moment. So the next waits for as long as the room would
	// last at fillRate, in bytes a millisecond, which is more than a process reaches. A short run needs none.
	fillRate     = 20 << 20
	shortestWait = 5 * time.Millisecond
	firstWait    = 25 * time.Millisecond
	// measureEvery is the growth after which the room is measured again, as new threads take addresses too.
	measureEvery = 48 << 20
	// unknownRoom leaves the guard idle.
	unknownRoom = math.MaxInt64 / 100
)

// room is the memory that the Go runtime may take, in bytes.
type room struct {
	resident  int64
	addresses int64 // which the runtime never gives back
}

func (r room) size() int64 { return min(r.resident, r.addresses) }

// taken returns the percentage of r in use. Free addresses are scattered, so only half of them count as free.
func (r room) taken(used, mapped int64) int64 {
	return max(100*used/r.resident, 100*(used+mapped)/2/r.addresses)
}

// guardMemory runs until the command ends.
func (a *app) guardMemory() {
	var r room
	for measuredAt := int64(0); a.last.Err() == nil; {
		used, mapped := memoryInUse()
		if measuredAt == 0 || mapped > measuredAt+measureEvery {
			if r, measuredAt = findRoom(), mapped; os.Getenv("GOMEMLIMIT") == "" {
				debug.SetMemoryLimit(r.size() * collectPercent / 100)
			}
		}
		taken := r.taken(used, mapped)
		if taken >= quitPercent || taken >= stopPercent && a.work.Err() == nil {
			a.runShort(r)
		}
		if taken >= quitPercent {
			a.endLast()
		}
		left := r.size() / 100 * (stopPercent - taken)
		time.Sleep(max(time.Duration(left/fillRate)*time.Millisecond, shortestWait))
	}
}

// expect ends the work now if so many more bytes would end it later, when they might have left no room for the result.
func (a *app) expect(bytes int64) {
	if bytes < measureEvery {
		return
	}
	r := findRoom()
	fits := func() bool {
		used, mapped := memoryInUse()
		return r.taken(used+bytes, max(mapped, used+bytes)) < stopPercent
	}
	if fits() {
		return
	}
	if runtime.GC(); !fits() && a.work.Err() == nil {
		a.runShort(r)
	}
}

// memoryInUse returns the bytes that hold data or garbage, and all that the runtime has mapped.
func memoryInUse() (used, mapped int64) {
	var stats runtime.MemStats // runtime/metrics would slow every start
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys - stats.HeapIdle), int64(stats.Sys)
}

// runShort ends the work, after recording why.
func (a *app) runShort(r room) {
	a.shortage.Store(&diag.Diagnostic{
		Text: fmt.Sprintf("memory ran short, with %d MB available to this process", r.size()/1_000_000),
		Hint: "allow it more memory; a search needs less with fewer --threads or --solutions",
	})
	a.endWork()
}
