package export

// Safe names are one-to-one by construction, so that a million of them need no hash table. Each
// declaration and each text member is spelled once, in characters that every reader takes, with #2,
// #3, … added where two spellings meet. A name is then stem(member,member). The character ~ occurs in no
// spelling, and marks what is added: a minus sign, ~k on the k-th row of a constraint, and ~~n on
// the n-th column or row if it is too long or has no name of its own.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cipc/internal/linear"
)

// maxName is the longest name that CBC reads from an LP file.
const maxName = 100

// ColumnNames returns the names that both writers give the columns of m. The column that
// carries the objective's constant, ConstantName, is not among them.
func ColumnNames(m *linear.Model) []string {
	list := nameColumns(m, spellMembers(m))
	all := string(list.text)
	names := make([]string, len(m.Columns))
	for j := range names {
		names[j] = all[list.starts[j]:list.starts[j+1]]
	}
	return names
}

// ConstantName is the name of the column, fixed at 1, that carries the objective's constant.
const ConstantName = "constant~"

// nameList keeps names end to end.
type nameList struct {
	text    []byte
	starts  []int // and the end of the last
	fetched byte  // keeps the loads of prefetch from being optimised away
}

// newNameList makes room for count names of about the given length, and for the few that a plan adds.
func newNameList(count, length int) *nameList {
	return &nameList{text: make([]byte, 0, (count+2)*length), starts: make([]int, 1, count+2)}
}

func (l *nameList) at(i int) []byte { return l.text[l.starts[i]:l.starts[i+1]] }

// prefetch brings some names into the cache, with loads that do not wait for each other.
func (l *nameList) prefetch(some []int32) {
	var sum byte
	for _, i := range some {
		sum += l.text[l.starts[i]]
	}
	l.fetched = sum
}

// end closes the name being appended to text. One that is too long is cut, and numbered.
func (l *nameList) end() {
	if len(l.text)-l.starts[len(l.starts)-1] > maxName {
		l.number()
	}
	l.starts = append(l.starts, len(l.text))
}

// number makes the name being appended unlike any other.
func (l *nameList) number() {
	start, suffix := l.starts[len(l.starts)-1], "~~"+strconv.Itoa(len(l.starts))
	l.text = append(l.text[:min(len(l.text), start+maxName-len(suffix))], suffix...)
}

// addNumbered adds a name that others may have too.
func (l *nameList) addNumbered(name string) {
	l.text = append(l.text, name...)
	l.number()
	l.end()
}

func nameColumns(m *linear.Model, members []string) *nameList {
	n := newNamer(m, members, len(m.Columns), func(j int) linear.Label { return m.Columns[j].Label }, "x")
	list := newNameList(len(m.Columns), n.length)
	for _, c := range m.Columns {
		if list.text = n.append(list.text, c.Label); c.Added {
			list.number()
		}
		list.end()
	}
	return list
}

// namer spells the labels of either the columns or the constraints.
type namer struct {
	names   *linear.Names
	stems   []string // by declaration
	members []string // by text
	length  int      // a little over that of the average name
}

// newNamer spells the declarations of count labels. An unnamed one is called fallback.
func newNamer(m *linear.Model, members []string, count int, label func(int) linear.Label, fallback string) namer {
	var used []int32
	seen := make([]bool, len(m.Decls))
	indexed := false
	for i := range count {
		if d := label(i).Decl; !seen[d] {
			seen[d], used = true, append(used, d)
			indexed = indexed || m.Decls[d].Arity > 0
		}
	}
	// Where nothing has indices, as in a model from an LP file, x(1,2) may stay as it is.
	punctuation := "_.(),"
	if indexed {
		punctuation = "_."
	}
	originals, spellings := make([]string, len(used)), make([]string, len(used))
	for k, d := range used {
		originals[k] = m.Decls[d].Name
		spellings[k] = spellStem(cmp.Or(originals[k], fallback), punctuation, m.Decls[d].Arity == 0)
	}
	separate(originals, spellings)
	n := namer{names: &m.Names, stems: make([]string, len(m.Decls)), members: members}
	for k, d := range used {
		n.stems[d] = spellings[k]
	}
	n.length = n.sampleLength(count, label)
	return n
}

