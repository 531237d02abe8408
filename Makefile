PREFIX ?= /usr/local
GO ?= go
GOLANGCI_LINT ?= golangci-lint

# The latest tag v1.2.3 gives 1.2.3; before the first tag, the commit names the build.
VERSION ?= $(or $(patsubst v%,%,$(shell git describe --tags --match 'v[0-9]*' --dirty 2>/dev/null)),\
	$(shell TZ=UTC git log -1 --abbrev=12 --date=format-local:%Y%m%d%H%M%S --format=0.0.0-%cd-%h 2>/dev/null),0.0.0-devel)
BUILD = CGO_ENABLED=0 $(GO) build -trimpath -ldflags '-s -w -X stwatch/internal/version.stamp=$(strip $(VERSION))'

.PHONY: build test lint bench install uninstall clean

build:
	$(BUILD) -o bin/stwatch ./cmd/stwatch

# STWATCH_CORPUS, if set, names a folder of real networks to check as well.
test:
	$(GO) test ./...

lint:
	$(GOLANGCI_LINT) run ./...

# MSTISOLVER, if set, names the peer's binary to run side by side. BENCH picks benchmarks.
BENCH ?= .
bench: export STWATCH_CORPUS ?= $(wildcard ../shared)
bench: export MSTISOLVER := $(if $(findstring /,$(MSTISOLVER)),$(abspath $(MSTISOLVER)),$(MSTISOLVER))
bench:
	$(GO) test ./bench -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 0

install: build
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/stwatch "$(DESTDIR)$(PREFIX)/bin/stwatch"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/stwatch"

clean:
	rm -rf bin dist
