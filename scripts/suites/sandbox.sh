#!/usr/bin/env bash
# The browser sandbox: lint, types, and Chromium against acb serve, acb play and the Worker
source scripts/lib.sh
need go node npm python3-venv "${CHROMIUM:-chromium}"
npm_install .
scripts/build --assets

# No other suite lints the Go code that compiles only for WebAssembly, or this Python.
go_tool github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0 >/dev/null
GOOS=wasip1 GOARCH=wasm golangci_lint ./site/sandbox/internal/{engine,house}wasm ./bots/go/{module,cmd/wasm}
harness=site/sandbox/src/play/harness.py ruff=$(python_tool ruff==0.14.0)
"$ruff" check --quiet --no-cache --config bots/python/ruff.toml "$harness"
"$ruff" format --quiet --no-cache --diff --config bots/python/ruff.toml "$harness"
MYPYPATH=bots/python "$(python_tool mypy==2.4.1)" --strict --cache-dir "$TOOLS/mypy-sandbox" "$harness"

cd site/sandbox
../node_modules/.bin/biome ci --error-on-warnings .
../node_modules/.bin/tsc
../node_modules/.bin/vitest run --project browser
