package report

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"cipc/cmd/internal/result"
	"cipc/compiler"
	"cipc/corecore"
	"cipc/internal/seal"
	"cipc/internal/testenv"
	"cipc/normalize"
)

// solved returns the report on a model.
func solved(t *testing.T, text string, options corecore.Options) *Report {
	t.Helper()
	model, err := compiler.Load(t.Context(), "<b>model.cip", compiler.Options{Text: []byte(text)})
	if err != nil {
		t.Fatal(err)
	}
	problem, err := normalize.Standardize(t.Context(), model, normalize.Options{})
	if err != nil {
		t.Fatal(err)
	}
	found, err := corecore.Solve(t.Context(), problem, options)
	if err != nil {
		t.Fatal(err)
	}
	r := &Report{Result: result.Solved(found, options.Solutions > 0)}
	r.Elapsed = time.Second
	if ranking, err := corecore.Rank(t.Context(), problem, options); err == nil && found.Best != nil {
		r.Order, r.Chosen = &result.Order{Ranking: seal.Open(ranking), Form: seal.Open(problem)}, seal.Open(problem).Encode(seal.Open(found.Best).Values)
	}
	return r
}

type browser struct {
	*testing.T
	ctx context.Context
}

func openBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testenv.Program(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // without which it does not start as root
	}
	ctx, release := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(release)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return ctx
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func (b browser) show(r *Report) {
	b.Helper()
	var page bytes.Buffer
	path := filepath.Join(b.TempDir(), "report.html")
	if err := r.Write(&page); err != nil {
		b.Fatal(err)
	}
	if err := os.WriteFile(path, page.Bytes(), 0o600); err != nil {
		b.Fatal(err)
	}
	b.do(chromedp.EmulateViewport(1200, 900), chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()))
}

// expect checks a JavaScript expression, once the page has been painted.
func (b browser) expect(expression, want string) {
	b.Helper()
	script := fmt.Sprintf("new Promise(painted => requestAnimationFrame(() => setTimeout(painted))).then(() => String(%s))", expression)
	if got, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](script, chromedp.EvalAwaitPromise)); err != nil || got != want {
		b.Errorf("%s is %q (%v), want %q", expression, got, err, want)
	}
}

func texts(selector string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].map(node => node.textContent).join("|")`, selector)
}

func count(selector string) string {
	return fmt.Sprintf("document.querySelectorAll(%q).length", selector)
}

func TestInBrowser(t *testing.T) {
	ctx := openBrowser(t)

	t.Run("knapsack", func(t *testing.T) {
		b := browser{t, ctx}
		b.show(solved(t, `
			set Items = {"tent", "</script><img src=x>", "{{data}}"};
			param worth[Items] = [7, 4, 4];
			param weight[Items] = [3, 2, 2];
			var take[Items] binary;
			let load = sum(weight[i] * take[i] for i in Items);
			maximize sum(worth[i] * take[i] for i in Items);
			subject to room: load <= 4;
			subject to few: sum(take[i] for i in Items) <= 8;`, corecore.Options{Solutions: 2}))
		b.expect(texts("h1"), "<b>model optimal")
		b.expect(texts("dd"), "8|8|0%|9|1.000")
		b.expect(texts("#variables td"), `take["</script><img src=x>"]|1|take["{{data}}"]|1`)
		b.expect(texts("#constraints td"), "room|4|<= 4|0|100%|few|2|<= 8|6|25%")
		b.expect(texts("#expressions td"), "load|4")
		b.expect(texts("#solutions td:nth-child(2)"), "8|7")
		b.expect(count("img, b"), "0")
		b.expect(count("#order :is(path.lp, path.chosen, rect.core, rect.split)"), "4")
		b.expect(count("#history circle"), "2")
		b.expect(`performance.getEntriesByType("resource").length`, "0")

		b.do(chromedp.Click("#variables [type=checkbox]"), chromedp.SendKeys("#variables [type=search]", "TENT"))
		b.expect(texts("#variables td"), `take["tent"]|0`)
		b.do(chromedp.Click("#constraints th:nth-child(4) button"))
		b.expect(texts("#constraints td:first-child"), "few|room")

		b.do(chromedp.EmulateViewport(360, 700))
		b.expect("document.documentElement.scrollWidth <= innerWidth", "true")
	})

	t.Run("linear program", func(t *testing.T) {
		b := browser{t, ctx}
		b.show(solved(t, "var x continuous >= 0; minimize x; subject to need: 3 * x >= 1; subject to spare: x >= -1;", corecore.Options{}))
		b.expect(texts("#constraints td"), "need|1|>= 1|0|100%|0.333333333333333|spare|0.333333333333333|>= -1|1.33333333333333||0")
		b.expect(texts("#constraints th:last-child"), "Dual")
	})

	t.Run("conflict", func(t *testing.T) {
		b := browser{t, ctx}
		b.show(solved(t, "var x binary;\nsubject to on: x >= 1;\nsubject to off: x < 1;", corecore.Options{}))
		b.expect(texts("#conflict td"), "on|<b>model.cip:2|subject to on: x >= 1;|off|<b>model.cip:3|subject to off: x < 1;")
		b.expect(count("section:not([hidden])"), "1")
	})

	t.Run("large", func(t *testing.T) {
		b := browser{t, ctx}
		b.show(solved(t, "var x[1..100000] binary; maximize sum(x[j] for j in 1..100000);", corecore.Options{}))
		b.expect(texts("#variables .count"), "100,000 of 100,000")
		b.expect(count("*")+" < 1000", "true")
		b.do(chromedp.SendKeys("#variables [type=search]", "[99999]"))
		b.expect(texts("#variables td"), "x[99999]|1")
	})
}
