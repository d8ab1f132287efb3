#!/usr/bin/env bash
# The stack and the Worker: their linters, and an arena on workerd and the Lambda emulator
source scripts/lib.sh
need go cc node npm python3 bwrap rustc
npm_install .
# Without credentials no tool can reach an account, or ask whose they are.
unset "${!AWS_@}" "${!CLOUDFLARE_API@}"
export AWS_EC2_METADATA_DISABLED=true AWS_CONFIG_FILE=/dev/null AWS_SHARED_CREDENTIALS_FILE=/dev/null
ACB_LAMBDA_EMULATOR=$(go_tool github.com/aws/aws-lambda-runtime-interface-emulator/cmd/aws-lambda-rie@v0.0.0-20261030222936-bef5c4ba774d)
export ACB_LAMBDA_EMULATOR

# For this machine's processor, so that the tests run the very binary that the stack holds.
rm -rf cdk/cdk.out
(cd cdk && npx cdk synth --quiet --no-lookups --no-notices -c "arch=$(go env GOHOSTARCH)")

# With arguments it measures instead: bash scripts/suites/cloud.sh -bench Day
if [ $# -gt 0 ]; then
  exec go test -tags cloud -run '^$' -benchtime 1x -timeout 30m -v ./internal/acceptance/cloudtest "$@"
fi

(cd cdk && go mod tidy -diff && golangci_lint ./...)
(cd functions/edge && npx biome ci . && npx tsc)
(cd internal/acceptance/cloudtest && npx biome ci --config-path ../../../functions/edge testdata)
# The CDK makes each function wait for its role twice over, which is all that W3005 says.
"$(python_tool cfn-lint==1.63.0)" --ignore-checks W3005 -- cdk/cdk.out/acb.template.json
npx wrangler deploy --dry-run
race_test -count 1 -tags cloud ./internal/acceptance/cloudtest

# Last, so that a machine without these toolchains has still run the rest.
need cargo php javac
(cd cdk && go test -count 1 .)
