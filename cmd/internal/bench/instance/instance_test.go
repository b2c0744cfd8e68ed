package instance

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cipc/internal/linear"
	"cipc/internal/num"
	"cipc/internal/randmodel"
	"cipc/internal/testenv"
)

// small is a data folder with every layout. The listed optima are worked out by hand.
var small = map[string]string{
	"orlib/best-known.csv":   "file,index,n,m,best,proved_optimal\nmknapcb1.txt,0,3,1,8,yes\nmknapcb1.txt,1,3,1,11,yes\nmknapcb1.txt,2,3,1,15,yes\n",
	"orlib/mknapcb1.txt":     "3\n3 1 0\n7 4 4\n3 2 2\n4\n3 1 0\n7 4 4\n3 2 2\n5\n3 1 0\n7 4 4\n3 2 2\n7\n",
	"orlib/small-optima.csv": "file,index,name,n,m,optimum\nmknap1.txt,0,,2,1,2.5\n",
	"orlib/mknap1.txt":       "1\n2 1 2.5\n2.5 1\n1 1\n1\n",
	"gk/best-known.csv":      "file,n,m,best,proved_optimal\ngk01.dat,2,2,3,unknown\n",
	"gk/gk01.dat":            "2 2 3\n5 3\n1 1\n4 1\n2 3\n",
	"mdmkp/best-known.csv": "file,index,variant,best,proved_optimal\nmdmkp_ct1.txt,0,0,,unknown\n" +
		"mdmkp_ct1.txt,1,0,5,yes\nmdmkp_ct1.txt,1,2,-2,yes\nmdmkp_ct1.txt,1,4,8,yes\n",
	"mdmkp/mdmkp_ct1.txt": "2\n1 1\n1 1 1 1\n1 1 1 1 1 1\n" +
		"3 2\n1 1 1\n1 1 1\n1 2\n1 1 0\n0 1 1\n1 1\n5 4 9\n0 0 0\n6 -2 9\n0 0 0\n8 1 9\n0 0 0\n",
	"miplib/optima.csv": "file,best,proved_optimal\ntiny.mps.gz,2,yes\n",
	"miplib/tiny.mps.gz": "NAME tiny\nROWS\n N cost\n G need\nCOLUMNS\n a cost 2 need 1\n b cost 3 need 1\n" +
		"RHS\n rhs need 1\nBOUNDS\n BV bound a\n BV bound b\nENDATA\n",
	"miplib2017/values.csv":     "file,value,proved\nbinary/one.mps,-3,yes\nbinary/none.mps,infeasible,yes\n",
	"miplib2017/binary/one.mps": "NAME one\nROWS\n N cost\nCOLUMNS\n a cost -3\nBOUNDS\n BV bound a\nENDATA\n",
	"scp-gap-kp.csv":            "file,best,proved_optimal\nscp/scp1.txt,5,yes\ngap/a2,10,yes\nkp/k_3,8,yes\n",
	"scp/scp1.txt":              "3 3\n2 3 6\n2 1 3\n2 3 2\n3 1 3 1\n",
	"gap/a2":                    "2 3\n1 2 3\n9 6 8\n2 2 2\n1 1 1\n4 3\n",
	"kp/k_3":                    "3\n7 3\n4 2\n4 2\n4",
}

