package lang

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"cipc/internal/ast"
	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/internal/num"
	"cipc/internal/seal"
)

func parseText(t testing.TB, text string) (*ast.File, diag.List) {
	t.Helper()
	file, err := Parse(t.Context(), "m.cip", text, Options{})
	return seal.Open(file), diag.From(err)
}

func mustParse(t testing.TB, text string) *ast.File {
	t.Helper()
	file, errs := parseText(t, text)
	if errs != nil {
		t.Fatalf("%v\nin %.2000s", errs, text)
	}
	return file
}

// shape writes a tree with every node in brackets, and without places or absent parts.
func shape(tree any) string {
	var out strings.Builder
	writeShape(&out, reflect.ValueOf(tree))
	return strings.NewReplacer("( ", "(", "[ ", "[").Replace(strings.TrimSpace(out.String()))
}

func writeShape(out *strings.Builder, v reflect.Value) {
	switch x := v.Interface().(type) {
	case ast.At, diag.Span:
		return
	case ast.Op, num.Rat:
		fmt.Fprint(out, " ", x)
		return
	}
	if v.IsZero() {
		return
	}
	switch x := v.Interface().(type) {
	case *ast.Name:
		out.WriteString(" " + x.Text)
		return
	case *ast.Number:
		out.WriteString(" " + x.Value.String())
		return
	case *ast.Text:
		fmt.Fprintf(out, " %q", x.Value)
		return
	}
	switch v.Kind() {
	case reflect.Interface:
		writeShape(out, v.Elem())
	case reflect.Pointer:
		out.WriteString(" (" + strings.TrimSuffix(strings.TrimSuffix(v.Elem().Type().Name(), "Chain"), "Unary"))
		writeShape(out, v.Elem())
		out.WriteString(")")
	case reflect.Struct:
		for i := range v.NumField() {
			if name := v.Type().Field(i).Name; !v.Field(i).IsZero() && slices.Contains([]string{"Within", "In", "Default", "Cond"}, name) {
				out.WriteString(" " + name + ":")
			}
			writeShape(out, v.Field(i))
		}
	case reflect.Slice:
		for i := range v.Len() {
			writeShape(out, v.Index(i))
		}
	default:
		fmt.Fprintf(out, " %v", v)
	}
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"a + b * c - d":                             "(a + (b * c) - d)",
		"-a^2 * b":                                  "((- (a ^ 2)) * b)",
		"2^-a^b * c":                                "((2 ^ (- (a ^ b))) * c)",
		"a div b mod c / d":                         "(a div b mod c / d)",
		"1 <= a + b = 2":                            "(1 <= (a + b) == 2)",
		"a <=> b => c => d or e xor f and g":        "(a <=> (b => c => (d or e xor (f and g))))",
		"not a <= 1 and not b":                      "((not (a <= 1)) and (not b))",
		"a + not b <= 1":                            "((a + (not b)) <= 1)",
		"i not in A union B inter C * D":            "(i not in (A union (B inter (C * D))))",
		"i in 1..n - 1 step 2 diff B":               "(i in ((Range 1 (n - 1) 2) diff B))",
		"0.5..1e1":                                  "(Range 0.5 10)",
		"if c then a else b + 1 <= 5":               "((If Cond: c a (b + 1)) <= 5)",
		"if c then a <= 1 else b <= 2 or d":         "(If Cond: c (a <= 1) ((b <= 2) or d))",
		"if a then 1 else if b then 2 else 3":       "(If Cond: a 1 (If Cond: b 2 3))",
		"(a) * (1, -2)":                             "((Paren a) * (Tuple 1 -2))",
		"[[1, -2^2,], []]":                          "(List (List 1 (- (2 ^ 2))) (List))",
		`{("a", 1): -4, 2: b}`:                      `(Table (Tuple "a" 1) 2 -4 b)`,
		`{} union {"a\"\u00e9\\"}`:                  `((SetLit) union (SetLit "a\"é\\"))`,
		"{i for (i, j) in A if j}":                  "(SetOf i (Indexing i j A Cond: j))",
		"min(x[i, 1], 2)":                           "(Call min (Subscript x i 1) 2)",
		"sum(a for i in I if b for j in J, k in K)": "(Aggregate sum a (Indexing i I Cond: b j J k K))",
		"−a × b ≤ “c” ∧ d ≠\u00a01 ⇒ größe ∈ 値": `(((((- a) * b) <= "c") and (d != 1)) => (größe in 値))`,
	} {
		if got := shape(mustParse(t, "let e = "+text+";").Stmts[0].(*ast.Let).Value); got != want {
			t.Errorf("%s reads as %s, want %s", text, got, want)
		}
	}
}