func (n namer) sampleLength(count int, label func(int) linear.Label) int {
	const samples, margin = 64, 2
	var name []byte
	total, taken := 0, 0
	for i := 0; i < count; i += count/samples + 1 {
		name = n.append(name[:0], label(i))
		total, taken = total+min(len(name), maxName), taken+1
	}
	return total/max(taken, 1) + margin
}

func (n namer) append(dst []byte, l linear.Label) []byte {
	dst = append(dst, n.stems[l.Decl]...)
	index := n.names.Index(l)
	if len(index) == 0 {
		return dst
	}
	before := byte('(')
	for _, member := range index {
		dst, before = append(dst, before), ','
		switch v, isInt := member.Int(); {
		case !isInt:
			dst = append(dst, n.members[v]...)
		case v < 0:
			dst = strconv.AppendInt(append(dst, '~'), -v, 10)
		default:
			dst = strconv.AppendInt(dst, v, 10)
		}
	}
	return append(dst, ')')
}

func spellMembers(m *linear.Model) []string {
	spellings := make([]string, len(m.Texts))
	for i, text := range m.Texts {
		spellings[i] = spell(text, "_.")
		if text == "" || spellsInteger(text) {
			spellings[i] = "_" + text // not the integer of the same digits
		}
	}
	if !slices.Equal(m.Texts, spellings) { // texts are distinct
		separate(m.Texts, spellings)
	}
	return spellings
}

func spellsInteger(text string) bool {
	if !isDigit(rune(text[0])) { // spares ParseUint the allocation of an error
		return false
	}
	n, err := strconv.ParseUint(text, 10, 64)
	return err == nil && strconv.FormatUint(n, 10) == text
}

// spellStem is spell for the start of a name, which must not look like a number, nor, when alone, like a keyword.
func spellStem(name, punctuation string, alone bool) string {
	s := spell(name, punctuation)
	lower := strings.ToLower(s)
	// HiGHS reads the start of "inflow" as infinity, and CPLEX may read "e5" as an exponent.
	number := !isLetter(rune(s[0])) && s[0] != '_' || strings.HasPrefix(lower, "inf") || strings.HasPrefix(lower, "nan") ||
		len(s) > 1 && lower[0] == 'e' && isDigit(rune(s[1]))
	if number || alone && slices.Contains(keywords[:], lower) {
		return "_" + s
	}
	return s
}

var keywords = [...]string{
	"min", "minimize", "minimise", "minimum", "max", "maximize", "maximise", "maximum",
	"st", "st.", "s.t.", "subject", "such", "bound", "bounds", "free", "end",
	"bin", "binary", "binaries", "gen", "general", "generals", "int", "integer", "integers", "semi", "semis", "sos",
	"name", "objsense", "rows", "columns", "rhs", "ranges", "endata", "qsection", "qcmatrix", "csection",
}

// spell keeps ASCII letters, digits and the given punctuation. Other ASCII becomes _, and the rest its code, as {e9} for é.
// It stops once the name is sure to be cut.
func spell(text, punctuation string) string {
	unsafe := func(r rune) bool { return !isLetter(r) && !isDigit(r) && !strings.ContainsRune(punctuation, r) }
	if len(text) <= maxName && !strings.ContainsFunc(text, unsafe) {
		return text
	}
	var out []byte
	for _, r := range text {
		switch {
		case len(out) > maxName:
			return string(out)
		case !unsafe(r):
			out = append(out, byte(r))
		case r == '[' && strings.Contains(punctuation, "("):
			out = append(out, '(')
		case r == ']' && strings.Contains(punctuation, ")"):
			out = append(out, ')')
		case r < 0x80:
			out = append(out, '_')
		default:
			out = append(strconv.AppendInt(append(out, '{'), int64(r), 16), '}')
		}
	}
	return string(out)
}

// separate numbers the spellings that repeat. One that is its original unchanged has first claim.
func separate(originals, spellings []string) {
	uses := make(map[string]int, len(spellings))
	changed := make([]bool, len(spellings))
	for i := range spellings {
		changed[i] = spellings[i] != originals[i]
	}
	for _, turn := range [...]bool{false, true} {
		for i, s := range spellings {
			if changed[i] != turn {
				continue
			}
			if uses[s]++; uses[s] > 1 {
				spellings[i] = s + "#" + strconv.Itoa(uses[s])
			}
		}
	}
}

func isLetter(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' }
func isDigit(r rune) bool  { return r >= '0' && r <= '9' }
