package mip

import (
	"cipc/corecore/internal/engine"
	"cipc/internal/lists"
)

// place is where an entry lies: its row, and how far along that.
type place struct{ row, at int32 }

// columns is the entries of a problem, column by column, in the order of the rows.
type columns = lists.Flat[place]

func newColumns(p *engine.Binary) *columns {
	c := lists.Gather(p.Cols(), func(put func(int32, place)) {
		for i := range p.Rows() {
			cols, _ := p.Row(i)
			for at, j := range cols {
				put(j, place{int32(i), int32(at)})
			}
		}
	})
	return &c
}

func (e place) weight(p *engine.Binary) int64 { return p.Weight[p.Start[e.row]+int(e.at)] }
