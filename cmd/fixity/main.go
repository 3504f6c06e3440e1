// Command fixity is a reference interpreter and conformance kit for operator semantics.
package main

import (
	"fmt"
	"os"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
)

func main() {
	if len(os.Args) != 3 || os.Args[1] != "serve" {
		fmt.Fprintln(os.Stderr, "usage: fixity serve DIALECT")
		os.Exit(2)
	}
	d, err := spec.Load(os.Args[2])
	if err == nil {
		err = ref.New(d).Serve(os.Stdin, os.Stdout)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}
