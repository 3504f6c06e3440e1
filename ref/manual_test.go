package ref_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/fixity-kit/fixity/spec"
)

func TestManualExamples(t *testing.T) {
	manual, err := os.ReadFile("../spec/README.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```toml\r?\n(.*?)```")
	for _, heading := range []string{"Variants", "Recipes"} {
		t.Run(heading, func(t *testing.T) {
			_, section, _ := strings.Cut(string(manual), "\n## "+heading)
			section, _, _ = strings.Cut(section, "\n## ")
			var text []byte
			for _, block := range blocks.FindAllStringSubmatch(section, -1) {
				text = append(text, block[1]...)
			}
			d, err := spec.Parse(heading, text)
			if err != nil {
				t.Fatal(err)
			}
			checkExamples(t, d)
		})
	}
}
