//go:build !linux

package cli

// useHugePages does nothing: these systems take no such request for a heap.
func useHugePages() {}

// findRoom knows no bound: these systems page to disk instead of killing the process.
func findRoom() room { return room{resident: unknownRoom, addresses: unknownRoom} }
