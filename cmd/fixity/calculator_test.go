package main

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

func init() { commands["calc"] = calculate }

// calculate is a TRIK calculator that knows only arithmetic. It prints the
// value of its last argument. With --careless, a remainder by zero panics.
func calculate() {
	c := calculator{careless: os.Args[1] == "--careless"}
	c.tokens = append(regexp.MustCompile(`\d+(\.\d+)?|//|\S`).FindAllString(os.Args[len(os.Args)-1], -1), "")
	result := c.sum()
	c.demand(c.tokens[0] == "")
	if result.whole {
		fmt.Println(int32(int64(result.value)))
	} else {
		fmt.Println(result.value)
	}
}

type calculator struct {
	tokens   []string
	careless bool
}

type number struct {
	value float64
	whole bool
}

func (c *calculator) demand(holds bool) {
	if !holds {
		fmt.Fprintln(os.Stderr, "calc: cannot do that")
		os.Exit(1)
	}
}

func (c *calculator) accept(choices ...string) string {
	if token := c.tokens[0]; slices.Contains(choices, token) {
		c.tokens = c.tokens[1:]
		return token
	}
	return ""
}

func (c *calculator) sum() number     { return c.chain(c.product, "+", "-") }
func (c *calculator) product() number { return c.chain(c.signed, "*", "/", "//", "%") }

func (c *calculator) chain(operand func() number, operators ...string) number {
	left := operand()
	for op := c.accept(operators...); op != ""; op = c.accept(operators...) {
		left = c.apply(op, left, operand())
	}
	return left
}

func (c *calculator) apply(op string, a, b number) number {
	x, y, whole := a.value, b.value, a.whole && b.whole
	if strings.ContainsAny(op, "/%") {
		c.demand((op == "/" || whole) && (y != 0 || op == "%" && c.careless))
	}
	switch op {
	case "+":
		return signless(x+y, whole)
	case "-":
		return signless(x-y, whole)
	case "*":
		return signless(x*y, whole)
	case "/":
		return number{x / y, false}
	case "//":
		return number{float64(int64(x) / int64(y)), true}
	default:
		return number{float64(int64(x) % int64(y)), true}
	}
}

func signless(value float64, whole bool) number {
	if whole && value == 0 {
		value = math.Abs(value)
	}
	return number{value, whole}
}

func (c *calculator) signed() number {
	if c.accept("-") != "" {
		n := c.signed()
		return signless(-n.value, n.whole)
	}
	if c.accept("(") != "" {
		n := c.sum()
		c.demand(c.accept(")") != "")
		return n
	}
	token := c.tokens[0]
	value, err := strconv.ParseFloat(token, 64)
	c.demand(err == nil || math.IsInf(value, 0))
	c.tokens = c.tokens[1:]
	return number{value, !strings.Contains(token, ".")}
}
