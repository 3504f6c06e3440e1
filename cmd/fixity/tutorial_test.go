package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestTutorial follows the manual's tutorial as a reader would. A console block is run, a diff
// is applied to the file named after its language, and any other block is added to that file.
func TestTutorial(t *testing.T) {
	needPrograms(t, "sh", "python3", "go")
	t.Parallel()
	manual, err := os.ReadFile("../../spec/README.md")
	if err != nil {
		t.Fatal(err)
	}
	_, tutorial, _ := strings.Cut(strings.ReplaceAll(string(manual), "\r\n", "\n"), "\n## Tutorial\n")
	tutorial, _, _ = strings.Cut(tutorial, "\n## ")
	blocks := regexp.MustCompile("(?s)```(\\w+) (\\S+)\n(.*?)```").FindAllStringSubmatch(tutorial, -1)
	if len(blocks) == 0 || 2*len(blocks) != strings.Count(tutorial, "```") {
		t.Fatal("each block of the tutorial needs a language, and then a file's name or the word tutorial")
	}
	dir := t.TempDir()
	for _, block := range blocks {
		if language, name, text := block[1], block[2], block[3]; language == "console" {
			followTranscript(t, dir, text)
		} else {
			followEdit(t, filepath.Join(dir, name), language, text)
		}
	}
}

func followEdit(t *testing.T, path, language, text string) {
	t.Helper()
	old, err := os.ReadFile(path)
	if err != nil && !os.IsNotExist(err) {
		t.Fatal(err)
	}
	edited := string(old) + text
	if language == "diff" {
		removed, added, _ := strings.Cut(strings.TrimPrefix(text, "-"), "\n+")
		edited = strings.Replace(string(old), removed+"\n", added, 1)
	}
	if err := os.WriteFile(path, []byte(edited), 0o666); err != nil {
		t.Fatal(err)
	}
}
