//go:build unix

package atomicfile

import (
	"io"
	"os"
	"syscall"
	"testing"
)

func TestAFileThatCannotBeReplacedIsOverwritten(t *testing.T) {
	for name, obstruct := range map[string]func(t *testing.T){
		"mount point": func(t *testing.T) {
			rename = func(string, string) error { return syscall.EBUSY }
			t.Cleanup(func() { rename = os.Rename })
		},
		"read-only folder": func(t *testing.T) { // which does not hold back root
			if err := os.Chmod(".", 0o500); err != nil {
				t.Fatal(err)
			}
			t.Cleanup(func() { _ = os.Chmod(".", 0o700) })
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := os.WriteFile("f", []byte("old"), 0o600); err != nil {
				t.Fatal(err)
			}
			obstruct(t)
			if err := Check("f"); err != nil {
				t.Error(err)
			}
			for _, want := range []string{"longer text", "short", ""} {
				err := Write("f", func(w io.Writer) error {
					_, err := io.WriteString(w, want)
					return err
				})
				got, _ := os.ReadFile("f")
				if all, _ := os.ReadDir("."); err != nil || string(got) != want || len(all) != 1 {
					t.Errorf("got %q (%v), want %q; the folder has %v", got, err, want, all)
				}
			}
		})
	}
}