func TestStatements(t *testing.T) {
	for text, want := range map[string]string{
		"set S;;":                              "(Set S)",
		"set N[i in I] within A * B = C;":      "(Set N (Indexing i I) Within: (A * B) C)",
		`set A from "a.csv" (from, to);`:       `(Set A (From "a.csv" "from" "to"))`,
		"param n integer >= 1 <= 9 default 2;": "(Param n 2 >= 1 <= 9 Default: 2)",
		"param p in 1..3 = 2;":                 "(Param p In: (Range 1 3) 2)",
		"param k[A, 1..n] text;":               "(Param k (Indexing A (Range 1 n)) 3)",
		`param p from "a" sheet "b" (c -> *);`: `(Param p (From "a" "b" "c" true))`,
		`param p from "a" (-> 2027) > 0;`:      `(Param p > 0 (From "a" "2027"))`,
		"var x[(i, j) in A if i < j] binary;":  "(Var x (Indexing i j A Cond: (i < j)) 1)",
		"var y >= 0;":                          "(Var y >= 0)",
		"var y continuous;":                    "(Var y 4)",
		"maximise x[1];":                       "(Objective true (Subscript x 1))",
		"minimize cost: -x;":                   "(Objective cost (- x))",
		"subject to c[i in I]: x;":             "(Constraint c (Indexing i I) x)",
		"subject to [I]: x;":                   "(Constraint (Indexing I) x)",
		"subject to x[i] <= 1;":                "(Constraint ((Subscript x i) <= 1))",
		`check n > 0, "no";`:                   `(Check (n > 0) "no")`,
		"\ufeffcheck [i in I]:\r\n i;":         "(Check (Indexing i I) i)",
	} {
		if got := shape(mustParse(t, text).Stmts); got != want {
			t.Errorf("%s reads as %s, want %s", text, got, want)
		}
	}
}

func TestOnlyEightWordsAreReserved(t *testing.T) {
	const model = `set @ within @ = @..@ step @; param @[@ in @] default @ integer >= @; var @ binary;
		param @ from "f" (@ -> @); let @ = @ diff @; maximize @: @; check @;
		subject to @: sum(@[@] for
		@ in @) +
		@ <= if @ then @ else @;`
	want := shape(mustParse(t, strings.ReplaceAll(model, "@", "NAME")).Stmts)
	for word := range strings.FieldsSeq(`count text step first next sheet default set param var let check subject to
		maximize from within binary integer real diff union inter div mod xor sum`) {
		got := shape(mustParse(t, strings.ReplaceAll(model, "@", word)).Stmts)
		if got != strings.ReplaceAll(want, "NAME", word) {
			t.Errorf("with the name %s the model reads as %s", word, got)
		}
	}
}

func TestSpans(t *testing.T) {
	file := mustParse(t, "# top\nsubject to é[i in I]: -sum(a for j in J) not in [-1]; # side")
	c := file.Stmts[0].(*ast.Constraint)
	chain := c.Value.(*ast.Chain)
	sum := chain.First.(*ast.Unary).X.(*ast.Aggregate)
	for want, got := range map[string]diag.Span{
		"subject to é[i in I]: -sum(a for j in J) not in [-1];": c.Span(),
		"-sum(a for j in J) not in [-1]":                        chain.Span(),

		"é": c.Name.Span(), "[i in I]": c.Index.Span(), "sum(a for j in J)": sum.Span(), "for j in J": sum.For.Span(),
		"not in": chain.Links[0].OpSpan, "-1": chain.Links[0].X.(*ast.List).Items[0].Span(),
		"# top": file.Comments[0], "# side": file.Comments[1],
	} {
		if got.Text() != want {
			t.Errorf("the span of %s covers %s", want, got.Text())
		}
	}
}