func folder(t *testing.T, changes map[string]string) Catalogue {
	t.Helper()
	root := t.TempDir()
	for name, text := range small {
		if changed, ok := changes[name]; ok {
			text = changed
		}
		data := bytes.NewBufferString(text)
		if strings.HasSuffix(name, ".gz") {
			data.Reset()
			packer := gzip.NewWriter(data)
			must(packer.Write([]byte(text)))(t)
			must(0, packer.Close())(t)
		}
		path := filepath.Join(root, name)
		must(0, os.MkdirAll(filepath.Dir(path), 0o700))(t)
		must(0, os.WriteFile(path, data.Bytes(), 0o600))(t)
	}
	return must(Open(t.Context(), root))(t)
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func load(t *testing.T, c Catalogue, seed uint64, pattern string) *linear.Model {
	t.Helper()
	return must(must(c.Select(seed, pattern))(t)[0].Load(t.Context()))(t)
}

func TestEveryLayoutHasItsListedOptimum(t *testing.T) {
	listed := slices.DeleteFunc(folder(t, nil), func(in Instance) bool { return !in.Known.Listed })
	if len(listed) != 13 {
		t.Errorf("%d instances have values, want 13", len(listed))
	}
	for _, in := range listed {
		got, feasible := randmodel.ModelOptimum(must(in.Load(t.Context()))(t))
		if !feasible || !got.Equal(in.Known.Value) || in.Known.Optimal == (in.Family == "gk") {
			t.Errorf("%s: the optimum is %v, but the table gives %+v", in.Name(), got, in.Known)
		}
	}
}

func TestDamagedFiles(t *testing.T) {
	for pattern, file := range map[string]string{"mdmkp:1/0": "mdmkp/mdmkp_ct1.txt", "scp": "scp/scp1.txt", "gap": "gap/a2", "kp": "kp/k_3"} {
		words := strings.Fields(small[file])
		for k := range words {
			damaged := []string{strings.Join(words[:k], " ")}
			if k < 2 || k > len(words)-3 {
				damaged = append(damaged, strings.Join(slices.Replace(slices.Clone(words), k, k+1, "x"), " "))
			}
			for _, text := range damaged {
				in := must(folder(t, map[string]string{file: text}).Select(0, pattern))(t)[0]
				if _, err := in.Load(t.Context()); err == nil {
					t.Errorf("%s: %q was read", file, text)
				}
			}
		}
	}
}

func TestPatterns(t *testing.T) {
	c := folder(t, nil)
	for patterns, want := range map[string]string{
		"1x3":                  "1x3:0 1x3:1 1x3:2",
		"1x3:2,0 1x3:0-1":      "1x3:0 1x3:2 1x3:1",
		"*x3~10@2 1x3:0~0":     "1x3:0~10 1x3:2~10 1x3:0",
		"1x3:1+ 1x3:1+~5":      "1x3:1+ 1x3:1+~5",
		"orlib:0":              "1x3:0 mknap1:0",
		"mdmkp_ct1:1/2-5":      "mdmkp_ct1:1/2 mdmkp_ct1:1/4",
		"mdmkp/0":              "mdmkp_ct1:0/0 mdmkp_ct1:1/0",
		"miplib:tiny gk kp":    "miplib:tiny gk:gk01 kp:k_3",
		"gap:a* scp":           "gap:a2 scp:scp1",
		"1x3:0,7":              `no instance matches "1x3:7"`,
		"2x3":                  `no instance matches "2x3"`,
		"1x3~101":              `"1x3~101" is not a pattern`,
		"1x3@0":                `"1x3@0" is not a pattern`,
		"miplib:tiny,misspelt": `no instance matches "miplib:misspelt"`,
	} {
		var got []string
		found, err := c.Select(0, strings.Fields(patterns)...)
		for _, in := range found {
			got = append(got, in.Name())
		}
		if err != nil {
			got = strings.Split(err.Error(), "\n")[:1]
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", patterns, got, want)
		}
	}
}

func TestSigned(t *testing.T) {
	const n, rows = 40, 3
	text := "1\n40 3 0\n" + strings.Repeat("11 12 13 14 15 ", n/5) + strings.Repeat("1 20 300 7 50 9 81 2 ", n*rows/8) + "587 1175 1762\n"
	c := folder(t, map[string]string{"orlib/mknapcb1.txt": text})
	plain, signed := load(t, c, 1, "1x3:0"), load(t, c, 1, "1x3:0~10")
	negated := func(before, after []num.Rat) (count int) {
		for k := range before {
			if after[k].Equal(before[k].Neg()) {
				count++
			} else if !after[k].Equal(before[k]) {
				t.Errorf("%v became %v", before[k], after[k])
			}
		}
		return count
	}
	if profits, weights := negated(plain.Objective, signed.Objective), negated(plain.Matrix.Coef, signed.Matrix.Coef); profits != 4 || weights != 12 {
		t.Errorf("%d profits and %d weights are negated, want 4 and 12", profits, weights)
	}
	for i, sum := range rowSums(signed) {
		if lost := plain.Rows[i].Upper.Float()/2350*sum.Float() - signed.Rows[i].Upper.Float(); lost < -1e-9 || lost >= 1 {
			t.Errorf("row %d has the capacity %v for the sum %v", i, signed.Rows[i].Upper, sum)
		}
	}
	same := func(seed uint64) bool { return cmp.Equal(signed.Matrix, load(t, c, seed, "1x3:0~10").Matrix) }
	if !same(1) || same(2) {
		t.Error("the signs do not follow the seed")
	}
	in := must(c.Select(1, "scp~10"))(t)[0]
	if _, err := in.Load(t.Context()); err == nil || in.Known.Listed {
		t.Errorf("signing a covering model gives %+v and the error %v", in.Known, err)
	}
}

func TestRedrawnFollowsTheRecipe(t *testing.T) {
	c := folder(t, map[string]string{"orlib/mknapcb1.txt": "1\n40 2 0\n" + strings.Repeat("1 ", 3*40) + "10 30\n"})
	m := load(t, c, 1, "1x3:0+")
	for i, sum := range rowSums(m) {
		if want := sum.Mul(num.Int(int64(1 + 2*i))).Quo(num.Int(4)).Floor(); !m.Rows[i].Upper.Equal(want) {
			t.Errorf("row %d has the capacity %v, want %v", i, m.Rows[i].Upper, want)
		}
	}
	for j, profit := range m.Objective {
		a, b := m.Matrix.Coef[j].Float(), m.Matrix.Coef[40+j].Float()
		if bonus := profit.Float() - (a+b)/2; min(a, b) < 1 || max(a, b) > 1000 || bonus <= -1 || bonus > 500 {
			t.Errorf("column %d has the weights %v and %v, and the profit %v", j, a, b, profit)
		}
	}
	same := func(seed uint64) bool { return cmp.Equal(m.Matrix, load(t, c, seed, "1x3:0+").Matrix) }
	if !same(1) || same(2) || must(c.Select(1, "1x3:0+"))(t)[0].Known.Listed {
		t.Error("a redrawn instance must follow the seed, and have no listed value")
	}
}

func TestPublishedSizesAndValues(t *testing.T) {
	c := must(Open(t.Context(), filepath.Dir(testenv.Data(t, "scp-gap-kp.csv"))))(t)
	for _, want := range []struct {
		name          string
		columns, rows int
		value         string
	}{
		{"10x100:0", 100, 10, "23064"}, {"mknap1:1", 10, 10, "8706.1"}, {"mknap2:47", 35, 4, "3186"}, {"gk:gk04", 150, 50, "5767"},
		{"mdmkp_ct1:0/1", 100, 7, "28384"}, {"mdmkp_ct7:0/5", 100, 60, "5378"}, {"miplib:p0033", 33, 16, "3089"},
		{"miplib2017-binary:acc-tight2", 1620, 2520, "0"},
		{"scp:scp41", 1000, 200, "429"}, {"gap:a05100", 500, 105, "1698"}, {"kp:knapPI_3_200_1000_1", 200, 1, "2697"},
	} {
		in := must(c.Select(0, want.name))(t)[0]
		m := must(in.Load(t.Context()))(t)
		if in.Name() != want.name || len(m.Columns) != want.columns || len(m.Rows) != want.rows || in.Known.Value.String() != want.value {
			t.Errorf("%s has %d columns, %d rows and the value %v; want %+v", in.Name(), len(m.Columns), len(m.Rows), in.Known.Value, want)
		}
	}
}
