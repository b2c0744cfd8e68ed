// Command cipc compiles and solves 0/1, integer and mixed programs. Run `cipc help` for its commands.
package main

import (
	"os"

	"cipc/cmd/internal/cli"
)

func main() { os.Exit(cli.Main()) }
