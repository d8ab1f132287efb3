# shellcheck shell=bash
# Writes and builds kits, as a user would. Source it after lib.sh.

# Each language, and the house bot that is written in it.
KITS=(python:random go:gatherer rust:rusher php:guardian typescript:swarm java:hunter)

# need_toolchains skips a suite unless every kit can be built and run.
need_toolchains() { need go python3 cc cargo rustc php node npm javac java; }

# start_kits makes $WORK, a folder that is deleted when the script ends, with acb in it.
start_kits() {
  unset CARGO_TARGET_DIR # A kit's commands look in its own folder.
  WORK=$(mktemp -d)
  trap 'rm -rf "$WORK"' EXIT
  go build -o "$WORK/acb" ./cmd/acb
}

# build_kit LANGUAGE STRATEGY makes $WORK/LANGUAGE-STRATEGY, with the commands that its README gives.
build_kit() {
  local folder="$WORK/$1-$2"
  "$WORK/acb" new "$1" "$folder" --from "$2" >/dev/null
  (cd "$folder" && sed -n 's/  # again after each change$//p' README.md | npm_config_loglevel=silent CARGO_TERM_QUIET=true bash -e >/dev/null)
}

# build_kits builds every house bot and every starter.
build_kits() {
  local kit
  for kit in "${KITS[@]}"; do
    build_kit "${kit%:*}" "${kit#*:}"
    build_kit "${kit%:*}" starter
  done
}
