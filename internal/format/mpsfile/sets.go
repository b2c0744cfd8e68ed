package mpsfile

// Programs differ on how a special ordered set is written. It opens with "S1 [SOS] [NAME] [PRIORITY]",
// and a member is "[NAME] COLUMN WEIGHT", "COLUMN:WEIGHT" or a column alone.

import (
	"slices"
	"strings"

	"cipc/internal/format/foreign"
	"cipc/internal/num"
)

func (r *reader) setLine(fields []word) {
	fields = slices.DeleteFunc(fields, func(w word) bool { return w.Text == "" })
	set, name, weight := r.memberFields(fields)
	j, known := r.Find(name.Text)
	_, notNumber := num.Parse(weight.Text)
	switch {
	case foreign.SetWidth(fields[0].Text) > 0 && (set == nil || !known || weight.Text != "" && notNumber != nil):
		r.lastSet = r.startSet(fields)
	case set == nil:
		r.malformed("S1 SOS NAME, S2 SOS NAME, or after that COLUMN WEIGHT")
	case !known:
		r.Fail(name, "there is no column %.60q in the COLUMNS section", name.Text)
	case weight.Text == "":
		set.Add(name, j, num.Rat{})
	default:
		set.Add(name, j, r.Number(weight))
	}
}

// memberFields reads a line as a member. The set is nil if it cannot be one.
func (r *reader) memberFields(fields []word) (set *foreign.Set, name, weight word) {
	set = r.lastSet
	last := fields[len(fields)-1]
	_, isColumn := r.Find(last.Text)
	if at := strings.LastIndexByte(last.Text, ':'); at > 0 && !isColumn {
		fields = append(slices.Clone(fields[:len(fields)-1]), word{Text: last.Text[:at], At: last.At}, word{Text: last.Text[at+1:], At: last.At + at + 1})
	}
	switch len(fields) {
	case 1:
		return set, fields[0], weight
	case 2:
		return set, fields[0], fields[1]
	case 3:
		return r.orderedSets[fields[0].Text], fields[1], fields[2]
	}
	return nil, name, weight
}

// startSet reads the words that open a set. Only a marker may leave out the type, which is then S1.
func (r *reader) startSet(fields []word) *foreign.Set {
	at, width := fields[0], foreign.SetWidth(fields[0].Text)
	if width > 0 {
		fields = fields[1:]
	}
	if len(fields) > 1 && fields[0].Text == "SOS" {
		fields = fields[1:]
	}
	name := ""
	if len(fields) > 0 {
		at, name = fields[0], fields[0].Text
	}
	set := r.NewSet(name, at, max(width, 1))
	r.orderedSets[name] = set
	return set
}
