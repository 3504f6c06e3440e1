//go:build race

package fuzz_test

// The race detector makes the tests ten times slower, and a race does not depend on the dialect.
func init() { dialects = []string{"trik", "lua51", "bash"} }
