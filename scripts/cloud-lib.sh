# shellcheck shell=bash
# What scripts/deploy and scripts/teardown share.

# Unlike a test, a deploy may take its credentials from an EC2 instance's role.
metadata_disabled=${AWS_EC2_METADATA_DISABLED:-false}
# shellcheck source=scripts/lib.sh
source scripts/lib.sh
export AWS_EC2_METADATA_DISABLED=$metadata_disabled

step() { printf '\n━━ %s\n' "$1" >&2; }

# prepare installs the pinned wrangler and cdk, and builds this checkout's acb as $ACB.
prepare() {
  local tool
  for tool in go node npm; do
    if ! is_installed "$tool"; then
      echo "This needs $(describe_tool "$tool"), which is not installed." >&2
      exit 1
    fi
  done
  SCRATCH=$(mktemp -d)
  trap 'rm -rf "$SCRATCH"' EXIT
  ACB=$SCRATCH/acb
  step "Building acb, and installing wrangler and cdk"
  go build -o "$ACB" ./cmd/acb
  npm_install .
}
