package lang_test

import (
	"context"
	"fmt"
	"log"

	"cipc/lang"
)

func ExampleFormat() {
	out, err := lang.Format(context.Background(), "model.cip", "var x[1 .. 3] binary;maximize 2*x[1]−x[2]; # profit", lang.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(out)
	// Output:
	// var x[1..3] binary;
	// maximize 2 * x[1] - x[2];  # profit
}

func ExampleDiagnostics() {
	_, err := lang.Parse(context.Background(), "model.cip", "var x binary\nmaximize x ** 2;", lang.Options{})
	for _, d := range lang.Diagnostics(err) {
		fmt.Printf("line %d, column %d: %s (%s)\n", d.Line, d.Column, d.Message, d.Hint)
	}
	// Output:
	// line 1, column 13: missing `;` (end every statement with a semicolon)
	// line 2, column 12: `**` is not part of this language (write `^` for a power)
}
