# Everyday tasks. `make help` lists them.

GO ?= go
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS := -X main.version=$(VERSION)
GROOMBOOK := bin/groombook$(shell $(GO) env GOEXE)
NPM := $(shell command -v npm 2>/dev/null)

GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
ACTIONLINT := github.com/rhysd/actionlint/cmd/actionlint@v1.7.12

# The packages that start goroutines.
CONCURRENT := $(wildcard ./grooming ./constructions/search ./internal/sweep ./internal/cache \
	./internal/records ./internal/preview ./internal/slurm)

.PHONY: build report install test lint bench browser-libraries clean help

build: browser-libraries ## build bin/groombook
	$(GO) build -ldflags '$(LDFLAGS)' -o $(GROOMBOOK) ./cmd/groombook

report: build ## build the shipped reports into output/
	$(GROOMBOOK) build -o output

install: browser-libraries ## install groombook where `go install` puts programs
	$(GO) install -ldflags '$(LDFLAGS)' ./cmd/groombook

test: browser-libraries ## run every test, and the race detector where cgo works
	$(GO) test ./...
	@if [ "$$($(GO) env CGO_ENABLED)" = 1 ] && command -v "$$($(GO) env CC)" >/dev/null; then \
		set -x; $(GO) test -race -short $(CONCURRENT); \
	else \
		echo "The race detector needs cgo and a C compiler: skipped."; \
	fi

lint: browser-libraries ## run go vet, golangci-lint, actionlint and the JavaScript type check
	$(GO) vet ./...
	GO=$(GO) scripts/run-tool $(GOLANGCI_LINT) run
	GO=$(GO) scripts/run-tool $(ACTIONLINT) .github/workflows/*.yml
ifneq ($(NPM),)
	cd templates && npm run --silent typecheck
else
	@echo "The JavaScript type check needs npm: skipped."
endif

bench: ## run the benchmark suite
	$(GO) test -run '^$$' -bench . -benchmem ./bench

# ECharts and KaTeX, staged where the binary embeds them. Without npm, pages load them from a CDN.
browser-libraries:
ifneq ($(NPM),)
browser-libraries: $(if $(wildcard templates/package.json),templates/node_modules/.package-lock.json)
	$(if $^,cd templates && npm run --silent stage)
endif

templates/node_modules/.package-lock.json: templates/package.json templates/package-lock.json
	cd templates && npm ci --no-audit --no-fund
	touch $@

clean: ## remove the binary and the archives
	rm -rf bin dist

help: ## list these tasks
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  make %-14s %s\n", $$1, $$2}' Makefile
