#!/usr/bin/env bash
# The stack and the Worker: their linters, and an arena on workerd and the Lambda emulator
source scripts/lib.sh
need go node npm
npm_install .
# Without credentials no tool can reach an account, or look up which account it would use.
unset "${!AWS_@}" "${!CLOUDFLARE_API@}"
export AWS_EC2_METADATA_DISABLED=true AWS_CONFIG_FILE=/dev/null AWS_SHARED_CREDENTIALS_FILE=/dev/null
ACB_LAMBDA_EMULATOR=$(go_tool github.com/aws/aws-lambda-runtime-interface-emulator/cmd/aws-lambda-rie@v0.0.0-20261030222936-bef5c4ba774d)
export ACB_LAMBDA_EMULATOR

# Build for this machine's processor, so that the tests run the same binary that the stack contains.
rm -rf cdk/cdk.out
(cd cdk && npx cdk synth --quiet --no-lookups --no-notices -c "arch=$(go env GOHOSTARCH)")

# With arguments it runs benchmarks instead: bash scripts/suites/cloud.sh -bench Day
if [ $# -gt 0 ]; then
  exec go test -tags cloud -run '^$' -benchtime 1x -timeout 30m -v ./internal/acceptance/cloudtest "$@"
fi

(cd cdk && go mod tidy -diff && golangci_lint ./...)
(cd functions/edge && npx biome ci . && npx tsc)
(cd internal/acceptance/cloudtest && npx biome ci --config-path ../../../functions/edge testdata)
if is_installed python3-venv; then
  # Warning W3005 says only that the CDK declares each function's dependency on its role twice.
  cfn_lint=$(python_tool cfn-lint==1.63.0)
  "$cfn_lint" --ignore-checks W3005 -- cdk/cdk.out/acb.template.json
else
  report_skip "The template's linter needs $(describe_tool python3-venv), which is not installed."
fi
npx wrangler deploy --dry-run

# A test that needs the jail or another toolchain reports its own skip.
if is_installed cc; then
  race_test -count 1 -timeout 20m -tags cloud ./internal/acceptance/cloudtest
else
  report_skip "The race detector needs $(describe_tool cc), which is not installed."
  go_test -count 1 -timeout 20m -tags cloud ./internal/acceptance/cloudtest
fi
(cd cdk && go_test -count 1 .)
