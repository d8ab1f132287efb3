#!/usr/bin/env bash
# The jail, and a whole cycle of evolution against a model on loopback
source scripts/lib.sh
need go bwrap python3 rustc cc php javac node npm
npm_install .
export ACB_TSC="$PWD/node_modules/.bin/tsc"
go test -tags evolve -timeout 20m ./cmd/acb/internal/evolve/...
