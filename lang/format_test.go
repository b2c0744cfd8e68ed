package lang

import (
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cipc/internal/ast"
	"cipc/internal/diag"
	"cipc/internal/limit"
	"cipc/internal/textfile"
)

func readFile(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func mustFormat(t *testing.T, text string) string {
	t.Helper()
	out, err := Format(t.Context(), "m.cip", text, Options{})
	if err != nil {
		t.Fatalf("%v\nin %s", err, text)
	}
	return out
}

func comments(file *ast.File) []string {
	var texts []string
	for _, c := range file.Comments {
		texts = append(texts, strings.TrimSpace(c.Text()))
	}
	return texts
}

// checkFormat formats a sound model, and checks that this keeps the meaning and the comments and is stable.
func checkFormat(t *testing.T, text string) string {
	t.Helper()
	out := mustFormat(t, text)
	before, after := mustParse(t, text), mustParse(t, out)
	if shape(before.Stmts) != shape(after.Stmts) || !slices.Equal(comments(before), comments(after)) {
		t.Fatalf("the meaning or the comments of\n%s\nchange in\n%s", text, out)
	}
	if diff := cmp.Diff(out, mustFormat(t, out)); diff != "" {
		t.Fatalf("a second pass over\n%s\nchanges it:\n%s", text, diff)
	}
	return out
}

func TestLayout(t *testing.T) {
	messy, want := readFile(t, "testdata/format/messy.cip"), readFile(t, "testdata/format/tidy.cip")
	for _, text := range []string{messy, "\ufeff" + strings.ReplaceAll(messy, "\n", "\r\n")} {
		if diff := cmp.Diff(want, checkFormat(t, text)); diff != "" {
			t.Error(diff)
		}
	}
}

func TestFormatRefusesSyntaxErrors(t *testing.T) {
	if out, err := Format(t.Context(), "m.cip", "var x binary\nlet y = ;", Options{}); out != "" || len(Diagnostics(err)) != 2 {
		t.Errorf("got %q, %v", out, err)
	}
}

func TestFormatHonoursTheSizeLimit(t *testing.T) {
	text := strings.Repeat(";", limit.Scale(1).Members()) + "var x binary;"
	if _, err := Format(t.Context(), "m.cip", text, Options{}); err == nil {
		t.Error("a model beyond the limit was formatted")
	}
	if out, err := Format(t.Context(), "m.cip", text, Options{SizeLimit: 2}); out != "var x binary;\n" {
		t.Errorf("with a raised limit, got %q, %v", out, err)
	}
}

// rules generate models. A word in capitals is replaced by one of its alternatives; the first is the simplest.
var rules = map[string][]string{
	"STATEMENT": {
		"var NAME INDEX binary ;", "var NAME integer in 0 .. ATOM ;", "set NAME INDEX within ATOM = EXPR ;",
		`param NAME INDEX >= ATOM default ATOM from "f.csv" sheet “s” ( NAME , "b-c" -> * ) ;`, "param NAME = ATOM ;",
		"let NAME INDEX = EXPR ;", "maximize NAME : EXPR ;", "minimise - EXPR ;", "subject to NAME INDEX : EXPR ;",
		"subject to EXPR ;", `check EXPR , "why" ;`, ";",
	},
	"INDEX":   {"", "[ CLAUSES ]", "[ NAME , NAME ]"},
	"CLAUSES": {"NAME in NAME", "( NAME , NAME ) in ATOM if EXPR", "NAME in ATOM , CLAUSES"},
	"EXPR":    {"ATOM", "EXPR OP EXPR", "EXPR OP EXPR", "EXPR + EXPR + EXPR", "- EXPR", "not EXPR", "if EXPR then EXPR else EXPR"},
	"OP":      {"+", "-", "*", "^", "div", "<=", "≥", "=", "==", "in", "not in", "and", "xor", "=>", "<=>", "union"},
	"ATOM": {
		"NAME", "NUMBER", `"a#;"`, "( EXPR )", "NAME [ ITEMS ]", "NAME ( ITEMS )", "[ ITEMS , ]", "{ }", "{ ITEMS }",
		"{ ATOM : EXPR , NUMBER : ATOM }", "sum ( EXPR for CLAUSES )", "{ EXPR for CLAUSES for CLAUSES }",
		"( NUMBER .. NUMBER step ATOM )",
	},
	"ITEMS":  {"EXPR", "EXPR , ITEMS", "NUMBER , NUMBER , NUMBER , ITEMS"},
	"NUMBER": {"1", "250", "3.", ".5", "1e-8"},
	"NAME":   {"x", "capacity", "a_rather_long_name", "値", "set", "step", "diff", "from", "subject"},
}

func expand(rng *rand.Rand, word string, depth int) []string {
	choices, ok := rules[word]
	if !ok {
		return []string{word}
	}
	choice := choices[0]
	if depth > 0 || word == "NAME" {
		choice = choices[rng.IntN(len(choices))]
	}
	var words []string
	for part := range strings.FieldsSeq(choice) {
		words = append(words, expand(rng, part, depth-1)...)
	}
	return words
}

func TestFormatKeepsMeaningAndComments(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	gaps := []string{"\n", "\n\n\n", "\t", " # after\n", "\n# alone\n", "#\n\n # two ;\n"}
	for range 400 {
		var text strings.Builder
		rarity := 2 + rng.IntN(40)
		for range 3 {
			for _, word := range expand(rng, "STATEMENT", 1+rng.IntN(6)) {
				text.WriteString(word + " ")
				if rng.IntN(rarity) == 0 {
					text.WriteString(gaps[rng.IntN(len(gaps))])
				}
			}
		}
		checkFormat(t, text.String())
	}
}

func TestLayoutIgnoresTheOriginalAndFitsTheLine(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 400 {
		words := expand(rng, "STATEMENT", 1+rng.IntN(5))
		out := checkFormat(t, strings.Join(words, " "))
		if other := mustFormat(t, strings.Join(words, "\n\n\t")); other != out {
			t.Fatalf("one statement has two layouts:\n%s\n%s", out, other)
		}
		for line := range strings.Lines(out) {
			if diag.Width(line) > 101 || strings.HasSuffix(line, " \n") {
				t.Fatalf("bad line %q in\n%s", line, out)
			}
		}
	}
}

// FuzzParse checks that any text gives errors that can be printed, or else a model that formats soundly.
func FuzzParse(f *testing.F) {
	paths, err := filepath.Glob("testdata/*/*.cip")
	if err != nil {
		f.Fatal(err)
	}
	for _, path := range paths {
		for line := range strings.Lines(readFile(f, path)) {
			code, _, _ := strings.Cut(line, "###")
			f.Add(code, uint8(0))
		}
	}
	f.Add("let a = [1, |(2, -3), |4];", uint8(200))
	f.Add("let a = 1| + 2 * x[1]| <= 3;", uint8(200))
	f.Fuzz(func(t *testing.T, text string, repeats uint8) {
		// The part between two bars is repeated, to reach the code for long statements.
		if parts := strings.Split(text, "|"); len(parts) == 3 {
			text = parts[0] + strings.Repeat(parts[1], int(repeats)) + parts[2]
		}
		file, errs := parseText(t, text)
		if err := diag.Print(io.Discard, errs, false); err != nil {
			t.Fatal(err)
		}
		if errs != nil {
			return
		}
		if slices.ContainsFunc(file.Stmts, func(s ast.Stmt) bool { _, bad := s.(*ast.Bad); return bad }) {
			t.Fatal("a statement was dropped with no error")
		}
		if source, err := textfile.Decode(t.Context(), "m.cip", []byte(text), 0); err == nil && source.Text == text {
			checkFormat(t, text)
		}
	})
}
