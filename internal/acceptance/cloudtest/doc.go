// Package cloudtest tests a cloud arena on one machine. The Worker, D1 and R2 run in workerd, which is Cloudflare's
// runtime. The stack's own binary runs in AWS's Lambda emulator, and its state machine runs in aws-local-stepfunctions.
// SSM, IAM, function URLs and Cloudflare's REST API are fakes. The template is the CloudFormation file that
// `cdk synth` writes, and an execution is one run of the state machine.
//
// Each test deploys an arena of its own, so it can run alone and in any order. Run the tests with
// `scripts/test cloud`, which installs and builds what they need.
package cloudtest
