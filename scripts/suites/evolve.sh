#!/usr/bin/env bash
# The jail, and a whole cycle of evolution against a model on loopback
source scripts/lib.sh
need go bwrap python3 rustc cc php javac node npm
npm_install .
export ACB_TSC="$PWD/node_modules/.bin/tsc"
evolve=./internal/evolve
# Games are ten times as slow under the race detector, so it is used only for the tests that play few.
# The go suite runs the tests that need no jail.
race_test -tags evolve ./internal/untrusted/jail "$evolve/gates"
race_test -tags evolve -run SideBySide "$evolve"
read -ra others <<<"$(go list "$evolve/..." ./internal/untrusted/... | grep -vE '/(jail|gates)$' | xargs)"
go_test -tags evolve -timeout 20m -skip SideBySide "${others[@]}"
