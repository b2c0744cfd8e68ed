package orlib_test

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"cipc/internal/diag"
	"cipc/internal/format/orlib"
	"cipc/internal/randmodel"
	"cipc/internal/testenv"
	"cipc/internal/textfile"
)

const (
	other   = "1 1 0\n9\n9\n9\n"
	wanted  = "3 2 0\n7 4 4.5\n3 2 2\n0 1 1\n4 2\n"
	summary = "[7 4 4.5] [0 1 2 1 2] [3 2 2 1 1] 4 2 x[3] capacity[2]"
)

var cases = []struct {
	text     string
	instance int
	want     string
}{
	{"2\n" + other + wanted, 1, summary},
	{wanted, 0, summary},
	{strings.ReplaceAll(wanted, "\n", " "), 0, summary},
	{strings.ReplaceAll("2\n"+other+wanted, "\n", " "), 1, summary},
	{"Prose on the\nproblem of 1967.\n problem A\n+++\n1 1 9 9 9 0\n problem B\n+++\n2 3\n7 4 4.5\n4 2\n3 2 2\n0 1 1\n8.5", 1, summary},
	{wanted, 1, "error: f has no instance 1: it holds 1, numbered from 0"},
	{wanted + "5", 0, "f:6:1: error: the file goes on after its last instance"},
	{wanted[:len(wanted)-2], 0, "f:5:1: error: the file is cut short: expected a capacity next"},
	{"2\n9 9 0 1", 1, "f:2:7: error: the file is cut short: it ends inside an earlier instance"},
	{"1\n1 1 0 x", 0, `f:2:7: error: expected a profit, found "x"`},
	{"1\n2000000000 2000000000 0", 0, "f:2:12: error: 2000000000 items in 2000000000 rows are more than the limit"},
	{"var x;", 0, `f:1:1: error: this is not an OR-Library knapsack file: it starts with no number, and has no "problem" line`},
}

func summarise(t *testing.T, text string, instance int) string {
	m, err := orlib.Read(t.Context(), &diag.Source{Name: "f", Text: text}, instance, 0)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(m.Objective, m.Matrix.Col, m.Matrix.Coef, m.Rows[0].Upper, m.Rows[1].Upper) + " " + m.Display(m.Columns[2].Label) + " " + m.Display(m.Constraints[1])
}

func TestLayouts(t *testing.T) {
	for _, c := range cases {
		if got := summarise(t, c.text, c.instance); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestSkippingLandsRightAtAnyAlignment(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		n := 1 + r.IntN(20)
		text := fmt.Sprintf("2\n%d 1", n)
		for range 2*n + 2 {
			text += "\n\t "[r.IntN(3):] + "1234567890"[r.IntN(10):]
		}
		if got := summarise(t, text+" "+wanted, 1); got != summary {
			t.Fatalf("%q: %s", text, got)
		}
	}
}

func TestPublishedSizesAndOptima(t *testing.T) {
	read := func(name string) *diag.Source {
		src, err := textfile.Read(t.Context(), testenv.Data(t, "orlib/"+name), 0)
		if err != nil {
			t.Fatal(err)
		}
		return src
	}
	records, err := csv.NewReader(strings.NewReader(read("small-optima.csv").Text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		instance, _ := strconv.Atoi(record[1])
		m, err := orlib.Read(t.Context(), read(record[0]), instance, 0)
		if err != nil {
			t.Fatal(err)
		}
		if strconv.Itoa(len(m.Columns)) != record[3] || strconv.Itoa(len(m.Rows)) != record[4] {
			t.Errorf("%v: read %d columns and %d rows", record, len(m.Columns), len(m.Rows))
		}
		if len(m.Columns) <= 15 {
			if best, _ := randmodel.ModelOptimum(m); best.String() != record[5] {
				t.Errorf("%v: the optimum is %s", record, best)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases {
		f.Add(c.text, c.instance)
	}
	f.Fuzz(func(t *testing.T, text string, instance int) {
		m, err := orlib.Read(t.Context(), &diag.Source{Name: "f", Text: text}, instance, 0)
		if err != nil {
			_ = err.Error()
		} else if m.Matrix.Len() != len(m.Rows) || len(m.Objective) != len(m.Columns) {
			t.Error("the sizes disagree")
		}
	})
}

func BenchmarkLastInstance(b *testing.B) {
	for _, name := range []string{"mknapcb1.txt", "mknapcb9.txt"} {
		b.Run(name, func(b *testing.B) {
			path := testenv.Data(b, "orlib/"+name)
			for b.Loop() {
				src, err := textfile.Read(b.Context(), path, 0)
				if err == nil {
					_, err = orlib.Read(b.Context(), src, 29, 0)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
