package ref_test

import (
	"bufio"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fixity-kit/fixity/ref"
)

func TestServe(t *testing.T) {
	requests := `{"id":1,"program":"a = 7 // 2; a"}` + "\r\n\n" + `{"id":"two","program":"a","more":[]}
{"id":3,"program":"7 // -2"}
{"id":4,"program":"2 ** 0.5"}
{"id":5,"program":"'<\\xff'"}`
	want := `{"id":1,"type":"int","value":"3"}
{"id":"two","error":"runtime","message":"1:1: runtime error: \"a\": A name needs a value. [event.unset]"}
{"id":3,"type":"int","value":"-4","open":"div.negative"}
{"id":4,"type":"float","value":"1.4142135623730951","approx":true}
{"id":5,"type":"str","hex":"3cff"}
`
	var out strings.Builder
	if err := ref.New(load(t, supple)).Serve(strings.NewReader(requests), &out); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, out.String()); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func TestServeStopsAtALineThatIsNoRequest(t *testing.T) {
	for _, line := range []string{"1 + 1", `{"id":2}`, `{"id":2,"program":"1`} {
		var out strings.Builder
		err := ref.New(load(t, supple)).Serve(strings.NewReader(`{"id":1,"program":"1"}`+"\n"+line+"\n"), &out)
		if err == nil || !strings.Contains(err.Error(), "line 2") || strings.Count(out.String(), "\n") != 1 {
			t.Errorf("after %s, the output is %q and the error %v; want one answer and an error on line 2", line, &out, err)
		}
	}
}

func TestServeAnswersBeforeItsInputEnds(t *testing.T) {
	r := ref.New(load(t, supple))
	in, requests := io.Pipe()
	replies, out := io.Pipe()
	go func() { out.CloseWithError(r.Serve(in, out)) }()
	defer func() { _ = requests.Close() }()

	if _, err := io.WriteString(requests, `{"id":1,"program":"1"}`+"\n"+`{"id":2,`); err != nil {
		t.Fatal(err)
	}
	if got, err := bufio.NewReader(replies).ReadString('\n'); got != `{"id":1,"type":"int","value":"1"}`+"\n" {
		t.Errorf("got %q, %v", got, err)
	}
}