func TestBrokenStatementsKeepTheirNames(t *testing.T) {
	file, errs := parseText(t, `param a = 1 +; parm b; var c[I], d binary; e = 3; param f = "open;
		subject to g: ?; subject to x + ; x + y <= 1; set H = {1, 2
		param i = 2 ** 3
		var j binary;`)
	const want = "(Bad a) (Bad b) (Bad c d) (Bad e) (Bad f) (Bad g) (Bad) (Bad) (Bad H) (Param i (2 ^ 3)) (Var j 1)"
	if got := shape(file.Stmts); got != want || len(errs) != 11 {
		t.Errorf("got %s with\n%v", got, errs)
	}
}

// Each shape is far longer than a piece, and must read as its short form does.
func TestLongStatementsReadAsShortOnes(t *testing.T) {
	const n = 3 * pieceLength
	for _, c := range []struct{ before, item, separator, after string }{
		{"[", "-1.5", ", ", "]"}, {"[", "[1, -2, a]", ", ", ",]"}, {"{", `("a", 1): 1/3`, ", ", "}"},
		{"{", "{i for i in I}", ", ", "}"}, {"(", "[]", ", ", ")"}, {"max(", "a", ", ", ")"},
		{"", "2 * x[1]^-a^b", " + ", " <= 1"}, {"sum(", "-a / b", " - ", " for i in I if c)"},
		{"(", "not a and b <= 1 and c not in S", " or ", ")"},
		{"if c then 1 else ", "a * (if b then 1 else 2)", " + ", " >= 0"},
	} {
		read := func(items int) string {
			list := strings.Repeat(c.item+c.separator, items-1) + c.item
			return shape(mustParse(t, "let e = "+c.before+list+c.after+";").Stmts)
		}
		two, three := read(2), read(3)
		if strings.Contains(c.item, ":") { // keys and values are kept apart, so only their number is compared
			if got, want := len(read(n)), len(two)+(n-2)*(len(three)-len(two)); got != want {
				t.Errorf("a long run of %s has size %d, want %d", c.item, got, want)
			}
			continue
		}
		split := 0
		for two[split] == three[split] {
			split++
		}
		want := two[:split] + strings.Repeat(three[split:split+len(three)-len(two)], n-2) + two[split:]
		if got := read(n); got != want {
			t.Errorf("a long run of %s reads as %.200s, want %.200s", c.item, got, want)
		}
	}
}

func TestALongBoundEndsAtTheNext(t *testing.T) {
	sum := strings.Repeat("1 + ", pieceLength/3) + "1"
	p := mustParse(t, "param p >= "+sum+" <= "+sum+" = "+sum+";").Stmts[0].(*ast.Param)
	if len(p.Bounds) != 2 || p.Bounds[1].Value.Span().Text() != sum || p.Value.Span().Text() != sum {
		t.Errorf("got %s", shape(p))
	}
}

func TestErrorsInLongStatementsArePlacedExactly(t *testing.T) {
	list, sum := strings.Repeat("1, ", pieceLength), strings.Repeat("x + ", pieceLength)
	for _, text := range []string{
		"[" + list + "1 ‸2, 3]", "[" + list + "‸, 3]", "[" + list + "1 + ‸]", "[" + list + "1‸: 2]", "[" + list + "1‸; 2]",
		"{1: 2, ‸" + list + "}", "{1: 2‸: 3, " + list + "}", "[" + list + "(1, 2‸]]", "[" + list + "1‸;", "[" + list + "f‸{1}, 2]",
		sum + "2 ‸y + " + sum + "1", sum + "‸* " + sum + "1", sum + "(1 + " + sum + "1‸;",
	} {
		text = "let e = " + text + ";"
		_, errs := parseText(t, strings.Replace(text, "‸", "", 1))
		if want := strings.Index(text, "‸"); len(errs) != 1 || int(errs[0].Span.Start) != want {
			t.Errorf("got %v, want one error at byte %d, before %.20s", errs, want, text[want:])
		}
	}
}

