# The usual tasks. `make` lists them. Nothing here is needed to build or test: go does both.
.PHONY: help run build test lint race fuzz bench ci

# The packages that test, lint and fuzz work on.
PKG ?= ./...
# How many cases fuzz draws for each property, and from which seed; 0 is a fresh one.
CHECKS ?= 10000
SEED ?= 0
# The benchmarks that bench runs, each a folder of bench/.
BENCH ?= allocation carousel pull lemon sockets live

help:
	@sed -n 's/^\([a-z]*\):.*## /\1\t/p' Makefile

run: ## Serve on 127.0.0.1:8080
	go run ./cmd/schedd

build: ## Build ./schedd
	CGO_ENABLED=0 go build -o schedd ./cmd/schedd

test: ## Run the tests; properties get the same cases every time
	go test $(PKG)

lint: ## Run go vet and golangci-lint
	go vet $(PKG)
	golangci-lint run $(PKG)

race: ## Run the concurrent packages under the race detector, which needs gcc
	CGO_ENABLED=1 go test -race -run SamePlanEverywhere ./cmd/schedd
	CGO_ENABLED=1 go test -race ./internal/engine ./internal/handlers ./internal/jobs ./internal/store ./internal/webhooks

# A failure prints its seed; SEED=that repeats it.
fuzz: ## Run the packages that have property tests for longer, on fresh seeds
	RAPID_SEED=$(SEED) RAPID_CHECKS=$(CHECKS) go test -count 1 -timeout 0 \
	  $$(go list -f '{{.ImportPath}} {{.TestImports}} {{.XTestImports}}' $(PKG) | awk '/pgregory.net\/rapid/ {print $$1}')

bench: ## Run the benchmarks on generated cases; lemon needs g++ and liblemon-dev
	for name in $(BENCH); do go run ./bench/$$name || exit; done

ci: ## Install what CI needs on Debian, and run every check
	.ci/run
