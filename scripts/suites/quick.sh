#!/usr/bin/env bash
# For the edit loop: Go's short tests, without the race detector. It runs only when it is named
source scripts/lib.sh
need go python3
go_test -short ./...
