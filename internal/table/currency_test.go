package table

import (
	"strings"
	"testing"

	"cipc/internal/diag"
)

func TestMixedCurrenciesDrawOneWarning(t *testing.T) {
	for column, want := range map[string]int{
		"$5 €7 £9": 1, "7 5€ 8$": 1, "$5 7 ($9)": 0, "$5 ＄7": 0,
	} {
		source := &diag.Source{Name: "t.csv", Text: "v\n" + strings.ReplaceAll(column, " ", "\n")}
		table, err := FromText(source).Table(t.Context(), "v")
		if err != nil {
			t.Fatal(err)
		}
		for row, err := range table.Rows() {
			if err != nil {
				t.Fatal(err)
			}
			if _, err := table.Number(row[0]); err != nil {
				t.Fatal(err)
			}
		}
		if len(table.Warnings) != want {
			t.Errorf("%s: got the warnings %v, want %d", column, table.Warnings, want)
		}
	}
}
