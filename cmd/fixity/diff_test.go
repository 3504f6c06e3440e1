package main

import (
	"io"
	"log"
	"os"
	"strconv"
	"time"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
)

func init() { commands["counted"], commands["await"] = serveCounted, awaitFile }

// serveCounted DIALECT N FILE is the reference, which makes FILE once it has read N bytes of requests.
func serveCounted() {
	d, err := spec.Load(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	n, _ := strconv.Atoi(os.Args[2])
	if err := ref.New(d).Serve(io.TeeReader(os.Stdin, &countdown{n, os.Args[3]}), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// A countdown makes a file once it has been written that many bytes.
type countdown struct {
	bytes int
	file  string
}

func (c *countdown) Write(p []byte) (int, error) {
	if c.bytes -= len(p); c.bytes > 0 {
		return len(p), nil
	}
	return len(p), os.WriteFile(c.file, nil, 0o600)
}

// awaitFile FILE ends once the file exists.
func awaitFile() {
	const pause, tries = 20 * time.Millisecond, 3000
	for range tries {
		if _, err := os.Stat(os.Args[1]); err == nil {
			return
		}
		time.Sleep(pause)
	}
	log.Fatal(os.Args[1], " was never made")
}
