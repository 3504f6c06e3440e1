package ref_test

import (
	"errors"
	"fmt"
	"log"
	"sync"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

func Example() {
	trik, err := spec.Load("trik")
	if err != nil {
		log.Fatal(err)
	}
	outcome := ref.New(trik).Eval("-7 // 2")
	n, _ := outcome.Value.Int64()
	fmt.Println(outcome.Value.Type().Name(), n)
	// Output: integer -3
}

// A program is compiled once, and may then run on many goroutines.
func ExampleProgram_Run() {
	trik, err := spec.Load("trik")
	if err != nil {
		log.Fatal(err)
	}
	tooNear, err := ref.New(trik).Compile("sensorA1 < 20", ref.Var{Name: "sensorA1", Type: trik.Type("integer")})
	if err != nil {
		log.Fatal(err)
	}

	readings := []int64{80, 35, 12}
	stop := make([]bool, len(readings))
	var robots sync.WaitGroup
	for i, reading := range readings {
		robots.Go(func() {
			outcome := tooNear.Run(value.Int(reading))
			stop[i] = outcome.Err != nil || outcome.Value.Bool()
		})
	}
	robots.Wait()
	fmt.Println(stop)
	// Output: [false false true]
}

func ExampleError() {
	trik, err := spec.Load("trik")
	if err != nil {
		log.Fatal(err)
	}
	_, err = ref.New(trik).Compile("speed = 50\nspeed + 'fast'")
	if fault, ok := errors.AsType[*ref.Error](err); ok {
		fmt.Println(fault.Class, "error at line", fault.Line, "column", fault.Column, "by rule", fault.Rule.ID)
	}
	// Output: type error at line 2 column 7 by rule add.mismatch
}

func ExampleOutcome() {
	trik, err := spec.Load("trik")
	if err != nil {
		log.Fatal(err)
	}
	outcome := ref.New(trik).Eval("2147483647 + 1")
	fmt.Println(outcome.Value, "is left open by", outcome.Open.ID)
	// Output: integer -2147483648 is left open by event.overflow
}
