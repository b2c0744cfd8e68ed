package kernel

import "encoding/binary"

// siftPlain compares eight levels at a time: the top bit of (room + 128) − load says that the load fits.
func siftPlain(s *Sieve) (hits int) {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	for q, query := range s.Queries {
		var room [SieveTests]uint64
		for k := range room {
			room[k] = uint64(Level(query.Room.At(k))|128) * ones
		}
		for t := range s.Blocks[:query.Blocks] {
			block, lanes := &s.Blocks[t], uint64(0)
			for lane := 0; lane <= SieveLanes-8; lane += 8 {
				fits := uint64(tops)
				for k := 0; k <= SieveTests-6 && fits != 0; k += 6 {
					fit := func(k int) uint64 { return room[k] - binary.LittleEndian.Uint64(block[k][lane:]) }
					fits &= fit(k) & fit(k+1) & fit(k+2) & fit(k+3) & fit(k+4) & fit(k+5)
				}
				lanes |= fits >> 7 * 0x0102040810204080 >> 56 << lane // gathers the eight top bits
			}
			if lanes != 0 {
				s.Hits[hits] = Hit{int32(q), int32(t), lanes}
				hits++
			}
		}
	}
	return hits
}