func TestLimits(t *testing.T) {
	nest := func(open, closer string, n int) string {
		return "let e = " + strings.Repeat(open, n) + "1" + strings.Repeat(closer, n) + "; var x binary;"
	}
	for _, c := range [][2]string{
		{"(", ")"}, {"x[", "]"}, {"{1: ", "}"}, {"-", ""}, {"not ", ""}, {"2^-", ""},
		{"if a then 1 else ", ""}, {"if ", " then 1 else 2"}, {"if a then ", " else 2"},
	} {
		mustParse(t, nest(c[0], c[1], limit.Nesting))
		for _, n := range []int{limit.Nesting + 1, 5000} {
			file, errs := parseText(t, nest(c[0], c[1], n))
			if len(errs) != 1 || !strings.Contains(errs[0].Text, "nested more than") || len(file.Stmts) != 2 {
				t.Errorf("%d of %q give %.300v", n, c[0], errs)
			}
		}
	}
	if _, errs := parseText(t, "check 1"+strings.Repeat("<1", maxFed)+";"); len(errs) != 1 || !strings.Contains(errs[0].Text, "too many parts") {
		t.Errorf("an endless relation gives %v", errs)
	}
	if _, errs := parseText(t, strings.Repeat("?;", 10*maxErrors)); len(errs) != maxErrors {
		t.Errorf("got %d errors, want the cap", len(errs))
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if file, err := Parse(ctx, "m.cip", "var x binary;", Options{}); !errors.Is(err, context.Canceled) || len(seal.Open(file).Stmts) != 0 {
		t.Errorf("got %v", err)
	}
	if out, err := Format(ctx, "m.cip", "var x binary;", Options{}); !errors.Is(err, context.Canceled) || out != "" {
		t.Errorf("Format gives %q, %v", out, err)
	}
}

func numbers(n int) string { return "param p[I] = [" + strings.Repeat("1234, ", n) + "];" }

func TestAMillionNumbersTakeLittleMemory(t *testing.T) {
	const n = 1_000_000
	text := numbers(n)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	list := mustParse(t, text).Stmts[0].(*ast.Param).Value.(*ast.List)
	runtime.ReadMemStats(&after)
	if each := (after.TotalAlloc - before.TotalAlloc) / n; len(list.Items) != n || each > 100 {
		t.Errorf("%d numbers, with %d bytes allocated for each", len(list.Items), each)
	}
}

// The grammar allocates hundreds of times for each token that it sees.
func TestIrregularSumsShareOutlines(t *testing.T) {
	const n = 20_000
	rng, text := rand.New(rand.NewPCG(1, 2)), []byte("maximize 0")
	for range n {
		text = append(text, []string{" + x[1]", " - 3 * x[2]", " + y", " + 2 * z[1, 2]"}[rng.IntN(4)]...)
	}
	if each := testing.AllocsPerRun(1, func() { mustParse(t, string(text)+";") }) / n; each > 30 {
		t.Errorf("%.0f allocations for each term", each)
	}
}

func BenchmarkGrammar(b *testing.B) {
	for b.Loop() {
		buildGrammars()
	}
}

func BenchmarkParse(b *testing.B) {
	const row = "subject to c[i in I]: sum(w[i, j] * x[j] for j in J) <= 10;\n"
	for name, text := range map[string]string{
		"small":      strings.Repeat(row, 8),
		"numbers":    numbers(1_000_000),
		"terms":      "maximize 0" + strings.Repeat(" + 12 * x[34]", 100_000) + ";",
		"statements": strings.Repeat("subject to c: x[1] + 2 * x[2] <= 3;\n", 100_000),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				mustParse(b, text)
			}
		})
	}
}
