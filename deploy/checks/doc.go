// Package checks holds the tests that keep deploy/ and docs/operations.md true to
// the schedd binary. It is a module of its own, so that the service does not depend
// on Kubernetes. Go's test cache does not see the binary change, so run:
//
//	go -C deploy/checks test -count=1 ./...
package checks
