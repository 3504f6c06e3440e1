// Package spelling finds the word that was meant.
package spelling

import "strings"

// Nearest returns the choice that word is most likely a misspelling of, if there is one.
func Nearest[S ~string](word S, choices []S) (nearest S, ok bool) {
	const longest = 64
	best := min(len(word)/3+1, 3) + 1
	for _, choice := range choices {
		if len(word) > longest || len(choice) > longest {
			continue
		}
		if d := editDistance(strings.ToLower(string(word)), string(choice)); d < best && d < len(choice) {
			nearest, best, ok = choice, d, true
		}
	}
	return nearest, ok
}

// editDistance counts the bytes to insert, delete or replace to turn a into b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
