package report

import (
	"context"
	"encoding/json"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fixity-kit/fixity/testscript"
)

// inspect returns what testdata/inspect.html finds in a page, as JSON.
func inspect(t *testing.T, page string) []byte {
	browsers := []string{"chromium", "chromium-browser", "google-chrome"}
	i := slices.IndexFunc(browsers, func(name string) bool {
		_, err := exec.LookPath(name)
		return err == nil
	})
	if i < 0 && os.Getenv("CI") == "true" {
		t.Fatal("chromium is not installed")
	} else if i < 0 {
		t.Skip("chromium is not installed")
	}
	mux := http.NewServeMux()
	mux.Handle("/", http.FileServer(http.Dir("testdata")))
	mux.HandleFunc("/report", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, page) })
	server := httptest.NewServer(mux)
	defer server.Close()

	profile, err := os.MkdirTemp("", "fixity-chromium")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(profile) // not t.TempDir, which fails the test if a child of the browser still writes there
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--hide-scrollbars", "--user-data-dir=" + profile, "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	browser := exec.CommandContext(ctx, browsers[i], append(args, server.URL+"/inspect.html")...)
	var log strings.Builder
	browser.Stderr, browser.WaitDelay = &log, 10*time.Second
	dom, err := browser.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	_, found, _ := strings.Cut(string(dom), "<output>")
	found, _, _ = strings.Cut(found, "</output>")
	return []byte(html.UnescapeString(found))
}

func TestPageInChromium(t *testing.T) {
	runs := []Run{hostile(t)}
	for range 8 {
		runs = append(runs, sample(t))
	}
	runs[1].Findings[0].Program = "\n1"
	s := Summarize(runs)
	baseline := []Run{hostile(t), sample(t)}
	baseline[0].Findings = nil
	if err := s.Compare(baseline); err != nil {
		t.Fatal(err)
	}
	var views []struct {
		Overflow, Foreign, BrokenLinks, DoubledIDs, LinkedFindings int
		Dark                                                       bool
		Programs                                                   []string
	}
	if err := json.Unmarshal(inspect(t, rendered(t, s.HTML)), &views); err != nil || len(views) != 3 {
		t.Fatalf("got %d views, error %v", len(views), err)
	}
	const findings = 6 + 8*4
	for i, v := range views {
		kept := slices.Contains(v.Programs, "\n1") && slices.ContainsFunc(v.Programs, func(p string) bool { return strings.HasPrefix(p, markup+`\x00\x1b`) })
		if v.Programs = nil; !kept || v.Overflow+v.Foreign+v.BrokenLinks+v.DoubledIDs != 0 || v.LinkedFindings != findings || v.Dark != (i == 1) {
			t.Errorf("view %d: programs kept as text: %v; %+v", i, kept, v)
		}
	}
}

func TestAgreementNeverRoundsUpToAll(t *testing.T) {
	for want, r := range map[string]*testscript.Report{"99.9%": {Passed: 99999, Known: 1}, "100%": {Passed: 7, Open: 1}, "–": {Open: 1}} {
		if got := (&Column{Run: Run{Report: r}}).Agreement(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
