// Package examples holds sample requests, which the planning page offers.
package examples

import "embed"

// Files has every request and table of this directory.
//
//go:embed *.json *.csv
var Files embed.FS
